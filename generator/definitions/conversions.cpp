#include "generator/definitions/conversions.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "generator/meanings/rewriting.hpp"
#include "runtime/meanings/evaluator.hpp"

namespace munu::generator {

std::string Typing::describe(Type type) const {
  switch (type.kind) {
    case Type::Kind::kTruth: return "a condition";
    case Type::Kind::kInteger: return "a number";
    case Type::Kind::kFlat: return "a flat number";
    case Type::Kind::kInterval: return "an interval";
    case Type::Kind::kElement: return "an element of the lattice " + traits(type.lattice).description;
    default:
      return type.sort == glue::kIntegerSort ? "a number"
                                             : "a member of " + definition_.sort_at(type.sort).name();
  }
}

void Typing::refuse_type(Type found, Type wanted) const {
  definition_.refuse(place_.offset,
                     fmt::format("expected {}, but this is {}", describe(wanted), describe(found)));
}

Expression Typing::apply(const Head& head, std::vector<Expression> operands) const {
  Expression result = {head, std::move(operands)};
  if (!is_foldable(definition_, result)) return result;
  Evaluator evaluator(definition_);
  const Number folded = evaluator.evaluate(result);
  if (evaluator.failures != 0) definition_.refuse(place_.offset, "this expression " + evaluator.last_failure);
  if (head.is(Operation::kMemberOf) && folded == kNoMember) {
    const std::string number = decimal_of(evaluator.evaluate(result.operands[0]));
    definition_.refuse(place_.offset, definition_.sort_at(head.type.sort).complaint_about(number));
  }
  return glue::is_narrow(saturated(folded)) ? Expression::constant(head.type, value_of(folded)) : result;
}

bool Typing::has_numbers(Type type) const {
  return type.is(Type::Kind::kMember) && definition_.sort_at(type.sort).is_numeric();
}

bool Typing::is_two_valued(Type type) const {
  return type.is(Type::Kind::kElement) && traits(type.lattice).bits == 1 &&
         traits(type.lattice).numbers == Numbers::kNone;
}

std::optional<Type> Typing::range_type(Type type) const {
  if (type.is_range()) return type;
  const Numbers numbers = type.is(Type::Kind::kElement) ? traits(type.lattice).numbers : Numbers::kNone;
  if (numbers != Numbers::kFlat && numbers != Numbers::kIntervals) return std::nullopt;
  return Type{numbers == Numbers::kFlat ? Type::Kind::kFlat : Type::Kind::kInterval, 0, type.lattice};
}

Expression Typing::natural(Expression element) const {
  const int lattice = element.type.lattice;
  if (!element.type.is(Type::Kind::kElement) || traits(lattice).numbers != Numbers::kChain) return element;
  if (traits(lattice).is_dual)
    return apply({Operation::kExact, Type::integer(lattice), 0, lattice}, {std::move(element)});
  return retyped(std::move(element), Type::integer(lattice));
}

Expression Typing::to_range(Expression expression, Type wanted) const {
  const Type found = expression.type;
  if (found.is(Type::Kind::kInteger) || has_numbers(found))
    return Expression::apply(Operation::kSpan, wanted, {convert(std::move(expression), Type::integer())});
  const std::optional<Type> own = range_type(found);
  if (!own || own->kind != wanted.kind) refuse_type(found, wanted);
  if (found.is_range()) return expression;
  const LatticeTraits& lattice = traits(found.lattice);
  if (expression.is_constant(0) || expression.is_constant(lattice.top))
    return Expression::constant(*own, (expression.value != 0) != lattice.is_dual ? 1 : 0);
  return Expression::apply_in(found.lattice, Operation::kExact, *own, {std::move(expression)});
}

Expression Typing::to_element(Expression expression, Type wanted) const {
  const Type found = expression.type;
  const LatticeTraits& lattice = traits(wanted.lattice);
  const auto by = [&](Operation operation, Expression operand) {
    return apply({operation, wanted, 0, wanted.lattice}, {std::move(operand)});
  };
  if (found.is(Type::Kind::kTruth) && is_two_valued(wanted))
    return retyped(
        lattice.is_dual ? apply({Operation::kNot}, {std::move(expression)}) : std::move(expression), wanted);
  if (found.is(Type::Kind::kMember) && found.sort == lattice.sort)
    return by(Operation::kEmbed, std::move(expression));
  if (lattice.numbers == Numbers::kChain)
    return by(Operation::kAdmit, convert(std::move(expression), Type::integer()));
  const std::optional<Type> range = range_type(wanted);
  const std::optional<Type> own = range_type(found);
  if (!range || (!own && !found.is(Type::Kind::kInteger) && !has_numbers(found))) refuse_type(found, wanted);
  return by(Operation::kAdmit, to_range(std::move(expression), own.value_or(*range)));
}

Expression Typing::convert(Expression expression, Type wanted) const {
  using enum Type::Kind;
  const Type found = expression.type;
  if (found == wanted) return expression;
  if (wanted.is(kElement)) return to_element(std::move(expression), wanted);
  if (wanted.is_range()) return to_range(std::move(expression), wanted);
  if (wanted.is(kTruth) && is_two_valued(found)) {
    Expression stored = retyped(std::move(expression), wanted);
    return traits(found.lattice).is_dual ? apply({Operation::kNot}, {std::move(stored)}) : stored;
  }
  const auto is_closed = [&](Type type) {
    return type.sort == glue::kIntegerSort || !definition_.sort_at(type.sort).is_open();
  };
  if (has_numbers(found) && wanted.is(kInteger))
    return apply({Operation::kNumberOf, Type::integer(), found.sort}, {std::move(expression)});
  if (found.is(kInteger) && has_numbers(wanted))
    return apply({Operation::kMemberOf, wanted, wanted.sort}, {std::move(expression)});
  if (has_numbers(found) && has_numbers(wanted) && (is_closed(found) || is_closed(wanted)))
    return convert(convert(std::move(expression), Type::integer()), wanted);
  refuse_type(found, wanted);
}

Head Typing::bound_in(int lattice, bool is_join, const std::vector<Expression>& operands) const {
  const Type element = Type::element(lattice);
  const bool is_upwards = is_join != traits(lattice).is_dual;
  if (traits(lattice).numbers == Numbers::kChain)
    return {is_upwards ? Operation::kMaximum : Operation::kMinimum, Type::integer(lattice)};
  const bool are_elements = std::all_of(operands.begin(), operands.end(), [&](const Expression& operand) {
    return operand.type == element || operand.type == Type::member(traits(lattice).sort);
  });
  const std::optional<Type> range = range_type(element);
  if (range && !are_elements) return {is_upwards ? Operation::kJoin : Operation::kMeet, *range};
  return {is_join ? Operation::kJoin : Operation::kMeet, element, 0, lattice};
}

Type Typing::common_type(const Expression& left, const Expression& right) const {
  using enum Type::Kind;
  if (left.type == right.type) return left.type;
  for (const auto& [own, other] : {std::pair(left.type, right.type), std::pair(right.type, left.type)}) {
    const bool embeds = own.is(kElement) && other == Type::member(traits(own.lattice).sort);
    if (const std::optional<Type> range = range_type(own); range && !embeds) return *range;
    if (own.is(kElement)) return own;
  }
  if (left.type.is(kMember) && right.type.is(kMember)) convert(right, left.type);
  return Type::integer();
}

// A member that may be a name compares with a number by its rank.
Expression Typing::comparable(Expression side, Type type) const {
  if (type.is(Type::Kind::kInteger) && side.type.is(Type::Kind::kMember)) {
    const Head rank = {Operation::kRankOf, type, side.type.sort};
    const Sort& sort = definition_.sort_at(rank.value);
    if (sort.is_open() || (sort.has_a_number() && !sort.is_numeric())) return apply(rank, {std::move(side)});
  }
  return convert(std::move(side), type);
}

Expression Typing::compare(NodeKind kind, Expression left, Expression right) const {
  const Type type = common_type(left, right);
  left = comparable(std::move(left), type);
  right = comparable(std::move(right), type);
  const auto test = [&](Operation operation, const Expression& first, const Expression& second) {
    return apply({operation, Type::truth(), 0, type.is(Type::Kind::kElement) ? type.lattice : kNoLattice},
                 {first, second});
  };
  if (type.is_range()) {
    if (kind == NodeKind::kAtMost) return test(Operation::kWithin, left, right);
    Expression reverse = test(Operation::kWithin, right, left);
    return Expression::test(Operation::kAnd, {test(Operation::kWithin, left, right),
                                              kind == NodeKind::kEqual ? reverse : negated(reverse)});
  }
  if (kind == NodeKind::kEqual) return test(Operation::kEqual, left, right);
  if (type.is(Type::Kind::kElement)) {
    // Comparisons on dual(L) are those of L.
    if (traits(type.lattice).is_dual) std::swap(left, right);
    return test(kind == NodeKind::kLess ? Operation::kStrictlyBelow : Operation::kBelow, left, right);
  }
  if (type.is(Type::Kind::kMember)) {
    for (Expression* side : {&left, &right})
      *side = apply({Operation::kRankOf, Type::integer(), type.sort}, {*side});
  }
  return test(kind == NodeKind::kLess ? Operation::kLess : Operation::kAtMost, left, right);
}

}  // namespace munu::generator
