#include "runtime/logic/data/rewriting.hpp"

#include <algorithm>

#include "runtime/base/stack.hpp"
#include "runtime/logic/data/bounds.hpp"

namespace munu::logic {
namespace {

// A guard is split into at most this many cases to expose its equalities.
constexpr std::size_t kMaxCases = 256;
// Enumerating a sort up to this size is cheaper than splitting a guard.
constexpr std::uint64_t kCheaplyEnumerated = 16;

TermId rebuilt(Specification& spec, const Term& term, TermList operands) {
  if (term.op != Op::kExists) return spec.terms.make(term.op, term.sort, std::move(operands), term.payload);
  const TermId body = operands.back();
  operands.pop_back();
  return make_exists(spec, std::move(operands), body);
}

class Substituter {
 public:
  Substituter(Specification& spec, const Substitution& substitution)
      : spec_(spec), substitution_(substitution) {}

  TermId operator()(TermId id) {
    if (id == kNoTerm || !spec_.terms[id].has_variables) return id;
    const Term& term = spec_.terms[id];
    if (term.op == Op::kVariable) {
      const auto found = substitution_.find(id);
      return found == substitution_.end() ? id : found->second;
    }
    if (const auto known = done_.find(id); known != done_.end()) return known->second;
    require_stack_room();
    const TermId result = is_binder(term.op) ? under_binder(id) : in_operands(id);
    return done_.emplace(id, result).first->second;
  }

 private:
  TermId in_operands(TermId id) {
    const Term& term = spec_.terms[id];
    TermList operands = term.operands;
    for (TermId& operand : operands) operand = (*this)(operand);
    return operands == term.operands ? id : rebuilt(spec_, term, std::move(operands));
  }

  TermId under_binder(TermId id) {
    const Term& term = spec_.terms[id];
    Substitution inner;
    for (const VariableId free : spec_.terms.free_variables(id)) {
      if (const auto found = substitution_.find(free); found != substitution_.end()) inner.insert(*found);
    }
    if (inner.empty()) return id;
    TermList operands;
    for (const VariableId bound : term.bound()) {
      inner[bound] = spec_.terms.fresh_copy(bound);
      operands.push_back(inner[bound]);
    }
    operands.push_back(Substituter(spec_, inner)(term.body()));
    // The one-point rule ran when this binder was made. Running it again at each level would take exponential
    // time.
    return spec_.terms.make(term.op, term.sort, std::move(operands));
  }

  Specification& spec_;
  const Substitution& substitution_;
  std::unordered_map<TermId, TermId> done_;
};

void substitute_in(Specification& spec, Selection& selection, const Substitution& substitution) {
  Substituter substituter(spec, substitution);
  selection.guard = substituter(selection.guard);
  for (TermId& result : selection.results) result = substituter(result);
}

class EqualitySolver {
 public:
  EqualitySolver(Specification& spec, Inversion inversion)
      : spec_(spec), terms_(spec.terms), inversion_(inversion) {}

  std::vector<Selection> run(Selection selection) {
    solve(std::move(selection));
    return std::move(solved_);
  }

 private:
  void solve(Selection selection) {
    require_stack_room();
    while (!selection.variables.empty() && (eliminate_one(selection) || invert_one(selection))) {
    }
    if (selection.guard == kFalseTerm) return;
    if (!selection.variables.empty()) {
      const VariableSet used =
          united(terms_.free_variables(selection.guard), terms_.free_variables(selection.results));
      std::erase_if(selection.variables, [&](VariableId variable) { return !contains(used, variable); });
    }
    if (!split_guard(selection)) solved_.push_back(std::move(selection));
  }

  bool eliminate_one(Selection& selection) {
    TermList conjuncts = terms_.conjuncts(selection.guard);
    for (TermId& conjunct : conjuncts) {
      const Term& term = terms_[conjunct];
      for (std::size_t side = 0; side < 2 && term.op == Op::kEqual; ++side) {
        const VariableId variable = term.operands[side];
        TermId value = term.operands[1 - side];
        if (!fixes(selection, variable, value)) continue;
        const TermId test = narrow(terms_, value, terms_.sort(variable));
        conjunct = kTrueTerm;
        std::erase(selection.variables, variable);
        selection.guard =
            test == kTrueTerm ? terms_.conjunction(conjuncts) : with_tests(conjuncts, {test}, {variable});
        substitute_in(spec_, selection, {{variable, value}});
        return true;
      }
    }
    return false;
  }

