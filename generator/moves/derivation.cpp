#include "generator/moves/derivation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "generator/moves/consistency.hpp"
#include "generator/moves/tabulation.hpp"
#include "runtime/data/spelling.hpp"
#include "runtime/lattices/order.hpp"

namespace munu::generator {
namespace {

constexpr std::uint64_t kAlwaysTabulated = 4096;
constexpr std::uint64_t kDerivationWork = 300'000'000;
constexpr std::uint64_t kWorkOfAnAttempt = 20'000;
constexpr std::size_t kMaxPieces = 2000;

Expression arithmetic(Operation operation, Expression left, Expression right) {
  if (operation != Operation::kMultiply && operation != Operation::kDivide &&
      right == Expression::constant(right.type, 0))
    return left;
  return Expression::apply(operation, Type::integer(), {std::move(left), std::move(right)});
}

Expression number(Integer value) {
  return Expression::constant(Type::integer(), static_cast<std::int64_t>(value));
}

void gather_leaves(const Expression& expression, Operation kind, std::vector<unsigned>& found) {
  const auto place = static_cast<unsigned>(expression.value);
  if (expression.is(kind) && std::find(found.begin(), found.end(), place) == found.end())
    found.push_back(place);
  for (const Expression& operand : expression.operands) gather_leaves(operand, kind, found);
}

class Deriver {
 public:
  Deriver(const Definition& definition, const Operator& op)
      : definition_(definition),
        op_(op),
        scalar_(definition.scalar(op)),
        evaluator_(definition),
        is_distributive_(scalar_.is_distributive()) {
    for (const Parameter& parameter : op.parameters) {
      // An open sort cannot be enumerated, which counts as being too large.
      const bool is_open = !parameter.is_value() && definition.sort_at(parameter.sort).is_open();
      const Value top = parameter.is_value() ? scalar_.top()
                        : is_open            ? Value{kMaxTuples}
                                             : definition.sort_at(parameter.sort).size() - 1;
      axes_.push_back({static_cast<unsigned>(axes_.size()), top, 0});
    }
    evaluator_.frame.arguments.assign(op.parameters.size() + kMaxPieces, 0);
    evaluator_.budget = kDerivationWork;
  }

  // Nothing if the meaning is too large.
  std::optional<std::vector<Piece>> derive(const Expression& meaning) {
    if (add_piece(meaning, true)) return std::move(pieces_);
    if (const auto* fault = std::get_if<NotMonotone>(&fault_))
      refuse_not_monotone(definition_, op_, fault->lower, fault->upper);
    if (const auto* fault = std::get_if<NoValue>(&fault_)) {
      definition_.refuse(op_.meaning_offset, fmt::format("this meaning {} for {}", fault->reason,
                                                         call_spelling(definition_, op_, fault->arguments)));
    }
    return std::nullopt;
  }

  Tabulation tabulate_whole(const Expression& meaning) {
    Domain domain;
    for (const Axis& axis : axes_)
      (op_.parameters[axis.argument].is_value() ? domain.arguments : domain.data).push_back(axis);
    return tabulate(scalar_, evaluator_, meaning, domain, true);
  }

 private:
  static bool is_data(const Expression& expression) {
    return !expression.contains(Operation::kArgument) && !expression.contains(Operation::kTable);
  }

  Domain domain_of(const Expression& expression) const {
    Domain domain;
    for (const Operation kind : {Operation::kDatum, Operation::kArgument}) {
      std::vector<unsigned> places;
      gather_leaves(expression, kind, places);
      for (const unsigned place : places)
        (kind == Operation::kDatum ? domain.data : domain.arguments).push_back(axes_[place]);
    }
    return domain;
  }

  void roll_back(std::size_t count) {
    pieces_.resize(count);
    axes_.resize(op_.parameters.size() + count);
  }

  bool push(Piece piece, Integer lowest) {
    if (pieces_.size() == kMaxPieces) return false;
    axes_.push_back({static_cast<unsigned>(axes_.size()), piece.top, lowest});
    pieces_.push_back(std::move(piece));
    return true;
  }

