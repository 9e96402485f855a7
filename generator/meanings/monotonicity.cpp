#include "generator/meanings/monotonicity.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "generator/meanings/enumeration.hpp"
#include "generator/meanings/planner.hpp"
#include "generator/meanings/rewriting.hpp"

namespace munu::generator {
namespace {

void add_to_audit(Definition& definition, Operator& op, const std::vector<Step>& conditions,
                  Expression check) {
  std::vector<Step> steps = plan_steps(definition, op, conditions, {}, free_variables(check));
  if (!op.audit.is(Operation::kAnd)) op.audit = Expression::test(Operation::kAnd, {});
  op.audit.operands.push_back(Expression::forall(std::move(steps), std::move(check)));
}

class Prover {
 public:
  Prover(Definition& definition, Operator& op)
      : definition_(definition),
        op_(op),
        enumerator_(definition, op, [this](const Expression& inner) { return prove(inner, true); }) {}

  std::optional<Expression> prove(const Expression& expression, bool rises) {
    if (op_.is_data(expression)) return expression;
    const std::size_t duties = duties_.size();
    const std::size_t depth = path_.size();
    std::optional<Expression> proven = by_form(expression, rises);
    path_.resize(depth);
    if (proven) return proven;
    duties_.resize(duties);
    proven = enumerator_.check(expression, rises);
    if (!proven) duties_.resize(duties);
    return proven;
  }

  // Trying all the data of a plain meaning shows more than an audit, which may refuse harmless ones.
  std::optional<Expression> prove_whole() {
    std::optional<Expression> proven = prove(op_.body, true);
    if (!proven || duties_.empty() || !op_.is_plain) return proven;
    std::optional<Expression> tried = enumerator_.check(op_.body, true);
    if (!tried) return proven;
    duties_.clear();
    return tried;
  }

  void write_audit() {
    for (Duty& duty : duties_) {
      if (duty.remark.empty()) {
        add_to_audit(definition_, op_, duty.path, std::move(duty.subject));
      } else {
        add_requirement(definition_, op_, duty.path, std::move(duty.subject), std::move(duty.remark));
      }
    }
  }

  std::string complaint() const {
    if (!enumerator_.counterexample().empty()) return "is not monotone: " + enumerator_.counterexample();
    return "is not monotone by its form, and has too many inputs to try: " + obstacle_;
  }

 private:
  // A number that must not be negative or, without a remark, a call of another audit.
  struct Duty {
    std::vector<Step> path;
    Expression subject;
    std::string remark;
  };
  using Proof = std::optional<Expression>;

  std::string spelt(const Expression& expression) const { return spelling_of(definition_, op_, expression); }
  Proof give_up(std::string obstacle) {
    obstacle_ = std::move(obstacle);
    return std::nullopt;
  }
  bool are_data(const std::vector<Expression>& all) const {
    return std::all_of(all.begin(), all.end(), [&](const Expression& each) { return op_.is_data(each); });
  }
  // Of a proven expression.
  Expression lowest(const Expression& expression, bool rises) const {
    // A bound need not know that a key may lie outside its sort.
    const auto at_any_key = [&](const Expression& node) {
      return op_.varies(node) ? Expression{static_cast<const Head&>(node)} : node;
    };
    return with_arguments_at(definition_, op_, rewritten(expression, at_any_key), !rises);
  }

  bool require(Expression number, const std::string& condition) {
    if (number.is(Operation::kConstant) && number.value < 0) give_up("it needs that " + condition);
    if (number.is(Operation::kConstant)) return number.value >= 0;
    duties_.push_back(
        {path_, std::move(number), fmt::format("'{}' is monotone only if {}", op_.name, condition)});
    return true;
  }

