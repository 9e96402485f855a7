#include "generator/meanings/planner.hpp"

#include <algorithm>
#include <set>

#include "generator/meanings/rewriting.hpp"

namespace munu::generator {
namespace {

class Planner {
 public:
  enum class Freedom : std::uint8_t {
    kCounted,    // as the next, and rows that differ only in ignored columns count once
    kAsWritten,  // it solves no equation and opens no quantifier
    kFull,
  };

  Planner(Definition& definition, Operator& op, Freedom freedom, const std::vector<int>& known,
          std::vector<int> wanted)
      : definition_(definition),
        op_(op),
        freedom_(freedom),
        known_(known.begin(), known.end()),
        wanted_(std::move(wanted)) {}

  std::vector<Step> plan(const std::vector<Step>& conditions, const std::vector<Expression>& members) {
    for (const Step& step : conditions) add_step(step);
    for (const Expression& read : members)
      pending_.push_back(
          {Kind::kMember, static_cast<int>(read.value), {read.operands.begin(), read.operands.end()}});
    std::erase_if(pending_,
                  [&](const Condition& each) { return each.kind == Kind::kLevels && !is_needed(each); });
    while (place_test() || place_levels(false) || place_equation() || place_atom() || place_range() ||
           place_levels(true)) {
    }
    MUNU_ASSERT(pending_.empty());
    return std::move(steps_);
  }

 private:
  enum class Kind : std::uint8_t { kTest, kFact, kMember, kLevels };
  struct Condition {
    Kind kind;
    int subject;  // a relation, a set parameter or a lattice
    // The test, the variable, or the columns, of which those that do not matter are empty.
    std::vector<std::optional<Expression>> parts;
  };

  Expression variable(int index) const { return op_.variable_at(static_cast<std::size_t>(index)); }
  Expression column_of(int index) const {
    return variable(index).type.is(Type::Kind::kMember) ? variable(index) : as_column(variable(index));
  }
  void add_equation(Expression left, Expression right) {
    add_test(Expression::test(Operation::kEqual, {std::move(left), std::move(right)}));
  }

  void add_atom(Kind kind, int subject, std::size_t arity, const std::vector<int>& columns,
                const Step& step) {
    Condition atom = {kind, subject, std::vector<std::optional<Expression>>(arity)};
    for (std::size_t place = 0; place < step.operands.size() + step.variables.size(); ++place) {
      std::optional<Expression>& part = atom.parts[static_cast<std::size_t>(columns[place])];
      if (place < step.operands.size()) {
        part = step.operands[place];
      } else if (const int free = step.variables[place - step.operands.size()]; free != Step::kIgnored) {
        part = column_of(free);
      }
    }
    pending_.push_back(std::move(atom));
  }

  void add_step(const Step& step) {
    switch (step.kind) {
      case Step::Kind::kLookUp: {
        const IndexForm& index = definition_.index_at(step.index);
        return add_atom(Kind::kFact, index.relation, definition_.relation_at(index.relation).sorts.size(),
                        index.columns, step);
      }
      case Step::Kind::kScan: {
        const ScanForm& scan = op_.scans[static_cast<std::size_t>(step.index)];
        return add_atom(Kind::kMember, static_cast<int>(scan.parameter), scan.columns.size(), scan.columns,
                        step);
      }
      case Step::Kind::kRange: return wanted_.push_back(step.variables[0]);
      case Step::Kind::kLevels:
        return pending_.push_back({Kind::kLevels, step.index, {variable(step.variables[0])}});
      case Step::Kind::kNumbered:
        return add_equation(Expression::apply(Operation::kNumberOf, Type::integer(),
                                              {variable(step.variables[0])}, step.index),
                            step.operands[0]);
      case Step::Kind::kLet:
        if (step.variables[0] != Step::kIgnored)
          return add_equation(variable(step.variables[0]), step.operands[0]);
        return pending_.push_back({Kind::kTest, 0, {Expression::exists({step}, Expression::truth(true))}});
      case Step::Kind::kFilter: return add_test(step.operands[0]);
    }
  }

  void add_test(const Expression& test) {
    if (test.is(Operation::kAnd)) {
      for (const Expression& operand : test.operands) add_test(operand);
    } else if (test.is(Operation::kHolds)) {
      add_step({Step::Kind::kLookUp, static_cast<int>(test.value), test.operands, {}});
    } else if (test.is(Operation::kFold) && test.combine == Operation::kOr && freedom_ == Freedom::kFull &&
               !is_ready(test)) {
      for (const Step& step : test.steps) add_step(step);
      add_test(test.operands[1]);
    } else if (!test.is_constant(1)) {
      pending_.push_back({Kind::kTest, 0, {test}});
    }
  }

