#include "runtime/logic/splitting/splitting.hpp"

#include <algorithm>
#include <set>

#include "runtime/base/stack.hpp"
#include "runtime/logic/splitting/witnesses.hpp"

namespace munu::logic {
namespace {

// Of one branch. Clusters of clusters multiply, but most of their combinations have a false guard.
constexpr std::size_t kMaxCaseBranches = 4096;

// `ways` estimates the number of cases, as the product of the counts on the way down. So a barrier among many
// components is given up on the first descent.
bool add_cases(Specializer& specializer, const Branch& branch, std::size_t ways, std::vector<Branch>& cases) {
  require_stack_room();
  TermList roots = selection_of(branch).results;
  roots.push_back(branch.guard);
  Scope scope;
  const VariableSet selectors =
      branch.variables.empty() ? VariableSet()
                               : specializer.find_steering(roots, set_of(branch.variables), scope).of_cases;
  bool fits = true;
  std::vector<Branch> solved;
  const auto add_case = [&](Scope& instance, const TermList& rest) {
    fits = fits && rest.size() < branch.variables.size();
    if (!fits || specializer.specialize(branch.guard, instance) == kFalseTerm) return;
    Branch one = branch;
    one.variables = rest;
    one.guard = specializer.specialize(branch.guard, instance);
    for (Assignment& assignment : one.assignments)
      assignment.value = specializer.specialize(assignment.value, instance);
    add_solved(specializer.spec(), one, solved);
  };
  if (selectors.empty()) {
    specializer.spend(branch.assignments.size() / 8);
    cases.push_back(branch);
    return cases.size() <= kMaxCaseBranches;
  }
  return specializer.for_each_instance(branch.variables, {selectors[0]}, branch.guard, scope, add_case) &&
         fits && ways * solved.size() <= kMaxCaseBranches &&
         std::ranges::all_of(solved, [&](const Branch& inner) {
           return add_cases(specializer, inner, ways * solved.size(), cases);
         });
}

// Takes apart the clusters under a condition's quantifiers, as they stand in the translation of `<a>true`.
class QuantifierSplitter {
 public:
  explicit QuantifierSplitter(Specializer& specializer)
      : specializer_(specializer), spec_(specializer.spec()) {}

  TermId operator()(TermId id) {
    const Term& term = spec_.terms[id];
    if (!term.has_variables ||
        (term.op != Op::kExists && term.op != Op::kAnd && term.op != Op::kOr && term.op != Op::kNot))
      return id;
    if (const auto known = done_.find(id); known != done_.end()) return known->second;
    require_stack_room();
    TermList operands = term.operands;
    for (TermId& operand : operands) operand = (*this)(operand);
    const TermId rebuilt =
        operands == term.operands ? id : spec_.terms.make(term.op, term.sort, std::move(operands));
    return done_[id] = spec_.terms[rebuilt].op == Op::kExists ? by_cases(rebuilt) : rebuilt;
  }

 private:
  TermId by_cases(TermId quantifier) {
    const Term& term = spec_.terms[quantifier];
    Branch whole;
    whole.variables.assign(term.bound().begin(), term.bound().end());
    whole.guard = term.body();
    std::vector<Branch> cases;
    if (!add_cases(specializer_, whole, 1, cases) || (cases.size() == 1 && cases[0].guard == whole.guard))
      return quantifier;
    return some_guard_holds(specializer_, cases);
  }

  Specializer& specializer_;
  Specification& spec_;
  std::unordered_map<TermId, TermId> done_;
};

// Specialising narrows sorts, which would hide a term from the user's equations for, say, `Int2Nat(-1)`.
bool extends_builtins(const Specification& spec) {
  return std::any_of(spec.builtin_rules.begin(), spec.builtin_rules.end(), [&](const auto& entry) {
    return spec.sorts[entry.first.second].kind != SortKind::kAbstract &&
           spec.sorts[entry.first.second].kind != SortKind::kStruct;
  });
}

}  // namespace

void replace_branches(NormalEquation& equation, std::vector<Branch> branches) {
  std::set<EquationId> targets;
  for (const Branch& branch : branches) targets.insert(branch.target);
  for (const Branch& old : equation.branches) {
    if (targets.insert(old.target).second)
      branches.push_back({{}, kFalseTerm, kNoTerm, old.target, {}, old.place, old.origin, old.step});
  }
  equation.branches = std::move(branches);
}

void split_cases(Specializer& specializer, NormalForm& form) {
  const auto binds = [](const Branch& branch) { return !branch.variables.empty(); };
  for (NormalEquation& equation : form.equations) {
    if (std::none_of(equation.branches.begin(), equation.branches.end(), binds)) continue;
    std::vector<Branch> branches;
    for (const Branch& branch : equation.branches) {
      std::vector<Branch> cases;
      if (!binds(branch) || !add_cases(specializer, branch, 1, cases)) cases = {branch};
      if (branch.assignments.empty()) merge_partial_guards(specializer, equation.owner, cases);
      std::move(cases.begin(), cases.end(), std::back_inserter(branches));
    }
    replace_branches(equation, std::move(branches));
  }
  QuantifierSplitter split_quantifiers(specializer);
  for (NormalEquation& equation : form.equations) {
    for (Branch& branch : equation.branches) branch.guard = split_quantifiers(branch.guard);
  }
}

void split(Program& program, NormalForm& form) {
  if (!program.spec().terms.has_variables() || extends_builtins(program.spec())) return;
  for (const auto pass : {split_cases, split_data}) {
    try {
      Specializer specializer(program, Specializer::Reach::kStructures);
      pass(specializer, form);
    } catch (const OutOfEffort&) {
      continue;
    }
  }
}

}  // namespace munu::logic