  Proof by_form(const Expression& expression, bool rises) {
    switch (expression.operation) {
      case Operation::kArgument:
      case Operation::kRead:
        if (!are_data(expression.operands))
          return give_up("the key of " + spelt(expression) + " is no datum");
        if (rises) return expression;
        return give_up(
            fmt::format("{} works against the result; mark '{}' as 'settled' if it is solved before",
                        spelt(expression), op_.parameters[static_cast<std::size_t>(expression.value)].name));
      case Operation::kEqual: return prove_equality(expression, rises);
      case Operation::kIf: return prove_choice(expression, rises);
      case Operation::kFold: return prove_fold(expression, rises);
      case Operation::kCall: return prove_call(expression, rises);
      case Operation::kMultiply:
      case Operation::kDivide:
        return expression.type.is_range() ? prove_operands(expression, rises)
                                          : prove_product(expression, rises);
      case Operation::kSpan:
        if (expression.operands.size() == 2) return prove_operands(expression, rises);
        [[fallthrough]];
      case Operation::kHolds:
      case Operation::kNumberOf:
      case Operation::kMemberOf:
      case Operation::kRankOf:
      case Operation::kEmbed:
      case Operation::kTable: return give_up("a lattice value is used as a datum");
      default: return prove_operands(expression, rises);
    }
  }

  Proof prove_operands(const Expression& expression, bool rises) {
    Expression result = {static_cast<const Head&>(expression), {}, expression.steps};
    for (const Expression& operand : expression.operands) {
      Proof part = prove(operand, rises != turns(definition_, expression, result.operands.size()));
      if (!part) return part;
      result.operands.push_back(std::move(*part));
      const bool is_connective = expression.is(Operation::kAnd) || expression.is(Operation::kOr);
      if (is_connective && op_.is_data(operand))
        path_.push_back(filter(expression.is(Operation::kAnd) ? operand : negated(operand)));
    }
    return result;
  }

  Proof prove_fold(const Expression& fold, bool rises) {
    for (const Step& step : fold.steps) {
      if (!are_data(step.operands)) return give_up("a lattice value is used as a datum after 'where'");
      const bool scans_argument =
          step.kind == Step::Kind::kScan &&
          op_.parameters[op_.scans[static_cast<std::size_t>(step.index)].parameter].varies();
      if (!scans_argument) path_.push_back(step);
    }
    return prove_operands(fold, rises);
  }

  Proof prove_call(const Expression& call, bool rises) {
    const Function& callee = definition_.function_at(call.value);
    Expression audit = Expression::apply(Operation::kAuditCall, Type::truth(), {}, call.value);
    for (const Parameter& parameter : callee.parameters) {
      const Expression& operand = call.operands[audit.operands.size()];
      if (!parameter.varies() && !op_.is_data(operand))
        return give_up(
            fmt::format("'{}' of '{}' must be known before any fixpoint", parameter.name, callee.name));
      audit.operands.push_back(parameter.varies() ? Expression::number(0) : operand);
    }
    if (callee.needs_audit()) duties_.push_back({path_, std::move(audit), ""});
    return prove_operands(call, rises);
  }

  // Each factor that has a varying partner must keep its sign.
  Proof prove_product(const Expression& product, bool rises) {
    Proof result = prove_operands(product, rises);
    for (std::size_t side = 0; result && side < 2; ++side) {
      const Expression& factor = result->operands[side];
      const bool is_divisor = product.is(Operation::kDivide) && side == 1;
      const bool has_own_sign =
          factor.is(Operation::kConstant) && (is_divisor || product.is(Operation::kMultiply));
      if (has_own_sign || (op_.is_data(product.operands[1 - side]) && !is_divisor)) continue;
      Expression least = lowest(factor, rises != turns(definition_, product, side));
      if (is_divisor && !op_.is_data(factor) && least.is_constant(0)) return give_up("it may divide by zero");
      if (!require(std::move(least), spelt(factor) + " is not negative")) return std::nullopt;
    }
    return result;
  }

