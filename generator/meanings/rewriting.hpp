// Small transformations of expressions, which the checker and the analyses share.
#pragma once

#include <functional>

#include "generator/definitions/definition.hpp"

namespace munu::generator {

using Conditions = std::vector<Step>;

Conditions with(Conditions conditions, const Conditions& more);
Step filter(Expression test);
Expression negated(Expression test);
// The test that a member lies in its sort, as a fold of one step.
Expression is_in_its_sort(Expression member);
// For types with the same numbers: a truth and a two-valued element, or an element of a chain and a number.
Expression retyped(Expression expression, Type type);
// The member that stands for a number or an element in an index.
Expression as_column(Expression value);

// Applies `change` to every part, the innermost first.
Expression rewritten(Expression expression, const std::function<Expression(Expression)>& change);

// Whether its operands are constants, and its value is the same for every input.
bool is_foldable(const Definition& definition, const Expression& expression);
bool is_extreme(const Definition& definition, const Expression& expression, bool top);
Expression simplified(const Definition& definition, Expression expression);
// What it is while every argument that varies is top, or bottom, at every key.
Expression with_arguments_at(const Definition& definition, const Function& op, Expression expression,
                             bool top);

// Whether a monotone expression falls as that operand rises.
bool turns(const Definition& definition, const Expression& expression, std::size_t operand);

// Whether it asks if a key is in a set, whose members a scan could list.
bool is_membership(const Definition& definition, const Function& op, const Expression& test);
std::vector<int> free_variables(const Expression& expression);

// Short and near to what the user wrote, for messages.
std::string spelling_of(const Definition& definition, const Function& op, const Expression& expression);

}  // namespace munu::generator
