#include "generator/meanings/propagation.hpp"

#include <algorithm>
#include <numeric>

#include "generator/meanings/planner.hpp"
#include "generator/meanings/rewriting.hpp"

namespace munu::generator {
namespace {

// A share repeats much of the meaning, so with more reads than this the code would outgrow its use.
constexpr std::size_t kMostReadsWithShares = 24;
// Each alternative can find its keys by an index, where the whole might have to try them all.
constexpr std::size_t kMostAlternatives = 32;

bool is_own_key(const Definition& definition, const Operator& op, const Expression& read) {
  const int lattice = op.parameters[static_cast<std::size_t>(read.value)].lattice;
  if (definition.lattice_at(lattice).key_sorts != definition.key_sorts(op)) return false;
  for (std::size_t column = 0; column < read.operands.size(); ++column) {
    if (read.operands[column] != op.variable_at(column)) return false;
  }
  return true;
}

Function::Role role_of(const Definition& definition, const Operator& op) {
  bool is_elsewhere =
      std::any_of(op.parameters.begin(), op.parameters.end(), [&](const Parameter& parameter) {
        return parameter.is_value() &&
               definition.lattice_at(parameter.lattice).key_sorts != definition.key_sorts(op);
      });
  const Expression without_reads = rewritten(op.body, [&](Expression node) {
    if (!node.is_read()) return node;
    is_elsewhere = is_elsewhere || !is_own_key(definition, op, node);
    return Expression::constant(node.type, 0);
  });
  if (is_elsewhere || !op.scans.empty() || !free_variables(without_reads).empty())
    return Function::Role::kAcrossKeys;
  const std::vector<Expression>& operands = op.body.operands;
  const auto is_operand = [&](const Parameter& parameter) {
    return parameter.varies() &&
           definition.lattice_at(parameter.lattice).element == definition.lattice_at(op.result).element &&
           std::any_of(operands.begin(), operands.end(), [&](const Expression& operand) {
             return operand.is_read() && operand.value == &parameter - op.parameters.data();
           });
  };
  if (operands.size() != op.parameters.size() ||
      !std::all_of(op.parameters.begin(), op.parameters.end(), is_operand))
    return Function::Role::kAtEachKey;
  return is_join(op.body)   ? Function::Role::kJoin
         : is_meet(op.body) ? Function::Role::kMeet
                            : Function::Role::kAtEachKey;
}

class Propagator {
 public:
  Propagator(Definition& definition, Operator& op)
      : definition_(definition),
        op_(op),
        key_(definition.key_sorts(op).size()),
        level_(static_cast<int>(key_.size())) {
    std::iota(key_.begin(), key_.end(), 0);
    op.body.any_part([&](const Expression& part) {
      if (op.varies(part)) ++reads_;
      return false;
    });
    op.rules.resize(op.parameters.size());
    for (std::size_t at = 0; at < op.parameters.size(); ++at) {
      if (!op.parameters[at].varies()) continue;
      const KeyedLattice& lattice = definition.lattice_at(op.parameters[at].lattice);
      for (const int sort : lattice.key_sorts)
        op.rules[at].key.push_back(op.add_variable("changed", Type::member(sort)));
      op.rules[at].value = op.add_variable("value", Type::element(lattice.element));
    }
  }

  void derive() {
    const auto whole = [](Expression share) { return share; };
    rules_ = &ArgumentRules::readers;
    walk(op_.body, {{}, true, nullptr});
    for (const bool rises : {true, false}) {
      rules_ = rises ? &ArgumentRules::rise : &ArgumentRules::fall;
      walk(op_.body, {{}, rises, reads_ <= kMostReadsWithShares ? Context(whole) : nullptr});
      seed(with_arguments_at(definition_, op_, op_.body, !rises), {}, rises);
    }
  }

 private:
  // Puts a share in the place of the part that is being walked.
  using Context = std::function<Expression(Expression)>;
  struct Place {
    Conditions conditions;
    bool rises;       // the part does, as the result goes its way
    Context context;  // null where a share is not enough
    bool is_under_joins = true;
  };

  bool is_total(Type type) const {
    return !type.is_range() &&
           (!type.is(Type::Kind::kElement) || definition_.element_at(type.lattice).is_chain());
  }
  // A monotone function keeps the joins of a total order, but not those of any other.
  bool can_split(const Head& head, const Place& place) const {
    return place.context && (place.rises ? is_join(head) : is_meet(head)) &&
           (place.is_under_joins || is_total(head.type));
  }

