// Orders conditions as nested loops, for any choice of the variables that are known at the start. This is
// what turns "which keys does this one read" round into "which keys read this one".
#pragma once

#include "generator/definitions/definition.hpp"

namespace munu::generator {

// `conditions` are steps, taken without their order. The result binds their variables and the `wanted` ones.
// It may find a match more than once. `members` are reads of sets that must be true as well. They may bind
// variables, but are not tested.
std::vector<Step> plan_steps(Definition& definition, Operator& op, const std::vector<Step>& conditions,
                             const std::vector<int>& known, const std::vector<int>& wanted,
                             const std::vector<Expression>& members = {});

// The same for the steps of a quantifier, which keep the equations that bind as they are written. Where
// `is_counted`, each match is found once.
std::vector<Step> plan_match(Definition& definition, Operator& op, const std::vector<Step>& conditions,
                             bool is_counted);

}  // namespace munu::generator
