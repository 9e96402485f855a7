// The state space of a process, breadth first. A state is an interned record of the parameters' values.
#include <algorithm>

#include "runtime/base/progress.hpp"
#include "runtime/logic/processes/process_game.hpp"

namespace munu::logic {
namespace {

// The process as one equation, for the slots that its parameters would get.
NormalForm as_equation(const Process& process) {
  NormalForm form{process.parameters, std::vector<NormalEquation>(1), 0, {}, {}};
  for (std::size_t index = 0; index < process.parameters.size(); ++index) {
    form.initial_values.push_back({process.parameters[index], process.initial[index]});
  }
  return form;
}

class Explorer {
 public:
  Explorer(Program& program, const Process& process)
      : program_(program),
        process_(process),
        slots_(program, as_equation(process), 0),
        printer_(program, process) {
    for (const VariableId parameter : process.parameters) layout_.add(parameter);
    std::vector<Selection> selections;
    for (const Summand& summand : process.summands) {
      selections.push_back({summand.variables, summand.guard, {}});
      codes_.emplace_back(program, summand, selections.back(), layout_);
    }
    guards_ = GuardIndex(program, selections, layout_);
  }

  StateSpace run(bool with_state_texts) {
    add_initial_state();
    for (Lts::State state = 0; state < states_.size(); ++state) {
      if (state % (1U << 14) == 0) report_progress(std::to_string(states_.size()) + " states");
      check_stop();
      store().collect_if_due();
      const Values values = states_.value(state).object().items();
      if (with_state_texts) space_.states.push_back(text(values));
      try {
        expand(values);
      } catch (Error& error) {
        error.add_note("in the state " + text(values));
        throw;
      }
    }
    return std::move(space_);
  }

 private:
  ValueStore& store() const { return program_.spec().values; }

  void add_initial_state() {
    Machine machine(program_);
    std::vector<Value> initial;
    for (SlotIndex slot = 0; slot < slots_.end(); ++slot)
      initial.push_back(slots_[slot].canonical(machine, program_.evaluate(process_.initial[slot])));
    number(initial);
  }

  Lts::State number(Values state) { return states_.number(store().make(Shape::kRecord, 0, state)); }

  std::string text(Values state) const {
    return printer_.text([&](VariableId variable) { return state[slots_.index(variable)]; });
  }

  Lts::Label label(std::uint32_t summand, Values arguments) {
    const std::uint32_t instance = instances_.number(store().make(Shape::kRecord, summand, arguments));
    if (instance < label_of_instance_.size()) return label_of_instance_[instance];
    std::vector<std::string>& labels = space_.lts.labels;
    const auto [entry, is_new] = label_numbers_.try_emplace(codes_[summand].label(program_, arguments),
                                                            static_cast<Lts::Label>(labels.size()));
    if (is_new) labels.push_back(entry->first);
    return label_of_instance_.emplace_back(entry->second);
  }

  void expand(Values state) {
    Machine machine(program_);
    Buffer<Value, 32> frame(layout_.size());
    std::copy(state.begin(), state.end(), frame.data());
    found_.clear();
    guards_.for_each(machine, frame.data(), [&](std::uint32_t summand) {
      codes_[summand].for_each(
          machine, frame.data(), Selector::Extent::kAll, [&](Values arguments, Values results) {
            next_.assign(state.begin(), state.end());
            for (std::size_t index = 0; index < results.size(); ++index) {
              const SlotIndex slot = slots_.index(process_.summands[summand].assignments[index].variable);
              next_[slot] = slots_[slot].canonical(machine, results[index]);
            }
            found_.emplace_back(label(summand, arguments), number(next_));
          });
    });
    std::sort(found_.begin(), found_.end());
    found_.erase(std::unique(found_.begin(), found_.end()), found_.end());
    Lts& lts = space_.lts;
    if (lts.steps.size() + found_.size() > UINT32_MAX)
      throw LimitError("the process has more than 4294967295 transitions, the limit");
    for (const auto& [label, target] : found_) lts.steps.push_back({label, target});
    lts.first_step.push_back(static_cast<std::uint32_t>(lts.steps.size()));
  }

  Program& program_;
  const Process& process_;
  Slots slots_;
  StatePrinter printer_;
  FrameLayout layout_;
  std::vector<StepCode> codes_;
  GuardIndex guards_;
  ValueNumbering states_;
  ValueNumbering instances_;  // of a summand's multi-action
  std::vector<Lts::Label> label_of_instance_;
  std::unordered_map<std::string, Lts::Label> label_numbers_;
  std::vector<Value> next_;
  std::vector<std::pair<Lts::Label, Lts::State>> found_;
  StateSpace space_;
};

}  // namespace

StateSpace explore(Program& program, const Process& process, bool with_state_texts) {
  return Explorer(program, process).run(with_state_texts);
}

}  // namespace munu::logic