  // Adds the expression as the last piece. After a failure, fault_ is that of the whole expression.
  bool add_piece(const Expression& expression, bool is_result) {
    fault_ = TooLarge();
    if ((evaluator_.work += kWorkOfAnAttempt) > evaluator_.budget) return false;
    if (add_formula(expression, is_result, false)) return true;
    const Domain domain = domain_of(expression);
    if (domain.size() <= kAlwaysTabulated || (domain.arguments.size() <= 2 && domain.size() <= kMaxTuples))
      return add_table(expression, is_result);
    const std::size_t count = pieces_.size();
    if (add_formula(expression, is_result, true)) return true;
    roll_back(count);
    const Expression over_pieces = cut_operands(halved(expression));
    if (pieces_.size() > count && add_table(over_pieces, is_result)) return true;
    roll_back(count);
    return add_table(expression, is_result);
  }

  bool add_formula(const Expression& expression, bool is_result, bool may_cut) {
    const bool has_own_range = !is_result && definition_.value_type(op_) == Type::integer();
    if (has_own_range && expression.contains(Operation::kDatum)) return false;
    // The range is that between the least and the greatest arguments, if a formula shows the piece monotone.
    const std::optional<std::pair<Integer, Integer>> range =
        has_own_range ? range_of(expression) : std::pair<Integer, Integer>(0, scalar_.top());
    if (!range) return false;
    // A sum is cheap only as a piece with its own range, so even a whole result gets one.
    const bool is_whole = !is_result || !expression.is(Operation::kAdd);
    std::optional<MoveFormula> formula =
        reaches(arithmetic(Operation::kAdd, definition_.asked_value(op_), number(range->first)), expression,
                may_cut, is_whole);
    if (!formula) return false;
    return push({static_cast<Value>(std::max<Integer>(range->second - range->first, 1)),
                 {{{}, std::move(*formula), op_.meaning_offset}},
                 nullptr,
                 {},
                 {}},
                range->first);
  }

  std::optional<std::pair<Integer, Integer>> range_of(const Expression& expression) {
    const auto at = [&](Value value) {
      std::fill_n(evaluator_.frame.arguments.begin(), op_.parameters.size(), value);
      return saturated(evaluator_.evaluate(expression));
    };
    try {
      const std::pair<Integer, Integer> range(at(0), at(scalar_.top()));
      const bool fits = range.first >= -kMaxTabledTop && range.second <= kMaxTabledTop &&
                        range.second - range.first <= kMaxTabledTop;
      return fits && range.first <= range.second ? std::optional(range) : std::nullopt;
    } catch (const Undefined&) {
      return std::nullopt;
    }
  }

  // The formula for `level <= expression`, where `level` is a basis element or a number.
  std::optional<MoveFormula> reaches(const Expression& level, const Expression& expression, bool may_cut,
                                     bool is_whole = false) {
    const std::vector<Expression>& operands = expression.operands;
    if (is_data(expression)) {
      return MoveFormula::test(Expression::apply_in(
          definition_.lattice_at(op_.result).element,
          scalar_.is_chain() ? Operation::kAtMost : Operation::kBelow, Type::truth(), {level, expression}));
    }
    const auto is_factor = [&](std::size_t side) {
      return operands[side].is(Operation::kConstant) && operands[side].value > 0;
    };
    switch (expression.operation) {
      case Operation::kArgument: return MoveFormula::atom(level, static_cast<unsigned>(expression.value));
      case Operation::kMeet:
      case Operation::kMinimum:
      case Operation::kAnd: return reaches_operands(level, operands, false, may_cut);
      case Operation::kJoin:
      case Operation::kMaximum:
      case Operation::kOr:
        if (is_distributive_) return reaches_operands(level, operands, true, may_cut);
        break;
      case Operation::kAdd:
        for (const std::size_t side : {0U, 1U}) {
          if (is_data(operands[side]))
            return reaches(arithmetic(Operation::kSubtract, level, operands[side]), operands[1 - side],
                           may_cut);
        }
        break;
      case Operation::kSubtract:
        if (is_data(operands[1]))
          return reaches(arithmetic(Operation::kAdd, level, operands[1]), operands[0], may_cut);
        break;
      case Operation::kMultiply:
        for (const std::size_t side : {0U, 1U}) {
          if (!is_factor(side)) continue;
          const Expression rounded_up = arithmetic(Operation::kAdd, level, number(operands[side].value - 1));
          return reaches(arithmetic(Operation::kDivide, rounded_up, operands[side]), operands[1 - side],
                         may_cut);
        }
        break;
      case Operation::kDivide:
        if (is_factor(1))
          return reaches(arithmetic(Operation::kMultiply, level, operands[1]), operands[0], may_cut);
        break;
      case Operation::kIf:
        if (is_data(operands[0])) return reaches_branch(level, operands, may_cut);
        break;
      default: break;
    }
    if (is_whole || !may_cut || !add_piece(expression, false)) return std::nullopt;
    return MoveFormula::atom(arithmetic(Operation::kSubtract, level, number(axes_.back().lowest)),
                             axes_.back().argument);
  }