  void walk(const Expression& part, Place place) {
    if (op_.is_data(part)) return;
    if (op_.varies(part)) return add_rule(part, place);
    if (part.is(Operation::kFold)) {
      if (!can_split(part.combiner(), place)) place.context = nullptr;
      place.conditions = with(std::move(place.conditions), part.steps);
      return walk(part.operands[1], std::move(place));
    }
    if (part.is(Operation::kIf) && op_.is_data(part.operands[0])) {
      for (const std::size_t branch : {1U, 2U}) {
        Place inner = place;
        inner.conditions.push_back(filter(branch == 1 ? part.operands[0] : negated(part.operands[0])));
        walk(part.operands[branch], std::move(inner));
      }
      return;
    }
    if (part.is(Operation::kSearch))
      place.conditions.push_back(
          {Step::Kind::kLevels, definition_.lattice_at(op_.result).element, {}, {level_}});
    if (part.is(Operation::kSearch) || rests_on_ranges(part)) place.context = nullptr;
    for (std::size_t operand = 0; operand < part.operands.size(); ++operand) {
      if (!op_.is_data(part.operands[operand])) walk(part.operands[operand], place_of(part, operand, place));
    }
  }

  // These are monotone only on the values that their operands really take, which a share may lie outside.
  bool rests_on_ranges(const Expression& part) const {
    if (!part.type.is(Type::Kind::kInteger)) return false;
    const bool is_product = part.is(Operation::kMultiply) && !op_.is_data(part.operands[0]);
    return part.is(Operation::kIf) ||
           ((is_product || part.is(Operation::kDivide)) && !op_.is_data(part.operands[1]));
  }

  Place place_of(const Expression& part, std::size_t operand, const Place& outer) const {
    Place place = outer;
    place.rises = outer.rises != turns(definition_, part, operand);
    const bool is_split = can_split(part, outer);
    // A datum beside it in `and` or `or` may leave it no say.
    const bool is_connective = part.is(Operation::kAnd) || part.is(Operation::kOr);
    const bool has_guards = is_connective && !is_split;
    for (const Expression& other : part.operands) {
      if (has_guards && op_.is_data(other))
        place.conditions.push_back(filter(part.is(Operation::kAnd) ? other : negated(other)));
    }
    if (is_split || !outer.context) return place;
    place.is_under_joins = outer.is_under_joins && part.is(Operation::kIf);
    place.context = [this, &part, operand, has_guards, context = outer.context](Expression share) {
      Expression whole = part;
      whole.operands[operand] = std::move(share);
      for (std::size_t other = whole.operands.size(); has_guards && other-- > 0;) {
        if (op_.is_data(part.operands[other]))
          whole.operands.erase(whole.operands.begin() + static_cast<std::ptrdiff_t>(other));
      }
      return context(std::move(whole));
    };
    return place;
  }

  // The reads of sets without which the share is bottom.
  void find_needed_members(const Expression& share, std::vector<Expression>& members) const {
    if (share.is(Operation::kAnd)) {
      for (const Expression& operand : share.operands) find_needed_members(operand, members);
    } else if (share.is(Operation::kIf) && share.type.is(Type::Kind::kElement) &&
               share.operands[2].is_constant(0)) {
      find_needed_members(share.operands[0], members);
    } else if (is_membership(definition_, op_, share)) {
      const auto is_variable = [](const Expression& member) { return member.is(Operation::kVariable); };
      if (std::all_of(share.operands.begin(), share.operands.end(), is_variable)) members.push_back(share);
    }
  }

  bool ranges_over_a_sort(const Conditions& conditions, const std::vector<int>& known,
                          const std::vector<int>& wanted) const {
    Operator trial = op_;
    const std::vector<Step> steps = plan_steps(definition_, trial, conditions, known, wanted);
    return std::any_of(steps.begin(), steps.end(),
                       [](const Step& step) { return step.kind == Step::Kind::kRange; });
  }

  void add_rule(const Expression& read, const Place& place) {
    const auto parameter = static_cast<std::size_t>(read.value);
    ArgumentRules& rules = op_.rules[parameter];
    Conditions conditions;
    for (const Step& step : place.conditions) {
      // Any key that might read this one is worth a visit.
      const bool only_narrows = step.kind == Step::Kind::kRange ||
                                (step.kind == Step::Kind::kFilter && step.operands[0].mentions(level_));
      if (place.context || !only_narrows) conditions.push_back(step);
    }
    for (std::size_t column = 0; column < rules.key.size(); ++column) {
      conditions.push_back(filter(Expression::test(
          Operation::kEqual,
          {read.operands[column], op_.variable_at(static_cast<std::size_t>(rules.key[column]))})));
    }
    Rule rule;
    std::vector<int> wanted = key_;
    if (place.context) {
      // Two values leave only one to change to.
      const bool is_known = definition_.element_of(op_.parameters[parameter].lattice).traits().bits == 1;
      rule.contribution = simplified(
          definition_,
          place.context(is_known ? Expression::constant(read.type, rules_ == &ArgumentRules::rise ? 1 : 0)
                                 : Expression::leaf(Operation::kVariable, read.type, rules.value)));
      for (const int variable : free_variables(*rule.contribution)) wanted.push_back(variable);
    }
    std::vector<int> known = rules.key;
    known.push_back(rules.value);
    std::vector<Expression> members;
    if (rule.contribution && rules_ == &ArgumentRules::rise) find_needed_members(*rule.contribution, members);
    // An index on a set has its cost, so it only takes the place of a loop over a sort.
    if (!members.empty() && !ranges_over_a_sort(conditions, known, wanted)) members.clear();
    rule.steps = plan_steps(definition_, op_, conditions, known, wanted, members);
    std::vector<Rule>& all = rules.*rules_;
    if (std::find(all.begin(), all.end(), rule) == all.end()) all.push_back(std::move(rule));
  }

