#include "runtime/driver/answers/position_text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <unordered_set>

namespace munu {

std::string for_terminal(std::string_view text) {
  std::string shown;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto byte = static_cast<unsigned char>(text[at]);
    // U+0080 to U+009F are controls as well.
    const bool is_wide =
        byte == 0xc2 && at + 1 < text.size() && static_cast<unsigned char>(text[at + 1]) < 0xa0;
    if (is_wide || byte < 0x20 || byte == 0x7f) {
      shown += fmt::format("\\x{:02x}", is_wide ? static_cast<unsigned char>(text[++at]) : byte);
    } else {
      shown += text[at];
    }
  }
  return shown;
}

std::vector<std::string_view> split_parameters(std::string_view state) {
  std::vector<std::string_view> parts;
  std::size_t start = 0;
  int depth = 0;
  for (std::size_t at = 0; at < state.size(); ++at) {
    if (std::string_view("([{").find(state[at]) != std::string_view::npos) ++depth;
    if (std::string_view(")]}").find(state[at]) != std::string_view::npos) --depth;
    if (depth != 0 || !state.substr(at).starts_with(", ")) continue;
    parts.push_back(state.substr(start, at - start));
    start = at + 2;
  }
  parts.push_back(state.substr(start));
  return parts;
}

bool has_parameters(std::string_view state) { return state.find(" = ") != std::string_view::npos; }

std::string describe_state(std::string_view state) {
  const bool is_number = !state.empty() && state.find_first_not_of("0123456789") == std::string_view::npos;
  return (is_number ? "state " : "") + std::string(state);
}

std::string describe_change(std::string_view before, std::string_view after) {
  if (!has_parameters(after)) return describe_state(after);
  const std::vector<std::string_view> earlier = split_parameters(before);
  const std::unordered_set<std::string_view> known(earlier.begin(), earlier.end());
  std::string change;
  for (const std::string_view parameter : split_parameters(after)) {
    if (!known.contains(parameter)) change.append(change.empty() ? "" : ", ").append(parameter);
  }
  return change;
}

std::string describe_actions(std::span<const ModelStep> steps) {
  constexpr std::size_t kMostActions = 4;
  std::string actions;
  for (const ModelStep& step : steps.first(std::min(steps.size(), kMostActions)))
    actions += (&step == steps.data() ? "" : " or ") + step.label;
  return steps.size() > kMostActions ? actions + " or ..." : actions;
}

std::string FormulaNames::name(const std::string& formula) {
  if (formula.size() <= longest_unnamed_) return formula;
  const auto [entry, is_new] = names_.try_emplace(formula, fmt::format("F{}", names_.size() + 1));
  if (is_new) legend_.push_back(entry->second + ": " + formula);
  return entry->second;
}

}  // namespace munu