  bool is_ready(const Expression& expression) const {
    const std::vector<int> free = free_variables(expression);
    return std::all_of(free.begin(), free.end(), [&](int each) { return known_.contains(each); });
  }
  bool is_fixed(const std::optional<Expression>& part) const { return part && is_ready(*part); }
  static const Expression& subject_of(const Condition& condition) { return condition.parts[0].value(); }

  bool is_needed(const Condition& levels) const {
    const auto level = static_cast<int>(subject_of(levels).value);
    const auto mentions = [&](const Condition& other) {
      return &other != &levels && std::any_of(other.parts.begin(), other.parts.end(), [&](const auto& part) {
        return part && part->mentions(level);
      });
    };
    return std::count(wanted_.begin(), wanted_.end(), level) > 0 ||
           std::any_of(pending_.begin(), pending_.end(), mentions);
  }

  void bind(Step step) {
    known_.insert(step.variables.begin(), step.variables.end());
    steps_.push_back(std::move(step));
  }

  // A condition whose variables are all known.
  bool place_test() {
    for (auto condition = pending_.begin(); condition != pending_.end(); ++condition) {
      const auto& parts = condition->parts;
      const auto is_known = [&](const auto& part) { return !part || is_ready(*part); };
      if (!std::all_of(parts.begin(), parts.end(), is_known)) continue;
      if (condition->kind == Kind::kTest) steps_.push_back(filter(subject_of(*condition)));
      if (condition->kind == Kind::kFact) {
        Step step = look_up(*condition, false);
        steps_.push_back(filter(
            Expression::apply(Operation::kHolds, Type::truth(), std::move(step.operands), step.index)));
      }
      if (condition->kind == Kind::kLevels) {
        const Expression top = Expression::number(definition_.element_at(condition->subject).top());
        steps_.push_back(
            filter(Expression::test(Operation::kLess, {Expression::number(0), subject_of(*condition)})));
        steps_.push_back(filter(Expression::test(Operation::kAtMost, {subject_of(*condition), top})));
      }
      pending_.erase(condition);
      return true;
    }
    return false;
  }

  // A chain may be tall, so its levels are the last resort. No other lattice has a test for its basis.
  bool place_levels(bool of_chains) {
    const auto found = std::find_if(pending_.begin(), pending_.end(), [&](const Condition& condition) {
      return condition.kind == Kind::kLevels &&
             definition_.element_at(condition.subject).is_chain() == of_chains;
    });
    if (found == pending_.end()) return false;
    bind({Step::Kind::kLevels, found->subject, {}, {static_cast<int>(subject_of(*found).value)}});
    pending_.erase(found);
    return true;
  }

  // The step that gives the variable in `side` the values at which `side` can be `other`.
  std::optional<Step> solve(const Expression& side, const Expression& other) const {
    const auto arithmetic = [](Operation operation, const Expression& left, const Expression& right) {
      return Expression::apply(operation, Type::integer(), {left, right});
    };
    const std::vector<Expression>& operands = side.operands;
    // The rank of a name is no number to compute with. The equation stays, and rejects what a name gives.
    if (other.is(Operation::kRankOf))
      return solve(side, Expression::apply(Operation::kNumberOf, other.type, other.operands, other.value));
    if (side.is(Operation::kVariable))
      return Step{Step::Kind::kLet, 0, {other}, {static_cast<int>(side.value)}};
    if ((side.is(Operation::kNumberOf) || side.is(Operation::kRankOf)) &&
        operands[0].is(Operation::kVariable))
      return Step{Step::Kind::kNumbered,
                  static_cast<int>(side.value),
                  {other},
                  {static_cast<int>(operands[0].value)}};
    if (side.is(Operation::kMemberOf) && other.is(Operation::kVariable))
      return solve(operands[0],
                   Expression::apply(Operation::kNumberOf, Type::integer(), {other}, side.value));
    if ((!side.is(Operation::kAdd) && !side.is(Operation::kSubtract)) || operands.size() != 2)
      return std::nullopt;
    const bool adds = side.is(Operation::kAdd);
    if (is_ready(operands[1]))
      return solve(operands[0],
                   arithmetic(adds ? Operation::kSubtract : Operation::kAdd, other, operands[1]));
    if (!is_ready(operands[0])) return std::nullopt;
    return solve(operands[1], adds ? arithmetic(Operation::kSubtract, other, operands[0])
                                   : arithmetic(Operation::kSubtract, operands[0], other));
  }

  bool place_equation() {
    for (auto condition = pending_.begin(); condition != pending_.end(); ++condition) {
      if (condition->kind != Kind::kTest || !subject_of(*condition).is(Operation::kEqual)) continue;
      const std::vector<Expression>& sides = subject_of(*condition).operands;
      for (const std::size_t side : {0U, 1U}) {
        if (is_ready(sides[side]) || !is_ready(sides[1 - side])) continue;
        if (freedom_ != Freedom::kFull && !sides[side].is(Operation::kVariable)) continue;
        std::optional<Step> step = solve(sides[side], sides[1 - side]);
        if (!step) continue;
        // Any other equation stays, as a test of what was found.
        if (sides[side].is(Operation::kVariable) && !sides[1 - side].is(Operation::kRankOf))
          pending_.erase(condition);
        bind(std::move(*step));
        return true;
      }
    }
    return false;
  }

