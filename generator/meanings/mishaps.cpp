#include "generator/meanings/mishaps.hpp"

#include <algorithm>
#include <span>

#include "generator/meanings/planner.hpp"
#include "generator/meanings/rewriting.hpp"

namespace munu::generator {
namespace {

void add_conjuncts(const Expression& test, Conditions& conditions) {
  if (!test.is(Operation::kAnd)) return conditions.push_back(filter(retyped(test, Type::truth())));
  for (const Expression& operand : test.operands) add_conjuncts(operand, conditions);
}

Conditions with_test(Conditions conditions, const Expression& test) {
  add_conjuncts(test, conditions);
  return conditions;
}

void substitute(std::span<Expression> expressions, int variable, const Expression& value) {
  for (Expression& expression : expressions) {
    expression = rewritten(std::move(expression), [&](Expression node) {
      if (node.is(Operation::kVariable) && node.value == variable) node = value;
      return node;
    });
  }
}

// A part that was shown monotone by trying it, as it was before.
Expression unchecked(Expression part) {
  if (!part.is(Operation::kChecked)) return part;
  return rewritten(*part.body, [&](Expression node) {
    return node.is(Operation::kSlot) ? retyped(part.operands[static_cast<std::size_t>(node.value)], node.type)
                                     : std::move(node);
  });
}

// The test that `share`, a part of a fold's body, adds something.
Expression adds_to(const Expression& fold, const Expression& share) {
  const std::vector<Expression>& operands = share.operands;
  if (fold.combine == Operation::kOr) return share;
  if (fold.combine == Operation::kAnd) return negated(share);
  if (share.is(Operation::kIf) &&
      (operands[2] == fold.operands[0] || fold.operands[0].is(Operation::kInfinity)))
    return Expression::test(Operation::kAnd, {operands[0], adds_to(fold, operands[1])});
  if (share.is(Operation::kFold) && share.combine == fold.combine)
    return Expression::exists(share.steps, adds_to(share, operands[1]));
  if (!share.is(fold.combine)) return Expression::truth(true);
  Expression any = Expression::test(Operation::kOr, {});
  for (const Expression& operand : operands) any.operands.push_back(adds_to(fold, operand));
  return any;
}

// The conditions of a fold's matches that need neither one of its steps nor what that step binds.
Conditions other_conditions(const Expression& fold, const Step& left_out) {
  std::vector<int> unknown;
  const auto is_unknown = [&](const Expression& operand) {
    return std::any_of(unknown.begin(), unknown.end(), [&](int each) { return operand.mentions(each); });
  };
  Conditions others;
  for (const Step& step : with_test(fold.steps, adds_to(fold, fold.operands[1]))) {
    if (step == left_out || std::any_of(step.operands.begin(), step.operands.end(), is_unknown)) {
      unknown.insert(unknown.end(), step.variables.begin(), step.variables.end());
    } else {
      others.push_back(step);
    }
  }
  return others;
}

class MishapLister {
 public:
  MishapLister(Definition& definition, Operator& op) : definition_(definition), op_(op) {}

  void walk(const Expression& part, const Conditions& conditions) {
    if (!may_go_wrong(part)) return;
    if (part.is(Operation::kFold)) return walk_fold(with_keys_in_place(part), conditions);
    // A key that must differ from a missing one loses nothing.
    const Expression& own = part.is(Operation::kNot) ? part.operands[0] : part;
    if (&own != &part && equated_key(own)) return walk_operands(own, conditions);
    // Only the result of the case that matches counts.
    if (!part.is(Operation::kTable)) walk_operands(part, conditions);
    add_mishaps_of(part, conditions);
  }

 private:
  bool is_open(std::int64_t sort) const {
    return sort != glue::kIntegerSort && definition_.sort_at(sort).is_open();
  }
  bool may_be_outside(const Expression& member) const {
    return (member.is(Operation::kMemberOf) || member.is(Operation::kNamedMember)) &&
           is_open(member.type.sort);
  }
  bool may_fail(const Expression& part) const {
    switch (part.operation) {
      case Operation::kDivide:
        return !part.operands[1].is(Operation::kConstant) || part.operands[1].value == 0;
      case Operation::kNumberOf: return is_open(part.value) || part.operands[0].is(Operation::kDatum);
      case Operation::kRankOf: return part.operands[0].is(Operation::kDatum);
      case Operation::kCall: return !definition_.function_at(part.value).mishaps.empty();
      case Operation::kTable:
        return op_.is_data(part) || std::any_of(part.operands.begin(), part.operands.end(),
                                                [&](const Expression& each) { return may_go_wrong(each); });
      default: return false;
    }
  }
  bool may_go_wrong(const Expression& whole) const {
    return whole.any_part(
        [&](const Expression& part) { return may_fail(part) || may_be_outside(part) || equated_key(part); });
  }

  // For an equation that gives a member of the result's key: its variable, and the member.
  std::optional<std::pair<int, Expression>> equated_key(const Expression& test) const {
    for (std::size_t side = 0; side < 2 && test.is(Operation::kEqual); ++side) {
      const bool is_number = test.operands[side].is(Operation::kRankOf);
      const Expression& key = is_number ? test.operands[side].operands[0] : test.operands[side];
      const auto variable = static_cast<int>(key.value);
      Expression member = test.operands[1 - side];
      if (!key.is(Operation::kVariable) || variable >= std::ssize(definition_.key_sorts(op_)) ||
          member.mentions(variable))
        continue;
      if (is_number) member = Expression::apply(Operation::kMemberOf, key.type, {member}, key.type.sort);
      if (may_be_outside(member)) return std::pair(variable, std::move(member));
    }
    return std::nullopt;
  }

