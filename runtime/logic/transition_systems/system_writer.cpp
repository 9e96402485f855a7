// A formula as equations in the `mucalculus` language, whose modalities take one label or all.
#include <fmt/format.h>

#include <algorithm>
#include <iomanip>
#include <numeric>
#include <sstream>

#include "runtime/logic/transition_systems/lts_game.hpp"

namespace munu::logic {

class SystemWriter {
 public:
  explicit SystemWriter(const LtsGame& game) : game_(game), kinds_(game.shape().kinds) {}

  void write(Output& output) {
    Position initial = game_.shape().initial;
    initial[LtsGame::kStateSlot] = 0;
    const std::string answer = name(initial);
    std::vector<std::string> bodies;
    while (bodies.size() < instances_.size()) bodies.push_back(body(Position(instances_[bodies.size()])));

    std::vector<std::size_t> order(bodies.size());
    std::iota(order.rbegin(), order.rend(), 0);
    const auto priority = [&](std::size_t instance) { return kinds_[instances_[instance][0]].priority; };
    std::stable_sort(order.begin(), order.end(),
                     [&](std::size_t left, std::size_t right) { return priority(left) < priority(right); });
    output << "# Solve with --lts and the model. The formula holds in the states of `formula`.\n";
    for (const std::size_t instance : order) {
      output << name(instances_[instance]) << (priority(instance) % 2 == 0 ? " =max " : " =min ")
             << bodies[instance] << '\n';
    }
    output << "formula =max " << answer << '\n';
  }

 private:
  std::string name(const Position& position) {
    if (game_.is_sink(position[0])) return kinds_[position[0]].owner == Player::kOdd ? "true" : "false";
    const auto [entry, is_new] = numbers_.try_emplace(position, instances_.size());
    if (is_new) instances_.push_back(position);
    return "x" + std::to_string(entry->second);
  }

  static std::string quoted(const std::string& label) {
    std::ostringstream text;
    text << std::quoted(label);
    return text.str();
  }

  void add_operands(const Position& position, const LtsGame::Choice& choice,
                    std::vector<std::string>& operands) {
    const bool is_box = kinds_[position[0]].owner == Player::kOdd;
    std::vector<std::vector<std::string>> targets;
    for (const LtsGame::MoveRange range : choice.moves) {
      std::vector<std::string>& names = targets.emplace_back();
      for (const Position& target : game_.targets(position, range, 0)) names.push_back(name(target));
    }
    const std::vector<std::string>& labels = game_.lts_.labels;
    bool all_alike = true;
    for (Lts::Label label = 0; choice.classes != nullptr && label < labels.size(); ++label) {
      all_alike = all_alike && targets[choice.classes->of(label)] == targets[choice.classes->of(0)];
    }
    if (all_alike) {
      const std::string modality = choice.classes == nullptr ? "" : is_box ? "box " : "diamond ";
      const std::size_t only = choice.classes == nullptr || labels.empty() ? 0 : choice.classes->of(0);
      for (const std::string& target : targets[only]) operands.push_back(modality + target);
      return;
    }
    for (Lts::Label label = 0; label < labels.size(); ++label) {
      const std::string modality =
          is_box ? "[" + quoted(labels[label]) + "] " : "<" + quoted(labels[label]) + "> ";
      for (const std::string& target : targets[choice.classes->of(label)])
        operands.push_back(modality + target);
    }
  }

  std::string body(const Position& position) {
    const Kind& kind = kinds_[position[0]];
    std::vector<std::string> operands;
    for (const LtsGame::Choice& choice : game_.kinds_[kind.groups[0]].choices)
      add_operands(position, choice, operands);
    if (operands.empty()) return kind.owner == Player::kOdd ? "true" : "false";
    return fmt::to_string(fmt::join(operands, kind.owner == Player::kOdd ? " and " : " or "));
  }

  const LtsGame& game_;
  const std::vector<Kind>& kinds_;
  std::map<Position, std::size_t> numbers_;
  std::vector<Position> instances_;
};

void LtsGame::write_system(Output& output) const { SystemWriter(*this).write(output); }

}  // namespace munu::logic
