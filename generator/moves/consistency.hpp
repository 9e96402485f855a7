// Checks of hand-written moves, and of plain meanings. They try every input where
// there are few enough, and a seeded sample otherwise; open sorts and relations get small made-up contents.
#pragma once

#include "generator/definitions/definition.hpp"
#include "runtime/base/output.hpp"

namespace munu::generator {

// Every basis element that is known already must match a clause.
void require_clause_for_each_element(const Definition& definition, const Operator& op);
// The clauses must agree with the meaning. Unless they go unused, a check that is only a sample draws a
// warning.
void compare_clauses(const Definition& definition, const Operator& op, bool are_unused);
// Whether trying every input shows that they put below the result every basis element that is below it.
bool clauses_are_complete(const Definition& definition, const Operator& op);
// Refuses a plain meaning at an input where it fails or falls, if it finds one.
void refuse_counterexample(const Definition& definition, const Operator& op);
// For each plain meaning without data, the minimal tuples of arguments that reach each basis element.
void write_least_selections(const Definition& definition, Output& output);

}  // namespace munu::generator
