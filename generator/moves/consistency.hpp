// Checks of hand-written moves, and of meanings that are too large to tabulate. They try every input where
// there are few enough, and a seeded sample otherwise; open sorts and relations get small made-up contents.
#pragma once

#include "generator/definitions/definition.hpp"

namespace munu::generator {

// Every basis element that is known already must match a clause.
void require_clause_for_each_element(const Definition& definition, const Operator& op);
// The clauses must agree with the meaning. Unless they go unused, a check that is only a sample draws a
// warning.
void compare_clauses(const Definition& definition, const Operator& op, bool are_unused);
// Whether trying every input shows that they put below the result every basis element that is below it.
bool clauses_are_complete(const Definition& definition, const Operator& op);
void sample_monotonicity(const Definition& definition, const Operator& op);

// Such as `flip(2)`.
std::string call_spelling(const Definition& definition, const Operator& op,
                          const std::vector<Number>& arguments);
[[noreturn]] void refuse_not_monotone(const Definition& definition, const Operator& op,
                                      const std::vector<Number>& lower, const std::vector<Number>& upper);

}  // namespace munu::generator
