// A transition system against a formula. Labels that an action formula cannot tell apart form a class, and a
// modality becomes a branch for each class that can match, so a move costs two table look-ups.
#pragma once

#include <map>
#include <mutex>

#include "runtime/base/output.hpp"
#include "runtime/formats/lts.hpp"
#include "runtime/logic/formulas/formula_reader.hpp"
#include "runtime/logic/pbes/logic_game.hpp"
#include "runtime/logic/transition_systems/labels.hpp"

namespace munu::logic {

class LabelClasses {
 public:
  LabelClasses(const StepConditions& conditions, std::size_t label_count);

  std::uint32_t of(Lts::Label label) const { return dense_.empty() ? search(label) : dense_[label]; }
  // For each class; false for one without labels.
  const TermList& conditions() const { return conditions_; }

 private:
  std::uint32_t search(Lts::Label label) const;

  TermList conditions_;
  std::vector<std::uint32_t> dense_;
  // In its place where few of many labels are outside class 0.
  std::vector<std::pair<Lts::Label, std::uint32_t>> sparse_;
};

struct LtsTranslation {
  NormalForm form;
  std::map<TermId, LabelClasses> classes;  // by action formula
};

LtsTranslation translate(Program& program, const Lts& lts, Occurrences occurrences, Formula formula);

class LtsGame final : public LogicGame {
 public:
  LtsGame(std::unique_ptr<Workspace> workspace, Lts lts, LtsTranslation translation,
          std::vector<LabelNeed> needs);

  void append_moves(GroupIndex group, std::span<const Coordinate> read,
                    std::vector<Coordinate>& moves) const override;
  std::string initial_model_state() const override { return state_text(lts_.initial); }
  std::vector<ModelStep> model_steps(PositionView from, PositionView to) const override;
  std::vector<std::string> labels_to_keep(std::span<const std::string> present) const override;

  // An equation in the `mucalculus` language for each kind and each value of its parameters.
  void write_system(Output& output) const;

 private:
  friend class SystemWriter;
  static constexpr SlotIndex kStateSlot = 1;

  struct MoveRange {
    std::uint32_t begin = 0;
    std::uint32_t end = 0;
  };
  // One branch of the formula.
  struct Choice {
    const LabelClasses* classes = nullptr;  // none for a move that stays in its state
    std::vector<MoveRange> moves;           // by class
    bool to_sink = false;
  };
  struct KindCode {
    BranchGroup code;
    std::vector<Choice> choices;
    bool has_data = false;
  };

  void add_kind(const NormalForm& form, EquationId equation);
  void append_plain_moves(const KindCode& kind, Lts::State state, std::vector<Coordinate>& moves) const;
  // The targets of one class of one choice, given the target state.
  std::vector<Position> targets(PositionView from, MoveRange range, Lts::State state) const;
  // The steps from `source`, or at least those of them that end in `target`.
  std::span<const Lts::Step> steps_towards(Lts::State source, Lts::State target) const;
  std::string state_text(Lts::State state) const {
    return std::to_string(std::uint64_t{state} + lts_.first_number);
  }
  std::string model_state_text(PositionView position) const override {
    return state_text(position[kStateSlot]);
  }

  Lts lts_;
  std::map<TermId, LabelClasses> classes_;
  std::vector<LabelNeed> needs_;
  std::vector<KindCode> kinds_;  // by group
  mutable std::mutex sorted_steps_mutex_;
  mutable std::map<Lts::State, std::vector<Lts::Step>> sorted_steps_;  // by target, for states with many
};

}  // namespace munu::logic