  // Solves one equality for a variable inside it. Variables that are enumerated anyway may occur on the
  // other side.
  bool invert_one(Selection& selection) {
    const VariableSet variables = set_of(selection.variables);
    TermList conjuncts = terms_.conjuncts(selection.guard);
    for (TermId& conjunct : conjuncts) {
      const Term& term = terms_[conjunct];
      if (term.op != Op::kEqual) continue;
      VariableSet wanted = common_to(terms_.free_variables(conjunct), variables);
      if (wanted.empty()) continue;
      const TermId equality = std::exchange(conjunct, kTrueTerm);
      std::optional<TermList> parts = invert(term, wanted);
      if (!parts && wanted.size() > 1) {
        wanted = common_to(wanted, unbounded_among(spec_, variables, terms_.conjunction(conjuncts)));
        parts = invert(term, wanted);
      }
      if (parts) {
        selection.guard = with_tests(conjuncts, *parts, wanted);
        return true;
      }
      conjunct = equality;
    }
    return false;
  }

  std::optional<TermList> invert(const Term& equality, const VariableSet& variables) {
    const TermId left = equality.operands[0];
    const TermId right = equality.operands[1];
    if (auto parts = inverted(spec_, left, right, variables, inversion_)) return parts;
    if (auto parts = inverted(spec_, right, left, variables, inversion_)) return parts;
    // Each of two lists may fix variables of the other.
    for (const Op op : {Op::kPrepend, Op::kAppend}) {
      const TermList first = operands_as(op, left);
      const TermList second = operands_as(op, right);
      if (first.empty() || second.empty()) continue;
      return TermList{terms_.equality(first[0], second[0]), terms_.equality(first[1], second[1])};
    }
    return std::nullopt;
  }

  // The operands that `|>` or `<|` would make the list from; none unless its text shows them.
  TermList operands_as(Op op, TermId list) {
    const Term& term = terms_[list];
    const TermList& items = term.operands;
    if (term.op == op) return items;
    if (term.op != Op::kList || items.empty()) return {};
    if (op == Op::kPrepend)
      return {items.front(), terms_.make(Op::kList, term.sort, {items.begin() + 1, items.end()})};
    return {terms_.make(Op::kList, term.sort, {items.begin(), items.end() - 1}), items.back()};
  }

  // The tests say whether the variables have values, so they go before the conjuncts that use those: a
  // recursion on a term without a value may not end.
  TermId with_tests(TermList conjuncts, const TermList& tests, const VariableSet& variables) {
    const auto first_use = std::stable_partition(conjuncts.begin(), conjuncts.end(), [&](TermId conjunct) {
      return !overlap(variables, terms_.free_variables(conjunct));
    });
    conjuncts.insert(first_use, tests.begin(), tests.end());
    return terms_.conjunction(std::move(conjuncts));
  }

  bool fixes(const Selection& selection, TermId variable, TermId value) {
    if (terms_[variable].op != Op::kVariable) return false;
    if (std::count(selection.variables.begin(), selection.variables.end(), variable) == 0) return false;
    const SortId sort = terms_.sort(variable);
    const bool fits = is_numeric(sort) || spec_.sorts.join(sort, terms_.sort(value)) == sort;
    return fits && !contains(terms_.free_variables(value), variable);
  }

  // Whether an equality on one of the variables lies below connectives alone.
  bool hides_equality(TermId id, const VariableSet& variables) const {
    require_stack_room();
    const Term& term = terms_[id];
    if (term.op == Op::kEqual)
      return contains(variables, term.operands[0]) || contains(variables, term.operands[1]);
    if (term.op != Op::kAnd && term.op != Op::kOr && term.op != Op::kNot && term.op != Op::kIf) return false;
    return std::any_of(term.operands.begin(), term.operands.end(),
                       [&](TermId operand) { return hides_equality(operand, variables); });
  }

  TermList cases_of(TermId id) {
    const bool negated = terms_[id].op == Op::kNot;
    const Term& term = negated ? terms_[terms_[id].operands[0]] : terms_[id];
    const auto operand = [&](std::size_t index) {
      return negated ? terms_.negation(term.operands[index]) : term.operands[index];
    };
    if (term.op == Op::kIf) {
      return {terms_.conjunction({term.operands[0], operand(1)}),
              terms_.conjunction({terms_.negation(term.operands[0]), operand(2)})};
    }
    TermList cases;
    if (term.op != (negated ? Op::kAnd : Op::kOr) || term.operands.size() > cases_left_) return cases;
    TermList earlier_fail;
    for (std::size_t index = 0; index < term.operands.size(); ++index) {
      earlier_fail.push_back(operand(index));
      cases.push_back(terms_.conjunction(earlier_fail));
      earlier_fail.back() = terms_.negation(earlier_fail.back());
    }
    return cases;
  }