  // Being equal to an extreme is being at least, or at most, that.
  Proof prove_equality(const Expression& equality, bool rises) {
    for (const std::size_t side : {0U, 1U}) {
      const Expression& constant = equality.operands[1 - side];
      for (const bool subject_rises : {true, false}) {
        const Proof subject =
            constant.is(Operation::kConstant) ? prove(equality.operands[side], subject_rises) : Proof();
        const bool is_highest = subject_rises == rises;
        if (!subject || !lowest(*subject, subject_rises != is_highest).is_constant(constant.value)) continue;
        return Expression::apply_in(
            equality.lattice, equality.lattice == kNoLattice ? Operation::kAtMost : Operation::kBelow,
            equality.type, {is_highest ? constant : *subject, is_highest ? *subject : constant});
      }
    }
    return give_up("an equality does not stay true as the values in it grow");
  }

  Proof prove_choice(const Expression& choice, bool rises) {
    const Expression& condition = choice.operands[0];
    const bool is_on_data = op_.is_data(condition);
    Expression result = {static_cast<const Head&>(choice), {condition}};
    for (const std::size_t branch : {1U, 2U}) {
      if (is_on_data) path_.push_back(filter(branch == 1 ? condition : negated(condition)));
      Proof part = prove(choice.operands[branch], rises);
      if (is_on_data) path_.pop_back();
      if (!part) return part;
      result.operands.push_back(std::move(*part));
    }
    if (is_on_data) return result;
    for (const std::size_t higher : {1U, 2U}) {
      const std::size_t duties = duties_.size();
      Proof proven =
          is_above(result.operands[higher], result.operands[3 - higher], rises)
              ? prove(condition, rises == (higher == 1))
              : give_up("after a condition on lattice values, 'then' must be top or 'else' bottom");
      if (proven) {
        result.operands[0] = std::move(*proven);
        result.value = higher == 1 ? 1 : -1;
        return result;
      }
      duties_.resize(duties);
    }
    return std::nullopt;
  }

  bool is_above(const Expression& upper, const Expression& lower, bool rises) {
    if (is_extreme(definition_, upper, true) || is_extreme(definition_, lower, false)) return true;
    const auto has = [](const Expression& bound, const Expression& operand) {
      return std::count(bound.operands.begin(), bound.operands.end(), operand) > 0;
    };
    if ((is_meet(lower) && has(lower, upper)) || (is_join(upper) && has(upper, lower))) return true;
    const Type type = upper.type;
    if (type.is_range() || is_extreme(definition_, upper, false) || is_extreme(definition_, lower, true))
      return false;
    const Expression least = lowest(upper, rises);
    const Expression most = lowest(lower, !rises);
    if (least.is(Operation::kConstant) && most.is(Operation::kConstant))
      return definition_.below(type, just(most.value), just(least.value));
    if (!type.is(Type::Kind::kInteger)) return false;
    if (most.is_constant(0)) return require(least, spelt(upper) + " is not negative");
    return require(Expression::apply(Operation::kSubtract, type, {least, most}),
                   fmt::format("{} less {} is not negative", spelt(upper), spelt(lower)));
  }

  Definition& definition_;
  Operator& op_;
  Enumerator enumerator_;
  std::vector<Step> path_;  // under which the present part counts
  std::vector<Duty> duties_;
  std::string obstacle_;
};

}  // namespace

std::optional<std::string> prove_monotone(Definition& definition, Operator& op) {
  Prover prover(definition, op);
  std::optional<Expression> proven = prover.prove_whole();
  if (!proven) return prover.complaint();
  op.body = std::move(*proven);
  prover.write_audit();
  return std::nullopt;
}

void add_requirement(Definition& definition, Operator& op, const std::vector<Step>& conditions,
                     Expression number, std::string remark) {
  definition.remarks.push_back(std::move(remark));
  const auto place = static_cast<std::int64_t>(definition.remarks.size() - 1);
  add_to_audit(definition, op, conditions,
               Expression::apply(Operation::kRequire, Type::truth(), {std::move(number)}, place));
}

}  // namespace munu::generator