  // `part` is data: the meaning with the arguments at their start.
  void seed(const Expression& part, const Conditions& conditions, bool rises) {
    if (is_extreme(definition_, part, !rises)) return;
    const auto goes_our_way = [&](const Head& head) { return rises ? is_join(head) : is_meet(head); };
    if (goes_our_way(part)) {
      for (const Expression& operand : part.operands) seed(operand, conditions, rises);
    } else if (part.is(Operation::kFold) && goes_our_way(part.combiner())) {
      seed(part.operands[0], conditions, rises);
      seed(part.operands[1], with(conditions, part.steps), rises);
    } else if (part.is(Operation::kIf)) {
      seed(part.operands[1], with(conditions, {filter(part.operands[0])}), rises);
      seed(part.operands[2], with(conditions, {filter(negated(part.operands[0]))}), rises);
    } else if (definition_.scalar(op_).traits().bits == 1) {
      const Expression holds = retyped(part, Type::truth());
      add_seeds(with(conditions, {filter(rises ? holds : negated(holds))}),
                Expression::constant(part.type, rises ? 1 : 0), rises);
    } else {
      // The test spares the loops over the members of the key that the share does not depend on.
      const Expression start = Expression::constant(part.type, rises ? 0 : definition_.scalar(op_).top());
      const Step moves = filter(negated(Expression::test(Operation::kEqual, {part, start})));
      add_seeds(key_.size() > 1 && !part.is(Operation::kConstant) ? with(conditions, {moves}) : conditions,
                part, rises);
    }
  }

  // Negations go inwards, and `exists` comes out, as far as that shows atoms to the planner.
  static std::vector<Conditions> alternatives_of(const Expression& test, bool holds) {
    if (test.is(Operation::kNot)) return alternatives_of(test.operands[0], !holds);
    std::vector<Conditions> all;
    if (test.is(Operation::kFold) && test.combine == (holds ? Operation::kOr : Operation::kAnd)) {
      for (const Conditions& inner : alternatives_of(test.operands[1], holds))
        all.push_back(with(test.steps, inner));
    } else if (test.is(holds ? Operation::kOr : Operation::kAnd)) {
      for (const Expression& operand : test.operands) {
        for (Conditions& inner : alternatives_of(operand, holds)) all.push_back(std::move(inner));
      }
    } else if (test.is(holds ? Operation::kAnd : Operation::kOr)) {
      Conditions each;
      for (const Expression& operand : test.operands)
        each.push_back(filter(holds ? operand : negated(operand)));
      all = alternatives_of(each);
    }
    if (all.empty() || all.size() > kMostAlternatives) return {{filter(holds ? test : negated(test))}};
    return all;
  }

  static std::vector<Conditions> alternatives_of(const Conditions& conditions) {
    std::vector<Conditions> all = {{}};
    for (const Step& step : conditions) {
      std::vector<Conditions> own;
      if (step.kind == Step::Kind::kFilter) own = alternatives_of(step.operands[0], true);
      if (own.empty() || own.size() * all.size() > kMostAlternatives) own = {{step}};
      std::vector<Conditions> longer;
      for (const Conditions& before : all) {
        for (const Conditions& more : own) longer.push_back(with(before, more));
      }
      all = std::move(longer);
    }
    return all;
  }

  void add_seeds(const Conditions& conditions, const Expression& share, bool rises) {
    std::vector<int> wanted = free_variables(share);
    wanted.insert(wanted.end(), key_.begin(), key_.end());
    for (const Conditions& alternative : alternatives_of(conditions))
      (rises ? op_.seed_rise : op_.seed_fall)
          .push_back({plan_steps(definition_, op_, alternative, {}, wanted), share});
  }

  Definition& definition_;
  Operator& op_;
  std::vector<int> key_;
  int level_;  // the variable of a move's value
  std::size_t reads_ = 0;
  std::vector<Rule> ArgumentRules::*rules_ = nullptr;  // those being made
};

}  // namespace

void derive_propagation(Definition& definition, Operator& op) {
  op.role = role_of(definition, op);
  if (op.role == Function::Role::kAcrossKeys) Propagator(definition, op).derive();
}

}  // namespace munu::generator