  // Enumeration finds integers by bisection, so only other variables are worth a split.
  bool split_guard(const Selection& selection) {
    TermList hard = selection.variables;
    std::erase_if(hard, [&](VariableId variable) {
      return is_integral(terms_.sort(variable)) || spec_.sort_of(variable).size <= kCheaplyEnumerated;
    });
    if (hard.empty()) return false;
    const VariableSet variables = set_of(std::move(hard));
    TermList conjuncts = terms_.conjuncts(selection.guard);
    for (TermId& conjunct : conjuncts) {
      if (!hides_equality(conjunct, variables)) continue;
      const TermList cases = cases_of(conjunct);
      if (cases.empty() || cases.size() > cases_left_) continue;
      cases_left_ -= cases.size();
      for (const TermId one_case : cases) {
        conjunct = one_case;
        solve({selection.variables, terms_.conjunction(conjuncts), selection.results});
      }
      return true;
    }
    return false;
  }

  Specification& spec_;
  Terms& terms_;
  Inversion inversion_;
  std::vector<Selection> solved_;
  std::size_t cases_left_ = kMaxCases;
};

}  // namespace

TermId substitute(Specification& spec, TermId term, const Substitution& substitution) {
  return substitution.empty() ? term : Substituter(spec, substitution)(term);
}

TermId replace_actions(Specification& spec, TermId id,
                       const std::function<TermId(const Term&)>& replacement) {
  const Term& term = spec.terms[id];
  if (!term.has_actions) return id;
  if (term.op == Op::kAction) return replacement(term);
  require_stack_room();
  TermList operands = term.operands;
  for (TermId& operand : operands) operand = replace_actions(spec, operand, replacement);
  return rebuilt(spec, term, std::move(operands));
}

std::vector<Selection> solve_equalities(Specification& spec, Selection selection, Inversion inversion) {
  return EqualitySolver(spec, inversion).run(std::move(selection));
}

Selection renamed_apart(Specification& spec, Selection selection, std::span<const Place> places) {
  Terms& terms = spec.terms;
  Substitution renaming;
  for (std::size_t index = 0; index < places.size(); ++index) {
    const VariableId variable = selection.variables[index];
    const VariableId copy =
        terms.new_variable(terms.variable(variable).name, terms.sort(variable), places[index]);
    renaming[variable] = copy;
    selection.variables[index] = copy;
  }
  substitute_in(spec, selection, renaming);
  return selection;
}

std::pair<TermId, TermId> split_by_dependence(Terms& terms, const Selection& selection) {
  if (selection.variables.empty()) return {selection.guard, kTrueTerm};
  const VariableSet bound = set_of(selection.variables);
  TermList before;
  TermList within;
  for (const TermId conjunct : terms.conjuncts(selection.guard)) {
    (overlap(bound, terms.free_variables(conjunct)) ? within : before).push_back(conjunct);
  }
  return {terms.conjunction(std::move(before)), terms.conjunction(std::move(within))};
}

TermId make_exists(Specification& spec, TermList variables, TermId body) {
  // Directly nested quantifiers are enumerated together, so that either may bound the other.
  if (const Term& inner = spec.terms[body]; inner.op == Op::kExists && inner.operands.size() < kMaxCases) {
    for (const VariableId variable : inner.bound()) {
      if (std::count(variables.begin(), variables.end(), variable) == 0) variables.push_back(variable);
    }
    body = inner.body();
  }
  TermList cases;
  for (Selection& solved : solve_equalities(spec, {std::move(variables), body, {}})) {
    auto [before, within] = split_by_dependence(spec.terms, solved);
    solved.variables.push_back(within);
    cases.push_back(spec.terms.conjunction(
        {before, spec.terms.make(Op::kExists, kBoolSort, std::move(solved.variables))}));
  }
  return spec.terms.disjunction(std::move(cases));
}

TermId make_forall(Specification& spec, TermList variables, TermId body) {
  return spec.terms.negation(make_exists(spec, std::move(variables), spec.terms.negation(body)));
}

}  // namespace munu::logic
