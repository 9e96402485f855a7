#include "generator/definitions/expression_checker.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "generator/meanings/rewriting.hpp"
#include "runtime/data/spelling.hpp"

namespace munu::generator {
namespace {

bool have_same_text(const Node* left, const Node* right) {
  return left->kind == right->kind && left->text == right->text &&
         std::equal(left->children.begin(), left->children.end(), right->children.begin(),
                    right->children.end(), have_same_text);
}

}  // namespace

int first_home(const std::vector<Expression>& operands) {
  for (const Expression& operand : operands) {
    if (operand.type.lattice != kNoLattice) return operand.type.lattice;
  }
  return kNoLattice;
}

Expression ExpressionChecker::check(const Node& node, Type wanted) {
  const bool is_firm = wanted.lattice != kNoLattice;
  return at(node).convert(infer(node, {is_firm ? definition.natural_type(wanted.lattice) : wanted, is_firm}),
                          wanted);
}

Expression ExpressionChecker::infer(const Node& node, Hint hint) {
  switch (node.kind) {
    case NodeKind::kName:
    case NodeKind::kQuoted:
    case NodeKind::kNumber: return infer_word(node, hint);
    case NodeKind::kCall: return infer_call(node, hint);
    case NodeKind::kIf: return infer_choice(node, hint);
    case NodeKind::kNot: return apply_to(Operation::kNot, Type::truth(), node);
    case NodeKind::kAnd: return apply_to(Operation::kAnd, Type::truth(), node);
    case NodeKind::kOr: return apply_to(Operation::kOr, Type::truth(), node);
    case NodeKind::kJoin:
    case NodeKind::kMeet: return infer_bound(node.kind == NodeKind::kJoin, node, hint);
    case NodeKind::kAdd: return infer_arithmetic(Operation::kAdd, node, hint);
    case NodeKind::kSubtract:
    case NodeKind::kNegate: return infer_arithmetic(Operation::kSubtract, node, hint);
    case NodeKind::kMultiply: return infer_arithmetic(Operation::kMultiply, node, hint);
    case NodeKind::kDivide: return apply_to(Operation::kDivide, Type::integer(), node, hint);
    case NodeKind::kEqual:
    case NodeKind::kLess:
    case NodeKind::kAtMost: return infer_comparison(node);
    case NodeKind::kSpan: return infer_span(node, hint);
    case NodeKind::kList: return infer_tuple(node, hint);
    case NodeKind::kOrder:
    case NodeKind::kMap: refuse(node, "a lattice cannot stand in an expression");
    case NodeKind::kAtom:
      if (context_ != Context::kMove) refuse(node, "atoms belong in a 'move' clause; a meaning reads x(key)");
      [[fallthrough]];
    default:
      if (context_ == Context::kMeaning) return infer_aggregate(node, hint);
      refuse(node, context_ == Context::kMove
                       ? "an atom or a quantifier cannot stand in a condition or a value"
                       : "a constant has no quantifiers");
  }
}

// A literal such as `top` goes by the first operand that is none.
std::vector<Expression> ExpressionChecker::infer_all(const std::vector<Node*>& nodes, Hint hint) {
  std::vector<Expression> operands(nodes.size());
  for (const bool literals : {false, true}) {
    if (const int home = first_home(operands); home != kNoLattice && !hint.is_firm)
      hint.type = definition.natural_type(home);
    for (std::size_t at = 0; at < nodes.size(); ++at) {
      if (is_literal(*nodes[at]) == literals) operands[at] = infer(*nodes[at], hint);
    }
  }
  return operands;
}

Expression ExpressionChecker::apply_to(Operation operation, Type type, const Node& operands, Hint hint) {
  const bool has_own_chain = type.is(Type::Kind::kInteger) && hint.type == type;
  std::vector<Expression> checked;
  if (type.is(Type::Kind::kTruth)) {
    for (const Node* operand : operands.children) checked.push_back(infer(*operand, {type}));
  } else {
    checked = infer_all(operands.children, {has_own_chain ? hint.type : type});
  }
  for (std::size_t place = 0; place < checked.size(); ++place)
    checked[place] = at(operands[place]).convert(std::move(checked[place]), type);
  if (type.is(Type::Kind::kInteger)) type.lattice = first_home(checked);
  return at(operands).apply({operation, type}, std::move(checked));
}

Expression ExpressionChecker::infer_arithmetic(Operation operation, const Node& node, Hint hint) {
  const bool has_numbers =
      hint.type && (hint.type->is(Type::Kind::kInteger) || at(node).range_type(*hint.type));
  std::vector<Expression> operands = infer_all(node.children, {has_numbers ? hint.type : Type::integer()});
  Type type = Type::integer();
  for (const Expression& operand : operands) type = at(node).range_type(operand.type).value_or(type);
  for (std::size_t place = 0; place < operands.size(); ++place)
    operands[place] = at(node[place]).convert(std::move(operands[place]), type);
  if (!type.is_range()) type.lattice = first_home(operands);
  if (operands.size() == 1) operands.insert(operands.begin(), at(node).convert(Expression::number(0), type));
  return at(node).apply({operation, type}, std::move(operands));
}

Expression ExpressionChecker::infer_span(const Node& node, Hint hint) {
  const auto bound = [&](const Node& side) {
    const bool is_negated = side.kind == NodeKind::kNegate;
    const Node& word = is_negated ? side[0] : side;
    if (!word.is_name("inf") || !is_literal(word)) return check(side, Type::integer());
    return Expression::leaf(Operation::kInfinity, Type::integer(), is_negated ? -1 : 1);
  };
  const std::optional<Type> wanted = hint.type ? at(node).range_type(*hint.type) : std::nullopt;
  const bool has_home = wanted && wanted->is(Type::Kind::kInterval);
  return Expression::apply(Operation::kSpan,
                           {Type::Kind::kInterval, 0, has_home ? wanted->lattice : kNoLattice},
                           {bound(node[0]), bound(node[1])});
}

Expression ExpressionChecker::infer_tuple(const Node& node, Hint hint) {
  const int lattice =
      hint.home() != kNoLattice || context_ == Context::kConstant ? hint.home() : own_lattice();
  if (lattice == kNoLattice || definition.element_at(lattice).parts().empty())
    refuse(node,
           "a tuple stands only for an element of a product, or for a basis element in a pattern or an atom");
  const std::vector<int> parts = definition.element_forms[static_cast<std::size_t>(lattice)].parts;
  if (parts.size() != node.size())
    refuse(node, fmt::format("this product has {} parts, not {}", parts.size(), node.size()));
  std::vector<Expression> operands;
  for (std::size_t place = 0; place < parts.size(); ++place)
    operands.push_back(check(node[place], Type::element(parts[place])));
  return at(node).apply({Operation::kTuple, Type::element(lattice), 0, lattice}, std::move(operands));
}

// Where a choice compares its own two branches: whether the first is taken where it is the lower, or the
// upper.
std::optional<bool> ExpressionChecker::picks_lower(const Node& choice,
                                                   const std::vector<Expression>& operands) const {
  const Node& test = choice[0];
  if (op.is_data(operands[0]) || (test.kind != NodeKind::kLess && test.kind != NodeKind::kAtMost))
    return std::nullopt;
  for (const std::size_t lower : {1U, 2U}) {
    const std::size_t upper = 3 - lower;
    // One text may still mean two things, as `top` does.
    if (have_same_text(&test[0], &choice[lower]) && have_same_text(&test[1], &choice[upper]) &&
        at(test).compare(test.kind, operands[lower], operands[upper]) == operands[0])
      return lower == 1;
  }
  return std::nullopt;
}

Expression ExpressionChecker::infer_choice(const Node& node, Hint hint) {
  if (node[0].kind == NodeKind::kNot) {
    Node turned = node;
    turned.children = {node[0].children[0], node.children[2], node.children[1]};
    return infer_choice(turned, hint);
  }
  Expression condition = check(node[0], Type::truth());
  // Two literals leave only the hint to go by; a member that meets a number counts as one.
  const std::size_t leader = is_literal(node[1]) ? 2 : 1;
  std::vector<Expression> operands = {std::move(condition), {}, {}};
  operands[leader] = infer(node[leader], hint);
  const Type led = operands[leader].type;
  const bool follows_leader = !hint.type || (!hint.is_firm && led.lattice != kNoLattice);
  operands[3 - leader] = infer(node[3 - leader], follows_leader ? Hint{led} : hint);
  const Type other = operands[3 - leader].type;
  Type type = led.lattice != kNoLattice ? led : other;
  const std::optional<bool> is_lower = picks_lower(node, operands);
  if ((led != other || is_lower) && hint.is_firm && hint.type) {
    type = *hint.type;
  } else if (led != other) {
    type = at(node).range_type(led).value_or(
        at(node).range_type(other).value_or(hint.type.value_or(Type::integer())));
  }
  for (const std::size_t branch : {1U, 2U})
    operands[branch] = at(node[branch]).convert(std::move(operands[branch]), type);
  if (is_lower && type.is(Type::Kind::kInteger))
    return at(node).apply({*is_lower ? Operation::kMinimum : Operation::kMaximum, type},
                          {operands[1], operands[2]});
  if (is_lower && (type.is_range() || type.is(Type::Kind::kElement))) {
    // Where it is taken, the first branch is the bound of both, and in that form it is plainly monotone.
    const int lattice = type.is_range() ? kNoLattice : type.lattice;
    const bool is_dual = lattice != kNoLattice && definition.element_at(lattice).traits().is_dual;
    operands[1] = Expression::apply_in(lattice, *is_lower != is_dual ? Operation::kMeet : Operation::kJoin,
                                       type, {operands[1], operands[2]});
  }
  return at(node).apply({Operation::kIf, type}, std::move(operands));
}

Expression ExpressionChecker::infer_comparison(const Node& node) {
  const std::size_t leader = is_literal(node[0]) || node[0].kind == NodeKind::kList ? 1 : 0;
  std::vector<Expression> sides(2);
  sides[leader] = infer(node[leader]);
  const Node& other = node[1 - leader];
  const Type type = sides[leader].type;
  // In `s < 10` the number need not be a member.
  const bool is_number = other.kind == NodeKind::kNumber || definition.constants.contains(other.text);
  const Sort& sort = definition.sort_at(type.sort);
  const bool as_numbers = type.is(Type::Kind::kMember) && is_number &&
                          (node.kind == NodeKind::kEqual ? sort.is_numeric() && !sort.is_open()
                                                         : sort.is_open() || sort.has_a_number());
  sides[1 - leader] = infer(other, {as_numbers ? Type::integer() : type});
  return at(node).compare(node.kind, std::move(sides[0]), std::move(sides[1]));
}

std::int64_t evaluate_constant(Definition& definition, const Node& node) {
  Operator none;
  const Expression constant =
      ExpressionChecker(definition, none, ExpressionChecker::Context::kConstant).check(node, Type::integer());
  if (is_foldable(definition, constant))
    definition.refuse(node.offset, "this number does not fit in 64 bits");
  if (!constant.is(Operation::kConstant)) definition.refuse(node.offset, "expected a constant number");
  return constant.value;
}

int find_sort(const Definition& definition, const Node& name, bool may_be_lattice) {
  const std::optional<int> sort = find_named(definition.sort_forms, name.text);
  if (sort && definition.lattice_of_column(*sort) == kNoLattice) return *sort;
  if (!name.children.empty()) definition.refuse(name.offset, "expected the name of a sort");
  std::vector<std::string> known = names_in(definition.sort_forms);
  for (const KeyedLattice& lattice : definition.lattices) {
    if (lattice.name == name.text)
      definition.refuse(name.offset, fmt::format("'{}' is a lattice, not a sort", name.text));
    if (may_be_lattice) known.push_back(lattice.name);
  }
  definition.refuse(name.offset,
                    fmt::format("'{}' is not a sort{}{}", excerpt(name.text),
                                may_be_lattice ? " or a lattice" : "", did_you_mean(name.text, known)));
}

}  // namespace munu::generator
