#include "runtime/logic/splitting/index_values.hpp"

#include <algorithm>

#include "runtime/base/stack.hpp"

namespace munu::logic {
namespace {

// Each value makes a copy of every branch that the parameter steers.
constexpr std::int64_t kMaxIndexValues = 64;

}  // namespace

const TermList& IndexValues::of(VariableId parameter) {
  // While it is being worked out, it counts as unknown.
  const auto [entry, is_new] = known_.try_emplace(parameter);
  if (TermList values; is_new && find(parameter, values)) entry->second = std::move(values);
  return entry->second;
}

bool IndexValues::find(VariableId parameter, TermList& values) {
  require_stack_room();
  const Sort& sort = specializer_.spec().sort_of(parameter);
  if (sort.is_enumeration && sort.size <= kMaxIndexValues) {
    for (std::int64_t value = 0; value < static_cast<std::int64_t>(sort.size); ++value)
      values.push_back(terms_.literal(Value::small(value), terms_.sort(parameter)));
    return true;
  }
  if (!is_integral(terms_.sort(parameter))) return false;
  std::vector<std::pair<const Branch*, Assignment>> writes;
  for (const Assignment& given : form_.initial_values) {
    if (given.variable == parameter && !add_results(specializer_.specialize(given.value, scope_), values))
      return false;
  }
  for (const NormalEquation& equation : form_.equations) {
    for (const Branch& branch : equation.branches) {
      for (const Assignment& given : branch.assignments) {
        if (given.variable != parameter || form_.is_sink(branch.target)) continue;
        if (contains(terms_.free_variables(given.value), parameter)) {
          writes.emplace_back(&branch, given);
        } else if (!add_successors(branch, given, parameter, values)) {
          return false;
        }
      }
    }
  }
  for (std::size_t next = 0; next < values.size(); ++next) {
    for (const auto& [branch, given] : writes) {
      if (!add_successors(*branch, given, values[next], values)) return false;
    }
  }
  return !values.empty();
}

bool IndexValues::add_successors(const Branch& branch, Assignment assignment, TermId current,
                                 TermList& values) {
  Scope scope(&scope_);
  scope.bind(assignment.variable, current);
  // Only comparisons can bound a number, and the other conjuncts may take long to specialise.
  TermList bounds = terms_.conjuncts(branch.guard);
  std::erase_if(bounds, [&](TermId conjunct) {
    const Term& test = terms_[terms_[conjunct].op == Op::kNot ? terms_[conjunct].operands[0] : conjunct];
    return test.op != Op::kLess && test.op != Op::kAtMost && test.op != Op::kEqual;
  });
  const TermId guard = terms_.conjunction(std::move(bounds));
  bool known = true;
  const auto add = [&](Scope& instance, const TermList& /*rest*/) {
    known = known && (specializer_.specialize(guard, instance) == kFalseTerm ||
                      add_results(specializer_.specialize(assignment.value, instance), values));
  };
  return specializer_.for_each_instance(branch.variables, terms_.free_variables(assignment.value),
                                        branch.guard, scope, add) &&
         known;
}

bool IndexValues::add_results(TermId id, TermList& values) {
  require_stack_room();
  specializer_.spend(1);
  const Term& term = terms_[id];
  if (term.op == Op::kIf)
    return add_results(term.operands[1], values) && add_results(term.operands[2], values);
  TermList found;
  if (term.op == Op::kLiteral) {
    found = {id};
  } else if (term.op == Op::kVariable) {
    found = of(id);
  } else if (const auto modulus =
                 term.op == Op::kModulo ? specializer_.value_of(term.operands[1]) : std::nullopt;
             modulus && modulus->is_small() && modulus->number() <= kMaxIndexValues) {
    for (std::int64_t value = 0; value < modulus->number(); ++value)
      found.push_back(specializer_.term_of(Value::small(value), kNatSort).value());
  }
  for (const TermId value : found) {
    if (std::find(values.begin(), values.end(), value) == values.end()) values.push_back(value);
  }
  return !found.empty() && values.size() <= kMaxIndexValues;
}

}  // namespace munu::logic