  std::optional<MoveFormula> reaches_operands(const Expression& level,
                                              const std::vector<Expression>& operands, bool is_any,
                                              bool may_cut) {
    MoveFormula result = MoveFormula::combine(is_any, {});
    for (const Expression& operand : operands) {
      std::optional<MoveFormula> part = reaches(level, operand, may_cut);
      if (!part) return std::nullopt;
      result.operands.push_back(std::move(*part));
    }
    return result;
  }

  std::optional<MoveFormula> reaches_branch(const Expression& level, const std::vector<Expression>& operands,
                                            bool may_cut) {
    MoveFormula result = MoveFormula::combine(true, {});
    for (const std::size_t branch : {1U, 2U}) {
      std::optional<MoveFormula> part = reaches(level, operands[branch], may_cut);
      if (!part) return std::nullopt;
      Expression taken =
          branch == 1 ? operands[0] : Expression::apply(Operation::kNot, Type::truth(), {operands[0]});
      result.operands.push_back(MoveFormula::combine(true, {std::move(*part)}));
      result.operands.back().steps.push_back({Step::Kind::kFilter, 0, {std::move(taken)}, {}});
    }
    return result;
  }

  // A join of many operands as a join of two.
  static Expression halved(const Expression& expression) {
    const std::vector<Expression>& operands = expression.operands;
    if (!expression.is(Operation::kJoin) || operands.size() <= 2) return expression;
    const auto middle = operands.begin() + static_cast<std::ptrdiff_t>(operands.size() / 2);
    const auto part = [&](std::vector<Expression> some) {
      return some.size() == 1 ? some[0] : Expression{expression, std::move(some)};
    };
    return part({part({operands.begin(), middle}), part({middle, operands.end()})});
  }

  // Replaces the largest monotone subexpressions by pieces.
  Expression cut_operands(Expression expression) {
    if (expression.is(Operation::kTable)) return expression;
    for (Expression& operand : expression.operands) {
      if (is_data(operand) || operand.is(Operation::kArgument)) continue;
      const bool is_value = operand.type == definition_.value_type(op_);
      operand = is_value && add_piece(operand, false)
                    ? Expression::leaf(Operation::kArgument, operand.type, axes_.back().argument)
                    : cut_operands(operand);
    }
    return expression;
  }

  bool add_table(const Expression& expression, bool is_result) {
    const Domain domain = domain_of(expression);
    const bool is_plain = expression.operands.size() == 2 && domain.arguments.size() == 2 &&
                          expression.operands[0].is(Operation::kArgument) &&
                          expression.operands[1].is(Operation::kArgument);
    // On an order, all joins of two pieces or arguments have one table.
    const bool is_plain_join = is_plain && expression.is(Operation::kJoin);
    if (is_plain && expression.is(Operation::kAdd) && !is_result) {
      fault_ = tabulate_sum(domain.arguments[0], domain.arguments[1]);
    } else {
      fault_ = is_plain_join && plain_join_ ? *plain_join_
                                            : tabulate(scalar_, evaluator_, expression, domain, is_result);
    }
    const auto* const table = std::get_if<Tabulated>(&fault_);
    if (table == nullptr) return false;
    if (is_plain_join) plain_join_ = *table;
    Piece piece{table->top, {}, table->selections, {}, {}};
    for (const Axis& axis : domain.arguments) piece.arguments.push_back(axis.argument);
    for (const Axis& axis : domain.data) piece.data.push_back(axis.argument);
    return push(std::move(piece), table->lowest);
  }

