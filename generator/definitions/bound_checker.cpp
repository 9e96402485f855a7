// Joins and meets of operands, and the aggregates: `join`, `meet`, `sum`, `exists` and `forall` over matches.
#include <fmt/format.h>

#include <algorithm>

#include "generator/definitions/quantifier_checker.hpp"
#include "generator/meanings/rewriting.hpp"

namespace munu::generator {
namespace {

struct Folding {
  Head combiner;
  Expression start;
  Expression without_match;
};

// Conditions on lattice values move from the steps into the body, where the analyses see them.
Expression fold_of(const Operator& op, const Folding& folding, Matches& matches,
                   std::vector<Expression>& bodies) {
  const Head& combiner = folding.combiner;
  Expression body = matches.alternatives.empty() ? std::move(bodies[matches.body]) : Expression{combiner};
  for (Matches& alternative : matches.alternatives)
    body.operands.push_back(fold_of(op, folding, alternative, bodies));
  std::vector<Step> steps;
  for (Step& step : matches.steps) {
    if (step.kind != Step::Kind::kFilter || op.is_data(step.operands[0])) {
      steps.push_back(std::move(step));
    } else {
      body = Expression::apply(Operation::kIf, combiner.type,
                               {std::move(step.operands[0]), std::move(body), folding.without_match});
    }
  }
  return Expression::fold(combiner, folding.start, std::move(steps), std::move(body));
}

bool lies_on(const Expression& number, int chain) {
  const bool is_element = number.is_read() || number.is(Operation::kExact) || number.is(Operation::kPart) ||
                          number.is(Operation::kCall);
  return is_element && number.type.lattice == chain;
}

}  // namespace

// kNoLattice for conditions.
int ExpressionChecker::lattice_of_bound(const std::vector<Expression>& operands, Hint hint) const {
  if (hint.is_firm) return hint.home();
  if (first_home(operands) != kNoLattice) return first_home(operands);
  if (operands[0].type.is(Type::Kind::kTruth)) return kNoLattice;
  return hint.home() != kNoLattice ? hint.home() : own_lattice();
}

// Numbers that do not enter a lattice at once have their maximum for a join.
Head ExpressionChecker::head_of_bound(const Node& place, bool is_join,
                                      const std::vector<Expression>& operands, Hint hint) const {
  const int lattice = lattice_of_bound(operands, hint);
  if (lattice == kNoLattice) return {is_join ? Operation::kOr : Operation::kAnd};
  const LatticeTraits& traits = definition.element_at(lattice).traits();
  const auto is_number = [&](const Expression& operand) {
    return operand.type.is(Type::Kind::kInteger) ||
           (at(place).has_numbers(operand.type) && operand.type.sort != traits.sort);
  };
  if (hint.is_firm || !std::all_of(operands.begin(), operands.end(), is_number))
    return at(place).bound_in(lattice, is_join, operands);
  const bool is_chain = traits.numbers == Numbers::kChain;
  if (lattice == hint.home() && traits.numbers != Numbers::kNone && (traits.is_dual || !is_chain)) {
    warn(definition.source, place.offset,
         fmt::format("this '{0}' is the {1} of its numbers; the {0} of {2} applies only to a whole result, "
                     "argument or part",
                     is_join ? "join" : "meet", is_join ? "maximum" : "minimum", traits.description));
  }
  return {is_join ? Operation::kMaximum : Operation::kMinimum,
          Type::integer(is_chain ? lattice : kNoLattice)};
}

Expression ExpressionChecker::infer_bound(bool is_join, const Node& operands, Hint hint) {
  if (context_ == Context::kConstant)
    refuse(operands, "a constant is a number; 'min' and 'max' compare numbers");
  std::vector<Expression> checked =
      infer_all(operands.children, hint.home() != kNoLattice ? hint : Hint{definition.value_type(op)});
  const Head head = head_of_bound(operands, is_join, checked, hint);
  for (std::size_t place = 0; place < checked.size(); ++place)
    checked[place] = at(operands[place]).convert(std::move(checked[place]), head.type);
  return at(operands).apply(head, std::move(checked));
}

// What a fold gives where nothing matches.
Expression ExpressionChecker::unit_of(const Head& combiner) const {
  const int lattice = combiner.type.lattice;
  if (combiner.type.is(Type::Kind::kTruth)) return Expression::truth(combiner.is(Operation::kAnd));
  if (combiner.is(Operation::kMinimum))
    return Expression::constant(combiner.type,
                                lattice == kNoLattice ? INT64_MAX : definition.element_at(lattice).top());
  if (combiner.type.is(Type::Kind::kInteger)) return Expression::constant(combiner.type, 0);
  return Expression::constant(combiner.type, is_join(combiner) ? 0
                                             : combiner.type.is_range()
                                                 ? 1
                                                 : definition.element_at(lattice).top());
}

Expression ExpressionChecker::infer_aggregate(const Node& node, Hint hint) {
  const bool is_sum = node.kind == NodeKind::kSum;
  const bool is_logical = node.kind == NodeKind::kExists || node.kind == NodeKind::kForall;
  const bool is_join = node.kind == NodeKind::kExists || node.kind == NodeKind::kJoinOver;
  if (is_sum) hint = {hint.type == Type::integer() ? hint.type : Type::integer()};
  if (is_logical) hint = {Type::truth()};
  std::vector<Expression> bodies;
  Matches matches = check_quantifier(*this, node, [&] {
    bodies.push_back(infer(node[1], hint));
    return bodies.size() - 1;
  });
  const Head head = is_sum       ? Head{Operation::kAdd, Type::integer(first_home(bodies))}
                    : is_logical ? Head{is_join ? Operation::kOr : Operation::kAnd}
                                 : head_of_bound(node, is_join, bodies, hint);
  for (Expression& body : bodies) body = at(node[1]).convert(std::move(body), head.type);
  const Expression unit = unit_of(head);
  // The ends of a chain are no neutral start for numbers that may lie beyond them.
  const auto is_within = [&](const Expression& body) { return lies_on(body, head.type.lattice); };
  if (is_sum || hint.is_firm || !head.type.is(Type::Kind::kInteger) ||
      std::all_of(bodies.begin(), bodies.end(), is_within))
    return fold_of(op, {head, unit, unit}, matches, bodies);
  const Expression infinity = Expression::leaf(Operation::kInfinity, head.type, is_join ? -1 : 1);
  return Expression::apply(Operation::kFiniteOr, head.type,
                           {fold_of(op, {head, infinity, unit}, matches, bodies), unit});
}

}  // namespace munu::generator
