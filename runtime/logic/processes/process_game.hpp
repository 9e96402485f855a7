// A linear process against a formula: each modality becomes a branch for each summand that can match it.
#pragma once

#include "runtime/formats/lts.hpp"
#include "runtime/logic/formulas/formula_reader.hpp"
#include "runtime/logic/pbes/pbes_game.hpp"
#include "runtime/logic/processes/state_printer.hpp"

namespace munu::logic {

struct ProcessTranslation {
  NormalForm form;
  // By equation, the same branches before anything was simplified away: a step's label needs all of it.
  std::vector<std::vector<Branch>> steps;
};

ProcessTranslation translate(Program& program, const Process& process, Formula formula);

// The transitions of one summand, under a guard that may also ask for an action.
class StepCode {
 public:
  StepCode(Program& program, const Summand& summand, Selection selection, FrameLayout& layout);

  // `visit` gets the arguments of the actions, and the values of the summand's assignments followed by the
  // selection's own results.
  void for_each(Machine& machine, Value* frame, Selector::Extent extent,
                Callback<Values, Values> visit) const;
  std::string label(const Program& program, Values arguments) const;
  const Summand& summand() const { return *summand_; }

 private:
  const Summand* summand_;
  std::size_t argument_count_ = 0;
  std::vector<Selector> selectors_;
};

class ProcessGame final : public PbesGame {
 public:
  ProcessGame(std::unique_ptr<Workspace> workspace, Process process, const ProcessTranslation& translation,
              Grouping grouping, const std::vector<std::string>& step_names);

  std::string initial_model_state() const override { return state_text(shape().initial); }
  std::vector<ModelStep> model_steps(PositionView from, PositionView to) const override;

 private:
  struct Witness {
    Coordinate target;
    TermList assigned;  // the formula's parameters
    StepCode code;
  };
  struct KindSteps {
    std::uint32_t frame_size = 0;
    std::vector<Witness> witnesses;
    GuardIndex guards;  // of the witnesses
  };

  std::string model_state_text(PositionView position) const override;
  std::string state_text(PositionView position) const;

  Process process_;
  StatePrinter state_printer_;
  std::vector<KindSteps> steps_;
};

// The names of each summand's actions and components.
std::vector<std::string> step_names_of(const Specification& spec, const Process& process);

StateSpace explore(Program& program, const Process& process, bool with_state_texts);

}  // namespace munu::logic
