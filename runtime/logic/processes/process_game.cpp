#include "runtime/logic/processes/process_game.hpp"

#include <fmt/format.h>

#include <algorithm>

namespace munu::logic {
namespace {

Branch with_summand(Terms& terms, Branch branch, const Summand& summand, std::uint32_t step, TermId match) {
  branch.variables.insert(branch.variables.end(), summand.variables.begin(), summand.variables.end());
  branch.guard = terms.conjunction({branch.guard, summand.guard, match});
  branch.action = kNoTerm;
  branch.place = summand.place;
  branch.step = step;
  return branch;
}

}  // namespace

ProcessTranslation translate(Program& program, const Process& process, Formula formula) {
  Specification& spec = program.spec();
  ActionMatcher matcher(program, find_occurrences(formula.patterns, process));
  matcher.warn_about_arguments(formula.patterns, "summand");
  const auto for_each_match = [&](TermId action, const std::function<void(std::uint32_t, TermId)>& visit) {
    matcher.conditions(action).for_each(static_cast<std::uint32_t>(process.summands.size()), visit);
  };
  const auto may_step = [&](TermId action) {
    TermList enabled;
    for_each_match(action, [&](std::uint32_t step, TermId match) {
      const Summand& summand = process.summands[step];
      enabled.push_back(make_exists(spec, summand.variables, spec.terms.conjunction({summand.guard, match})));
    });
    return spec.terms.disjunction(std::move(enabled));
  };

  ProcessTranslation translation{normalize(spec, std::move(formula.system), process.parameters, may_step),
                                 {}};
  NormalForm& form = translation.form;
  for (std::size_t index = 0; index < process.parameters.size(); ++index) {
    form.initial_values.push_back({process.parameters[index], process.initial[index]});
  }
  for (NormalEquation& equation : form.equations) {
    std::vector<Branch>& steps = translation.steps.emplace_back();
    for (const Branch& branch : std::exchange(equation.branches, {})) {
      if (branch.action == kNoTerm) {
        equation.branches.push_back(branch);
        continue;
      }
      for_each_match(branch.action, [&](std::uint32_t step, TermId match) {
        const Summand& summand = process.summands[step];
        Branch taken = with_summand(spec.terms, branch, summand, step, match);
        steps.push_back(taken);
        if (branch.target > kFalseEquation) {
          taken.assignments.insert(taken.assignments.end(), summand.assignments.begin(),
                                   summand.assignments.end());
        }
        add_solved(spec, taken, equation.branches);
      });
    }
  }
  assign_priorities(form);
  return translation;
}

StepCode::StepCode(Program& program, const Summand& summand, Selection selection, FrameLayout& layout)
    : summand_(&summand) {
  const TermList results = results_of(summand);
  argument_count_ = results.size() - summand.assignments.size();
  selection.results.insert(selection.results.begin(), results.begin(), results.end());
  for (const Selection& solved : solve_equalities(program.spec(), std::move(selection))) {
    selectors_.emplace_back(program, solved, summand.place, layout);
  }
}

void StepCode::for_each(Machine& machine, Value* frame, Selector::Extent extent,
                        Callback<Values, Values> visit) const {
  for (const Selector& selector : selectors_) {
    const Value precondition = selector.precondition(machine, frame);
    if (precondition == kFalseValue) continue;
    selector.for_each(machine, frame, precondition, extent, [&](Values results) {
      visit(results.first(argument_count_), results.subspan(argument_count_));
    });
  }
}

std::string StepCode::label(const Program& program, Values arguments) const {
  std::vector<std::string> actions;
  for (const ActionTerm& term : summand_->actions) {
    const Action& action = program.spec().actions[term.action];
    std::vector<std::string> texts;
    for (const SortId sort : action.domain) texts.push_back(program.text(arguments[texts.size()], sort));
    actions.push_back(call_text(action.name, texts));
    arguments = arguments.subspan(action.domain.size());
  }
  std::sort(actions.begin(), actions.end());
  return actions.empty() ? "tau" : fmt::to_string(fmt::join(actions, "|"));
}

std::vector<std::string> step_names_of(const Specification& spec, const Process& process) {
  std::vector<std::string> names;
  for (const Summand& summand : process.summands) {
    std::string& name = names.emplace_back(summand.actions.empty() ? "tau" : "");
    for (const ActionTerm& action : summand.actions)
      name += (name.empty() ? "" : "|") + spec.actions[action.action].name;
    if (process.components.size() < 2) continue;
    for (const std::uint32_t component : summand.components)
      name += (component == summand.components[0] ? " of " : ", ") + process.components[component].name;
  }
  return names;
}

ProcessGame::ProcessGame(std::unique_ptr<Workspace> workspace, Process process,
                         const ProcessTranslation& translation, Grouping grouping,
                         const std::vector<std::string>& step_names)
    : PbesGame(std::move(workspace), translation.form, grouping, step_names),
      process_(std::move(process)),
      state_printer_(program(), process_),
      steps_(shape().kinds.size()) {
  shown_common_.clear();
  for (EquationId id = 0; id < translation.steps.size(); ++id) {
    if (translation.form.is_sink(id) || translation.steps[id].empty()) continue;
    KindSteps& steps = steps_[kind_of(id)];
    FrameLayout layout;
    for (const VariableId variable : united(process_.parameters, parameters_of(kind_of(id))))
      layout.add(variable);
    std::vector<Selection> selections;
    for (const Branch& branch : translation.steps[id]) {
      if (kind_of(branch.target) == kNone) continue;
      TermList assigned;
      for (const Assignment& assignment : branch.assignments) assigned.push_back(assignment.variable);
      selections.push_back(selection_of(branch));
      steps.witnesses.push_back(
          {kind_of(branch.target), std::move(assigned),
           StepCode(program(), process_.summands[branch.step], selections.back(), layout)});
    }
    steps.guards = GuardIndex(program(), selections, layout);
    steps.frame_size = layout.size();
  }
}

std::string ProcessGame::state_text(PositionView position) const {
  const ValueStore::Hold hold(program().spec().values);
  return state_printer_.text([&](VariableId variable) { return value_at(position, variable); });
}

std::string ProcessGame::model_state_text(PositionView position) const {
  return process_.parameters.empty() ? "" : state_text(position);
}

std::vector<ModelStep> ProcessGame::model_steps(PositionView from, PositionView to) const {
  std::vector<ModelStep> found;
  const KindSteps& steps = steps_[from[0]];
  if (steps.witnesses.empty()) return found;
  Machine machine(program());
  Buffer<Value> frame(steps.frame_size);
  std::size_t next = 0;
  for (const VariableId variable : united(process_.parameters, parameters_of(from[0]))) {
    frame[next++] = value_at(from, variable);
  }
  const bool to_sink = is_sink(to[0]);
  const VariableSet compared = to_sink ? VariableSet() : united(process_.parameters, parameters_of(to[0]));
  const std::string source = state_text(from);

  steps.guards.for_each(machine, frame.data(), [&](std::uint32_t candidate) {
    const Witness& witness = steps.witnesses[candidate];
    if (witness.target != to[0]) return;
    const auto add_step = [&](Values arguments, Values results) {
      std::unordered_map<VariableId, Value> changed;
      for (const Assignment& assignment : witness.code.summand().assignments)
        changed.emplace(assignment.variable, results[changed.size()]);
      for (const VariableId variable : witness.assigned) changed.emplace(variable, results[changed.size()]);
      // A state beyond a sink may hold values that have no coordinate, so values are compared and printed.
      const auto value_of = [&](VariableId variable) {
        const auto entry = changed.find(variable);
        return entry == changed.end() ? value_at(from, variable)
                                      : canonical(variable, entry->second).value_or(entry->second);
      };
      // Splitting may find the parts of a term that has no value as a whole.
      const auto is_reached = [&](VariableId variable) {
        const Value value = value_of(variable);
        return value == value_at(to, variable) || !canonical(variable, value);
      };
      if (!std::all_of(compared.begin(), compared.end(), is_reached)) return;
      const auto shown = [&](VariableId variable) {
        return contains(compared, variable) ? value_at(to, variable) : value_of(variable);
      };
      found.push_back({source, witness.code.label(program(), arguments), state_printer_.text(shown)});
    };
    witness.code.for_each(machine, frame.data(), Selector::Extent::kFinitePart, add_step);
  });
  return found;
}

}  // namespace munu::logic