  // With the fixed columns only.
  Step look_up(const Condition& atom, bool is_counted) {
    Step step = {atom.kind == Kind::kFact ? Step::Kind::kLookUp : Step::Kind::kScan, 0, {}, {}};
    std::vector<bool> fixed;
    std::vector<bool> kept;
    for (const std::optional<Expression>& part : atom.parts) {
      fixed.push_back(is_fixed(part));
      kept.push_back(part || !is_counted);
      if (part && fixed.back()) step.operands.push_back(*part);
    }
    step.index = atom.kind == Kind::kFact ? definition_.index_for(atom.subject, fixed, kept)
                                          : op_.scan_for(static_cast<unsigned>(atom.subject), fixed);
    return step;
  }

  // The atom with the most columns known; a relation rather than a set.
  bool place_atom() {
    auto best = pending_.end();
    std::ptrdiff_t best_score = -1;
    for (auto atom = pending_.begin(); atom != pending_.end(); ++atom) {
      if (atom->kind != Kind::kFact && atom->kind != Kind::kMember) continue;
      const std::ptrdiff_t fixed = std::count_if(atom->parts.begin(), atom->parts.end(),
                                                 [&](const auto& part) { return is_fixed(part); });
      const std::ptrdiff_t score = 2 * fixed + (atom->kind == Kind::kFact ? 1 : 0);
      if (score > best_score) best = atom;
      best_score = std::max(best_score, score);
    }
    if (best == pending_.end()) return false;
    const Condition atom = std::move(*best);
    pending_.erase(best);
    const bool is_counted = freedom_ == Freedom::kCounted;
    Step step = look_up(atom, is_counted);
    for (const std::optional<Expression>& part : atom.parts) {
      if (part && !is_fixed(part)) step.variables.push_back(variable_for(*part, step.variables));
      if (!part && !is_counted) step.variables.push_back(Step::kIgnored);
    }
    bind(std::move(step));
    return true;
  }

  int variable_for(const Expression& column, const std::vector<int>& taken) {
    const bool is_number = column.type.sort == glue::kIntegerSort;
    const Expression& wanted = is_number ? column.operands[0] : column;
    const auto own = static_cast<int>(wanted.value);
    if (wanted.is(Operation::kVariable) && std::count(taken.begin(), taken.end(), own) == 0) return own;
    const int fresh = op_.add_variable("column", is_number ? Type::integer() : column.type);
    add_equation(wanted, variable(fresh));
    return fresh;
  }

  bool place_range() {
    std::vector<int> candidates;
    for (const Condition& condition : pending_) {
      for (const std::optional<Expression>& part : condition.parts) {
        const std::vector<int> free = part ? free_variables(*part) : std::vector<int>();
        candidates.insert(candidates.end(), free.begin(), free.end());
      }
    }
    candidates.insert(candidates.end(), wanted_.begin(), wanted_.end());
    for (const int candidate : candidates) {
      const Type type = variable(candidate).type;
      if (known_.contains(candidate) || !type.is(Type::Kind::kMember)) continue;
      bind({Step::Kind::kRange, type.sort, {}, {candidate}});
      return true;
    }
    return false;
  }

  Definition& definition_;
  Operator& op_;
  Freedom freedom_;
  std::set<int> known_;
  std::vector<int> wanted_;
  std::vector<Condition> pending_;
  std::vector<Step> steps_;
};

}  // namespace

std::vector<Step> plan_steps(Definition& definition, Operator& op, const std::vector<Step>& conditions,
                             const std::vector<int>& known, const std::vector<int>& wanted,
                             const std::vector<Expression>& members) {
  return Planner(definition, op, Planner::Freedom::kFull, known, wanted).plan(conditions, members);
}

std::vector<Step> plan_match(Definition& definition, Operator& op, const std::vector<Step>& conditions,
                             bool is_counted) {
  Conditions on_data;
  Conditions on_arguments;
  std::vector<Expression> members;
  for (const Step& step : conditions) {
    const bool varies = step.kind == Step::Kind::kFilter && !op.is_data(step.operands[0]);
    (varies ? on_arguments : on_data).push_back(step);
    if (step.kind == Step::Kind::kFilter && is_membership(definition, op, step.operands[0]))
      members.push_back(step.operands[0]);
  }
  const std::vector<int> known = free_variables(Expression::exists(conditions, Expression::truth(true)));
  const Planner::Freedom freedom = is_counted ? Planner::Freedom::kCounted : Planner::Freedom::kAsWritten;
  return with(Planner(definition, op, freedom, known, {}).plan(on_data, members), on_arguments);
}

}  // namespace munu::generator