  const Definition& definition_;
  const Operator& op_;
  const Lattice& scalar_;
  Evaluator evaluator_;
  bool is_distributive_;
  std::vector<Axis> axes_;  // of the parameters, and then of the pieces
  std::vector<Piece> pieces_;
  Tabulation fault_;
  std::optional<Tabulated> plain_join_;
};

}  // namespace

void refuse_too_large(const Definition& definition, const Operator& op) {
  const Expression meaning = op.meaning.value_or(Expression());
  std::vector<unsigned> data;
  gather_leaves(meaning, Operation::kDatum, data);
  for (const unsigned place : data) {
    const Parameter& parameter = op.parameters[place];
    if (!definition.sort_at(parameter.sort).is_open()) continue;
    definition.refuse(op.meaning_offset,
                      fmt::format("this meaning cannot be checked for every '{}', as {} has no listed "
                                  "members; use a sort that has, or write a 'move' clause",
                                  parameter.name, definition.sort_at(parameter.sort).name()));
  }
  throw LimitError(definition.source, op.meaning_offset,
                   fmt::format("the moves of '{}' are too many to derive: the limit is {} tuples of "
                               "arguments, and {} numbers in their table, for a part "
                               "that does not split and is not monotone by its form; write a 'move' clause",
                               op.name, kMaxTuples, kMaxTableNumbers));
}

bool has_one_lattice(const Definition& definition, const Operator& op) {
  const KeyedLattice& own = definition.lattice_at(op.result);
  return std::all_of(op.parameters.begin(), op.parameters.end(), [&](const Parameter& parameter) {
    const KeyedLattice& other = definition.lattice_at(parameter.lattice);
    return !parameter.is_value() ||
           (parameter.varies() && other.key_sorts == own.key_sorts && other.element == own.element);
  });
}

bool has_derivable_moves(const Definition& definition, const Operator& op) {
  const Lattice& scalar = definition.scalar(op);
  const bool is_plain =
      scalar.is_chain() ? !scalar.traits().is_dual : dynamic_cast<const Order*>(&scalar) != nullptr;
  const auto is_beyond = [&](const Expression& part) {
    const bool is_foreign = part.type.is(Type::Kind::kElement) && part.type != definition.element_type(op);
    return is_foreign || part.type.is_range() || part.is(Operation::kRead) || part.is(Operation::kVariable) ||
           part.is(Operation::kNamedMember) || part.is(Operation::kHolds) || part.is(Operation::kFold) ||
           part.is(Operation::kCall) || part.is(Operation::kAdmit);
  };
  return op.meaning && is_plain && scalar.top() <= kMaxTabledTop && has_one_lattice(definition, op) &&
         !op.meaning->any_part(is_beyond);
}

std::optional<std::vector<Piece>> derive_moves(const Definition& definition, const Operator& op) {
  return Deriver(definition, op).derive(op.meaning.value_or(Expression()));
}

void write_derived_selections(const Definition& definition, Output& output) {
  for (const Operator& op : definition.operators) {
    if (op.is_built_in) continue;
    const Lattice& scalar = definition.scalar(op);
    const bool needs_input = !has_derivable_moves(definition, op) ||
                             std::any_of(op.parameters.begin(), op.parameters.end(),
                                         [](const Parameter& parameter) { return !parameter.is_value(); });
    const Tabulation whole =
        op.meaning && !needs_input ? Deriver(definition, op).tabulate_whole(*op.meaning) : TooLarge();
    const auto* const table = std::get_if<Tabulated>(&whole);
    output << spell(op.name) << (definition.key_sorts(op).empty() || table == nullptr ? "" : ", at each key");
    output << (table != nullptr             ? "\n"
               : op.meaning && !needs_input ? ": too many to list\n"
                                            : ": shown by 'solve SYSTEM --show selections'\n");
    for (Value level = 0; table != nullptr && level < scalar.levels(); ++level) {
      const auto tuples = tuples_in_row(*table->selections, op.parameters.size(), scalar.at_level(level));
      output << "  " << scalar.spelling(scalar.at_level(level)) << (tuples.empty() ? ": none" : ":");
      for (const std::vector<Value>& tuple : tuples) {
        output << " (";
        for (const Value& value : tuple)
          output << (&value == tuple.data() ? "" : ", ") << scalar.spelling(value);
        output << ')';
      }
      output << '\n';
    }
  }
}

}  // namespace munu::generator
