#include "generator/moves/clauses.hpp"

#include <algorithm>

#include "generator/meanings/rewriting.hpp"
#include "runtime/lattices/order.hpp"

namespace munu::generator {
namespace {

std::optional<MoveFormula> formula_of(const Definition& definition, const Operator& op,
                                      const Expression& part) {
  const Lattice& scalar = definition.scalar(op);
  const Expression asked = definition.asked_value(op);
  if (part.is_read()) return MoveFormula::atom(asked, static_cast<unsigned>(part.value));
  if (op.is_data(part) && !part.contains(Operation::kTable)) {
    if (scalar.traits().bits == 1) return MoveFormula::test(part);
    return MoveFormula::test(Expression::apply_in(definition.lattice_at(op.result).element, Operation::kBelow,
                                                  Type::truth(), {asked, part}));
  }
  const bool is_distributive_join =
      is_join(part) && scalar.traits().is_fixed && scalar.has_listable_basis() && scalar.is_distributive();
  if (!is_meet(part) && !is_distributive_join) return std::nullopt;
  MoveFormula whole = MoveFormula::combine(is_distributive_join, {});
  for (const Expression& operand : part.operands) {
    std::optional<MoveFormula> formula = formula_of(definition, op, operand);
    if (!formula) return std::nullopt;
    whole.operands.push_back(std::move(*formula));
  }
  return whole;
}

}  // namespace

bool has_one_lattice(const Definition& definition, const Operator& op) {
  const KeyedLattice& own = definition.lattice_at(op.result);
  return std::all_of(op.parameters.begin(), op.parameters.end(), [&](const Parameter& parameter) {
    const KeyedLattice& other = definition.lattice_at(parameter.lattice);
    return !parameter.is_value() ||
           (parameter.varies() && other.key_sorts == own.key_sorts && other.element == own.element);
  });
}

bool has_plain_meaning(const Definition& definition, const Operator& op) {
  const Lattice& scalar = definition.scalar(op);
  const bool is_chain_or_order =
      scalar.is_chain() ? !scalar.traits().is_dual : dynamic_cast<const Order*>(&scalar) != nullptr;
  const auto is_beyond = [&](const Expression& part) {
    const bool is_foreign = part.type.is(Type::Kind::kElement) && part.type != definition.element_type(op);
    return is_foreign || part.type.is_range() || part.is(Operation::kRead) || part.is(Operation::kVariable) ||
           part.is(Operation::kNamedMember) || part.is(Operation::kHolds) || part.is(Operation::kFold) ||
           part.is(Operation::kCall) || part.is(Operation::kAdmit);
  };
  return op.meaning && is_chain_or_order && has_one_lattice(definition, op) &&
         !op.meaning->any_part(is_beyond);
}

std::vector<Clause> clauses_of_polynomial(const Definition& definition, const Operator& op) {
  std::optional<MoveFormula> formula = formula_of(definition, op, op.body);
  if (!formula) return {};
  return {{{}, std::move(*formula), op.meaning_offset}};
}

Expression with_reads_merged(Expression part) {
  Expression merged = Expression::apply(Operation::kChecked, part.type, {}, 1);
  std::size_t reads = 0;
  Expression over_slots = rewritten(part, [&](Expression node) {
    if (!node.is_read()) return node;
    ++reads;
    const auto is_same = [&](const Expression& other) { return other.value == node.value; };
    const auto slot =
        std::find_if(merged.operands.begin(), merged.operands.end(), is_same) - merged.operands.begin();
    if (slot == std::ssize(merged.operands)) merged.operands.push_back(node);
    return Expression::leaf(Operation::kSlot, node.type, slot);
  });
  if (reads == merged.operands.size()) return part;
  const bool is_arithmetic = part.is(Operation::kAdd) || part.is(Operation::kSubtract) ||
                             part.is(Operation::kMultiply) || part.is(Operation::kDivide);
  if (is_arithmetic && merged.operands.size() <= 2 && !part.contains(Operation::kChecked)) {
    merged.body = std::make_shared<const Expression>(std::move(over_slots));
    return merged;
  }
  for (Expression& operand : part.operands) operand = with_reads_merged(std::move(operand));
  return part;
}

}  // namespace munu::generator
