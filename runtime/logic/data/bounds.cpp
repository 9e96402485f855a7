#include "runtime/logic/data/bounds.hpp"

#include <algorithm>

#include "runtime/base/stack.hpp"

namespace munu::logic {
namespace {

// The term is the variable, or has it below constructors alone.
bool shows(const Specification& spec, TermId term, VariableId variable) {
  require_stack_room();
  if (spec.constructor_of(term) == nullptr) return term == variable;
  return std::ranges::any_of(spec.terms[term].operands,
                             [&](TermId field) { return shows(spec, field, variable); });
}

// The term that, by this conjunct, limits the variable's values; or kNoTerm.
TermId limit_of(const Specification& spec, VariableId variable, TermId conjunct) {
  const bool negated = spec.terms[conjunct].op == Op::kNot;
  const Term& test = spec.terms[negated ? spec.terms[conjunct].operands[0] : conjunct];
  const TermList& sides = test.operands;
  if (test.op == Op::kLess || test.op == Op::kAtMost) {
    const SortId sort = spec.terms.sort(variable);
    const std::size_t lower = negated ? 1 : 0;
    return (sort == kPosSort || sort == kNatSort) && sides[lower] == variable ? sides[1 - lower] : kNoTerm;
  }
  if (negated || (test.op != Op::kEqual && test.op != Op::kInList)) return kNoTerm;
  if (shows(spec, sides[0], variable)) return sides[1];
  return test.op == Op::kEqual && shows(spec, sides[1], variable) ? sides[0] : kNoTerm;
}

}  // namespace

VariableSet unbounded_among(Specification& spec, TermList variables, TermId guard) {
  std::erase_if(variables, [&](VariableId variable) { return spec.sort_of(variable).size != kInfiniteSize; });
  if (variables.empty()) return {};
  const TermList conjuncts = spec.terms.conjuncts(guard);
  while (true) {
    VariableSet unbounded = set_of(variables);
    const auto is_bounded = [&](VariableId variable) {
      return std::ranges::any_of(conjuncts, [&](TermId conjunct) {
        const TermId limit = limit_of(spec, variable, conjunct);
        return limit != kNoTerm && !overlap(unbounded, spec.terms.free_variables(limit));
      });
    };
    if (std::erase_if(variables, is_bounded) == 0) return unbounded;
  }
}

}  // namespace munu::logic
