// A quantifier's condition, as steps. This finds what binds each variable, and so its type; the planner then
// puts the steps in order.
#pragma once

#include <functional>

#include "generator/definitions/expression_checker.hpp"

namespace munu::generator {

struct Matches {
  std::vector<Step> steps;
  // The alternatives of `A or B` each bind the variables in their own way.
  std::vector<Matches> alternatives;
  std::size_t body = 0;  // where there are none
};

// `check_body` is called with the variables in scope, once for each way to bind them. The matches of a `sum`
// are distinct.
Matches check_quantifier(ExpressionChecker& checker, const Node& quantifier,
                         const std::function<std::size_t()>& check_body);

}  // namespace munu::generator
