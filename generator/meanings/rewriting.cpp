#include "generator/meanings/rewriting.hpp"

#include <algorithm>

#include "runtime/data/spelling.hpp"
#include "runtime/meanings/evaluator.hpp"

namespace munu::generator {
namespace {

bool is_closed(const Definition& definition, const Head& head) {
  switch (head.operation) {
    case Operation::kNumberOf:
    case Operation::kMemberOf:
    case Operation::kRankOf: return !definition.sort_at(head.value).is_open();
    case Operation::kNamedMember:
    case Operation::kVariable:
    case Operation::kArgument:
    case Operation::kRead:
    case Operation::kDatum:
    case Operation::kHolds:
    case Operation::kFold:
    case Operation::kCall:
    case Operation::kSlot:
    case Operation::kSearch:
    case Operation::kRequire:
    case Operation::kFails:
    case Operation::kAuditCall: return false;
    default: return head.lattice == kNoLattice || definition.element_at(head.lattice).traits().is_fixed;
  }
}

bool has_constant_operands(const Definition& definition, const Expression& expression) {
  return is_closed(definition, expression) &&
         std::all_of(expression.operands.begin(), expression.operands.end(), [&](const Expression& operand) {
           // A constant holds neither a range nor a number past 64 bits.
           const bool may_stay_unfolded = operand.type.is_range() || operand.type.is(Type::Kind::kInteger);
           return operand.is(Operation::kConstant) ||
                  (may_stay_unfolded && has_constant_operands(definition, operand));
         });
}

// One of its operands in an expression's place.
Expression in_place_of(const Expression& whole, Expression part) {
  return whole.type.is_range() ? part : retyped(std::move(part), whole.type);
}

Expression simplified_bound(const Definition& definition, Expression bound) {
  const bool joins = is_join(bound);
  const Head head = bound;
  std::vector<Expression> kept;
  for (Expression& operand : bound.operands) {
    if (is_extreme(definition, operand, joins)) return in_place_of(bound, std::move(operand));
    const bool is_last_chance = kept.empty() && &operand == &bound.operands.back();
    if (is_last_chance || !is_extreme(definition, operand, !joins)) kept.push_back(std::move(operand));
  }
  return kept.size() == 1 ? in_place_of(bound, std::move(kept[0])) : Expression{head, std::move(kept)};
}

Expression simplified_node(const Definition& definition, Expression node) {
  std::vector<Expression>& operands = node.operands;
  const auto has_zero = [&] {
    return std::any_of(operands.begin(), operands.end(),
                       [](const Expression& each) { return each.is_constant(0); });
  };
  if (is_foldable(definition, node)) {
    Evaluator evaluator(definition);
    const Integer value = saturated(evaluator.evaluate(node));
    if (glue::is_narrow(value) && evaluator.failures == 0)
      return Expression::constant(node.type, static_cast<std::int64_t>(value));
  }
  if (is_join(node) || is_meet(node)) return simplified_bound(definition, std::move(node));
  switch (node.operation) {
    case Operation::kIf:
      if (operands[0].is(Operation::kConstant))
        return in_place_of(node, std::move(operands[operands[0].value != 0 ? 1 : 2]));
      return operands[1] == operands[2] ? in_place_of(node, std::move(operands[1])) : node;
    case Operation::kFold:
      return operands[0] == operands[1] ? in_place_of(node, std::move(operands[0])) : node;
    case Operation::kMultiply: return has_zero() ? Expression::constant(node.type, 0) : node;
    case Operation::kAdd:
    case Operation::kSubtract:
      return node.type.is_range() && has_zero() ? Expression::constant(node.type, 0) : node;
    case Operation::kExact:
    case Operation::kAdmit: {
      const LatticeTraits& traits = definition.element_at(node.lattice).traits();
      const bool is_top = is_extreme(definition, operands[0], true);
      if (traits.numbers == Numbers::kChain || (!is_top && !has_zero())) return node;
      return Expression::constant(node.type, is_top == traits.is_dual ? 0
                                             : node.type.is_range()   ? 1
                                                                      : traits.top);
    }
    default: return node;
  }
}

void gather_free(const Expression& expression, std::vector<int>& bound, std::vector<int>& found) {
  const auto has = [](const std::vector<int>& all, int one) {
    return std::find(all.begin(), all.end(), one) != all.end();
  };
  const auto own = static_cast<int>(expression.value);
  const std::size_t outer = bound.size();
  if (expression.is(Operation::kVariable) && !has(bound, own) && !has(found, own)) found.push_back(own);
  if (expression.is(Operation::kSearch)) bound.push_back(own);
  for (const Step& step : expression.steps) {
    for (const Expression& operand : step.operands) gather_free(operand, bound, found);
    bound.insert(bound.end(), step.variables.begin(), step.variables.end());
  }
  for (const Expression& operand : expression.operands) gather_free(operand, bound, found);
  bound.resize(outer);
}

}  // namespace

Conditions with(Conditions conditions, const Conditions& more) {
  conditions.insert(conditions.end(), more.begin(), more.end());
  return conditions;
}

Step filter(Expression test) { return {Step::Kind::kFilter, 0, {std::move(test)}, {}}; }

Expression negated(Expression test) {
  if (test.is(Operation::kNot)) return retyped(std::move(test.operands[0]), Type::truth());
  return Expression::test(Operation::kNot, {std::move(test)});
}

// A `let` matches only what is inside.
Expression is_in_its_sort(Expression member) {
  return Expression::exists({{Step::Kind::kLet, 0, {std::move(member)}, {Step::kIgnored}}},
                            Expression::truth(true));
}

Expression retyped(Expression expression, Type type) {
  expression.type = type;
  return expression;
}

Expression as_column(Expression value) {
  return Expression::apply(Operation::kMemberOf, Type::member(glue::kIntegerSort), {std::move(value)},
                           glue::kIntegerSort);
}

Expression rewritten(Expression expression, const std::function<Expression(Expression)>& change) {
  for (Step& step : expression.steps) {
    for (Expression& operand : step.operands) operand = rewritten(std::move(operand), change);
  }
  for (Expression& operand : expression.operands) operand = rewritten(std::move(operand), change);
  return change(std::move(expression));
}

bool is_foldable(const Definition& definition, const Expression& expression) {
  return !expression.type.is_range() && !expression.operands.empty() &&
         has_constant_operands(definition, expression);
}

bool is_extreme(const Definition& definition, const Expression& expression, bool top) {
  const Type type = expression.type;
  if (type.is(Type::Kind::kInteger) || type.is(Type::Kind::kMember)) return false;
  return expression.is_constant(!top                            ? 0
                                : type.is(Type::Kind::kElement) ? definition.element_at(type.lattice).top()
                                                                : 1);
}

Expression simplified(const Definition& definition, Expression expression) {
  return rewritten(std::move(expression),
                   [&](Expression node) { return simplified_node(definition, std::move(node)); });
}

Expression with_arguments_at(const Definition& definition, const Function& op, Expression expression,
                             bool top) {
  return rewritten(std::move(expression), [&](Expression node) {
    if (!op.varies(node)) return simplified_node(definition, std::move(node));
    const Lattice& lattice =
        definition.element_of(op.parameters[static_cast<std::size_t>(node.value)].lattice);
    const Expression bottom = Expression::constant(node.type, 0);
    Expression value = top ? Expression::constant(node.type, lattice.top()) : bottom;
    // Outside the sort the value is bottom all the same.
    for (const Expression& member : node.operands) {
      if (!top || member.is(Operation::kVariable)) continue;
      value = Expression::apply(Operation::kIf, node.type, {is_in_its_sort(member), value, bottom});
    }
    return value;
  });
}

bool turns(const Definition& definition, const Expression& expression, std::size_t operand) {
  switch (expression.operation) {
    case Operation::kNot: return true;
    case Operation::kSubtract: return operand == 1 && !expression.type.is_range();
    case Operation::kMultiply:
    case Operation::kDivide: {
      const Expression& other = expression.operands[1 - operand];
      const bool is_divisor = expression.is(Operation::kDivide) && operand == 1;
      return is_divisor || (!expression.type.is_range() && other.is(Operation::kConstant) && other.value < 0);
    }
    case Operation::kBelow:
    case Operation::kStrictlyBelow:
    case Operation::kWithin:
    case Operation::kLess:
    case Operation::kAtMost:
    case Operation::kSpan: return operand == 0;
    case Operation::kExact:
    case Operation::kAdmit: return definition.element_at(expression.lattice).traits().is_dual;
    case Operation::kIf: return operand == 0 && expression.value < 0;
    case Operation::kChecked: return expression.value < 0;
    default: return false;
  }
}

bool is_membership(const Definition& definition, const Function& op, const Expression& test) {
  if (!test.is(Operation::kRead)) return false;
  const KeyedLattice& lattice =
      definition.lattice_at(op.parameters[static_cast<std::size_t>(test.value)].lattice);
  return lattice.is_set && !lattice.is_dual;
}

std::vector<int> free_variables(const Expression& expression) {
  std::vector<int> bound;
  std::vector<int> found;
  gather_free(expression, bound, found);
  return found;
}

std::string spelling_of(const Definition& definition, const Function& op, const Expression& expression) {
  const auto place = static_cast<std::size_t>(expression.value);
  const auto list = [&](std::string_view separator) {
    std::string text;
    for (const Expression& operand : expression.operands)
      text.append(text.empty() ? "(" : separator).append(spelling_of(definition, op, operand));
    return text.empty() ? text : excerpt(text) + ")";
  };
  switch (expression.operation) {
    case Operation::kVariable: return op.variables[place].name;
    case Operation::kNamedMember: return spell(definition.named_member_forms[place].second);
    case Operation::kArgument:
    case Operation::kDatum:
    case Operation::kRead: return op.parameters[place].name + list(", ");
    case Operation::kCall: return definition.operators[place].name + list(", ");
    case Operation::kHolds:
      return definition.relation_at(definition.index_at(expression.value).relation).name + "(...)";
    case Operation::kAdd: return list(" + ");
    case Operation::kSubtract: return list(" - ");
    case Operation::kMultiply: return list(" * ");
    case Operation::kDivide: return list(" / ");
    case Operation::kConstant:
      if (!expression.type.is(Type::Kind::kMember)) return std::to_string(expression.value);
      return spell(definition.sort_at(expression.type.sort).member_name(static_cast<Member>(place)));
    default:
      return expression.operands.size() == 1 ? spelling_of(definition, op, expression.operands[0]) : "...";
  }
}

}  // namespace munu::generator
