#include "runtime/logic/pbes/normal_form.hpp"

#include <algorithm>
#include <unordered_set>

namespace munu::logic {
namespace {

const Assignment* assignment_to(const Assignments& assignments, VariableId variable) {
  const auto found = std::find_if(assignments.begin(), assignments.end(),
                                  [&](const Assignment& one) { return one.variable == variable; });
  return found == assignments.end() ? nullptr : &*found;
}

Selection selection_with_action(const Branch& branch) {
  Selection selection = selection_of(branch);
  selection.results.push_back(branch.action);
  return selection;
}

Branch with_selection(Branch branch, Selection selection) {
  branch.variables = std::move(selection.variables);
  branch.guard = selection.guard;
  branch.action = selection.results.back();
  for (std::size_t index = 0; index < branch.assignments.size(); ++index)
    branch.assignments[index].value = selection.results[index];
  std::erase_if(branch.assignments, [](const Assignment& one) { return one.variable == one.value; });
  return branch;
}

// An equation needs the variables that it reads, and those that it passes on to where they are needed.
// The common parameters count as those of one equation, so their number does not multiply the work.
class Liveness {
 public:
  Liveness(Terms& terms, NormalForm& form) : terms_(terms), form_(form), incoming_(form.equations.size()) {}

  void run() {
    for (EquationId source = 0; source < form_.equations.size(); ++source) {
      for (const Branch& branch : form_.equations[source].branches) {
        const Edge edge{source, &branch};
        incoming_[branch.target].push_back(edge);
        need_free(edge, branch.guard);
        need_free(edge, branch.action);
        for (const Assignment& assignment : branch.assignments) {
          if (contains(form_.common, assignment.variable))
            common_writes_[assignment.variable].push_back(edge);
        }
      }
    }
    while (!pending_.empty()) {
      const auto [equation, variable] = pending_.back();
      pending_.pop_back();
      for (const Edge edge : equation == kNone ? common_writes_[variable] : incoming_[equation]) {
        const Assignment* assignment = assignment_to(edge.branch->assignments, variable);
        need_free(edge, assignment == nullptr ? variable : assignment->value);
      }
    }
    form_.common = set_of(std::move(needed_common_));
    for (NormalEquation& equation : form_.equations)
      equation.parameters = set_of(std::move(equation.parameters));
  }

 private:
  struct Edge {
    EquationId source;
    const Branch* branch;
  };

  void need_free(Edge edge, TermId term) {
    if (term == kNoTerm || !terms_[term].has_variables) return;
    const TermList& bound = edge.branch->variables;
    for (const VariableId variable : terms_.free_variables(term)) {
      if (std::find(bound.begin(), bound.end(), variable) != bound.end()) continue;
      const EquationId owner = contains(form_.common, variable) ? kNone : edge.source;
      if (!needed_.insert(std::uint64_t{owner} << 32 | variable).second) continue;
      (owner == kNone ? needed_common_ : form_.equations[owner].parameters).push_back(variable);
      pending_.emplace_back(owner, variable);
    }
  }

  Terms& terms_;
  NormalForm& form_;
  std::vector<std::vector<Edge>> incoming_;
  std::unordered_map<VariableId, std::vector<Edge>> common_writes_;
  std::unordered_set<std::uint64_t> needed_;
  TermList needed_common_;
  std::vector<std::pair<EquationId, VariableId>> pending_;
};

}  // namespace

Selection selection_of(const Branch& branch) {
  Selection selection{branch.variables, branch.guard, {}};
  for (const Assignment& assignment : branch.assignments) selection.results.push_back(assignment.value);
  return selection;
}

Branch with_own_variables(Specification& spec, Branch branch, std::span<const Place> places) {
  for (const VariableId bound : branch.variables) {
    if (assignment_to(branch.assignments, bound) == nullptr) branch.assignments.push_back({bound, bound});
  }
  Selection renamed = renamed_apart(spec, selection_with_action(branch), places);
  return with_selection(std::move(branch), std::move(renamed));
}

void add_solved(Specification& spec, const Branch& branch, std::vector<Branch>& branches) {
  for (Selection& solved : solve_equalities(spec, selection_with_action(branch)))
    branches.push_back(with_selection(branch, std::move(solved)));
}

std::vector<EquationId> reachable_equations(const NormalForm& form) {
  std::vector<bool> reached(form.equations.size());
  std::vector<EquationId> order = {form.initial};
  reached[form.initial] = true;
  for (std::size_t next = 0; next < order.size(); ++next) {
    for (const Branch& branch : form.equations[order[next]].branches) {
      if (!reached[branch.target]) order.push_back(branch.target);
      reached[branch.target] = true;
    }
  }
  return order;
}

void find_parameters(Specification& spec, NormalForm& form) {
  if (spec.terms.has_variables()) Liveness(spec.terms, form).run();
  const auto keep_needed = [&](Assignments& assignments, EquationId target) {
    std::erase_if(assignments, [&](const Assignment& one) {
      return !contains(form.common, one.variable) &&
             !contains(form.equations[target].parameters, one.variable);
    });
  };
  keep_needed(form.initial_values, form.initial);
  for (NormalEquation& equation : form.equations) {
    if (std::all_of(equation.branches.begin(), equation.branches.end(), [](const Branch& branch) {
          return branch.variables.empty() && branch.assignments.empty();
        }))
      continue;
    for (Branch& branch : std::exchange(equation.branches, {})) {
      keep_needed(branch.assignments, branch.target);
      add_solved(spec, branch, equation.branches);
    }
  }
}

NormalForm normalize(Specification& spec, System system, const VariableSet& model_parameters,
                     const MayStep& may_step) {
  NormalForm form = flatten(spec, system);
  system = {};
  find_parameters(spec, form);
  form.common = united(form.common, model_parameters);
  bound_quantifiers(spec, form, may_step);
  return form;
}

}  // namespace munu::logic