  // Puts a member that may lie outside its sort in place of the variable that it is bound to.
  Expression with_keys_in_place(Expression fold) const {
    for (Step& let : fold.steps) {
      if (let.kind != Step::Kind::kLet || !may_be_outside(let.operands[0])) continue;
      const int variable = std::exchange(let.variables[0], Step::kIgnored);
      const Expression member = let.operands[0];
      for (Step& step : fold.steps) substitute(step.operands, variable, member);
      substitute(fold.operands, variable, member);
    }
    return fold;
  }

  void walk_fold(const Expression& fold, const Conditions& conditions) {
    for (const Step& step : fold.steps) {
      for (const Expression& operand : step.operands) {
        if (may_go_wrong(operand)) walk(operand, with(conditions, other_conditions(fold, step)));
      }
    }
    walk(fold.operands[1], with(conditions, fold.steps));
  }

  void walk_operands(const Expression& part, const Conditions& outer) {
    for (std::size_t at = 0; at < part.operands.size(); ++at) {
      if (!may_go_wrong(part.operands[at])) continue;
      Conditions conditions = outer;
      if (part.is(Operation::kIf) && at > 0)
        add_conjuncts(at == 1 ? part.operands[0] : negated(part.operands[0]), conditions);
      if (part.is(Operation::kSearch))
        conditions.push_back({Step::Kind::kLevels,
                              definition_.lattice_at(op_.result).element,
                              {},
                              {static_cast<int>(part.value)}});
      for (const Expression& other : part.operands) {
        if (&other == &part.operands[at]) continue;
        if (part.is(Operation::kAnd)) add_conjuncts(other, conditions);
        if (part.is(Operation::kOr)) add_conjuncts(negated(other), conditions);
      }
      walk(part.operands[at], conditions);
    }
  }

  void add_mishaps_of(const Expression& part, Conditions conditions) {
    if (part.is(Operation::kCall) && may_fail(part)) {
      add(Mishap::Kind::kCall, part, Expression::truth(true), conditions);
    } else if (may_fail(part)) {
      Expression subject = part;
      if (subject.is(Operation::kDivide)) subject.operands[0] = Expression::number(0);
      add(Mishap::Kind::kFailure, subject, Expression::test(Operation::kFails, {subject}), conditions);
    } else if (const auto key = equated_key(part)) {
      for (Step& step : conditions) substitute(step.operands, key->first, key->second);
      add_lost_key(key->second, conditions);
    } else if (part.is(Operation::kRead)) {
      for (const Expression& member : part.operands) {
        if (may_be_outside(member)) add_lost_key(member, conditions);
      }
    }
  }

  void add_lost_key(const Expression& member, Conditions conditions) {
    const Expression is_inside = is_in_its_sort(member);
    std::erase(conditions, is_inside.steps[0]);
    std::erase_if(conditions, [&](const Step& step) {
      return step.kind == Step::Kind::kFilter && step.operands[0].is(Operation::kRead) &&
             std::count(step.operands[0].operands.begin(), step.operands[0].operands.end(), member) > 0;
    });
    add(Mishap::Kind::kLostKey, member, negated(is_inside), conditions);
  }

  // A condition that itself fails rules nothing out. One on the arguments stays a filter, for a game to skip.
  Step lenient(Step step) const {
    if (step.kind != Step::Kind::kFilter) return step;
    const Expression& test = step.operands[0];
    const auto is_unsure = [&](const Expression& part) {
      return may_fail(part) || op_.varies(part) ||
             (part.is(Operation::kRankOf) && may_be_outside(part.operands[0]));
    };
    if (!test.any_part(is_unsure)) return step;
    return filter(Expression::test(Operation::kOr, {Expression::test(Operation::kFails, {test}), test}));
  }

  void add(Mishap::Kind kind, const Expression& subject, Expression happens, const Conditions& others) {
    Conditions conditions = {filter(std::move(happens))};
    for (const Step& step : others) conditions.push_back(lenient(step));
    const std::vector<int> variables = free_variables(subject);
    Mishap mishap = {kind, subject, {}};
    // Trying the members of one sort first spares the joins wherever nothing goes wrong.
    const Type type =
        variables.size() == 1 ? op_.variable_at(static_cast<std::size_t>(variables[0])).type : Type();
    const bool starts_with_sort = type.is(Type::Kind::kMember) && is_open(type.sort);
    if (starts_with_sort) mishap.steps.push_back({Step::Kind::kRange, type.sort, {}, variables});
    const std::vector<int> known = starts_with_sort ? variables : std::vector<int>();
    mishap.steps = with(std::move(mishap.steps), plan_steps(definition_, op_, conditions, known, variables));
    op_.mishaps.push_back(std::move(mishap));
  }

  Definition& definition_;
  Operator& op_;
};

}  // namespace

void list_mishaps(Definition& definition, Operator& op) {
  MishapLister(definition, op).walk(rewritten(op.body, unchecked), {});
}

}  // namespace munu::generator
