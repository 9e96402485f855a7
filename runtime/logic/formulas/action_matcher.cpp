#include <algorithm>

#include "runtime/base/stack.hpp"
#include "runtime/logic/data/rewriting.hpp"
#include "runtime/logic/formulas/actions.hpp"

namespace munu::logic {
namespace {

// Partial pairings tried for one multi-action and one step: enough for eight different actions of one name.
constexpr std::size_t kMaxPairings = 200'000;

class Pairing {
 public:
  using Pair = std::function<std::optional<TermList>(const ActionPattern::Part&, std::size_t)>;

  Pairing(const ActionPattern& pattern, const Pair& pair)
      : pattern_(pattern), pair_(pair), used_(pattern.parts.size()) {}

  void extend(std::size_t part, const TermList& values, const std::function<void(const TermList&)>& found) {
    if (part == used_.size()) return found(values);
    require_stack_room();
    std::vector<TermList> tried;
    for (std::size_t action = 0; action < used_.size(); ++action) {
      if (used_[action]) continue;
      const auto own = pair_(pattern_.parts[part], action);
      // Two actions that fit a part with the same values are the same action.
      if (!own || std::find(tried.begin(), tried.end(), *own) != tried.end()) continue;
      ++count_;
      if (count_ > kMaxPairings) {
        pattern_.node.place().exceed_limit("this multi-action pairs with a transition's in more than " +
                                           std::to_string(kMaxPairings) + " ways, the limit");
      }
      TermList longer = values;
      longer.insert(longer.end(), own->begin(), own->end());
      tried.push_back(*own);
      used_[action] = true;
      extend(part + 1, longer, found);
      used_[action] = false;
    }
  }

 private:
  const ActionPattern& pattern_;
  const Pair& pair_;
  std::vector<bool> used_;
  std::size_t count_ = 0;
};

}  // namespace

void add_pairings(const ActionPattern& pattern, std::uint32_t step, const Pairing::Pair& pair,
                  std::vector<Occurrence>& occurrences) {
  Pairing(pattern, pair).extend(0, {}, [&](const TermList& values) {
    occurrences.push_back({step, values});
  });
}

void StepConditions::for_each(std::uint32_t count,
                              const std::function<void(std::uint32_t, TermId)>& visit) const {
  std::uint32_t next = 0;
  const auto visit_others = [&](std::uint32_t end) {
    for (; otherwise != kFalseTerm && next < end; ++next) visit(next, otherwise);
    next = end + 1;
  };
  for (const auto& [step, condition] : special) {
    visit_others(step);
    if (condition != kFalseTerm) visit(step, condition);
  }
  visit_others(count);
}

TermId StepConditions::at(std::uint32_t step) const {
  const auto found = std::lower_bound(special.begin(), special.end(), std::pair(step, TermId{0}));
  return found != special.end() && found->first == step ? found->second : otherwise;
}

std::optional<Value> ActionMatcher::exact_value(TermId term) {
  if (program_.spec().terms[term].has_variables) return std::nullopt;
  const Value value = program_.evaluate(term);
  return value.is_exact() ? std::optional(value) : std::nullopt;
}

const ActionMatcher::ValueIndex& ActionMatcher::index_by(std::uint64_t pattern,
                                                         const std::vector<std::size_t>& arguments) {
  const auto [entry, is_new] = indices_.try_emplace({pattern, arguments});
  ValueIndex& index = entry->second;
  if (!is_new) return index;
  for (const Occurrence& occurrence : occurrences_[pattern]) {
    std::vector<std::uint64_t> values;
    for (const std::size_t argument : arguments) {
      if (const auto value = exact_value(occurrence.values[argument])) values.push_back(value->bits());
    }
    (values.size() == arguments.size() ? index.steps[values] : index.other_steps).push_back(occurrence.step);
  }
  return index;
}

// Leaves out the steps whose values differ from an action's, so that n actions on n labels take linear time.
void ActionMatcher::collect_steps(TermId id, std::vector<std::uint32_t>& steps) {
  require_stack_room();
  const Term& term = program_.spec().terms[id];
  if (term.op != Op::kAction) {
    for (std::size_t index = 0; term.has_actions && index < term.operands.size(); ++index)
      collect_steps(term.operands[index], steps);
    return;
  }
  std::vector<std::size_t> arguments;
  std::vector<std::uint64_t> values;
  for (std::size_t argument = 0; argument < term.operands.size() && !occurrences_[term.payload].empty();
       ++argument) {
    const std::optional<Value> value = exact_value(term.operands[argument]);
    if (!value) continue;
    arguments.push_back(argument);
    values.push_back(value->bits());
  }
  const ValueIndex& index = index_by(term.payload, arguments);
  steps.insert(steps.end(), index.other_steps.begin(), index.other_steps.end());
  if (const auto found = index.steps.find(values); found != index.steps.end())
    steps.insert(steps.end(), found->second.begin(), found->second.end());
}

TermId ActionMatcher::condition(TermId action_formula, std::uint32_t step) {
  Terms& terms = program_.spec().terms;
  // A closed equality is settled now, so that a step that cannot match gets no group.
  const auto equality = [&](TermId left, TermId right) {
    const TermId term = terms.equality(left, right);
    if (terms[term].has_variables) return term;
    const Value truth = program_.evaluate(term);
    return truth.is_small() ? terms.literal(truth, kBoolSort) : term;
  };
  return replace_actions(program_.spec(), action_formula, [&](const Term& action) {
    const std::vector<Occurrence>& all = occurrences_[action.payload];
    auto at =
        std::partition_point(all.begin(), all.end(), [&](const Occurrence& one) { return one.step < step; });
    TermList pairings;
    for (; at != all.end() && at->step == step; ++at) {
      TermList equalities;
      for (std::size_t index = 0; index < at->values.size(); ++index) {
        equalities.push_back(equality(action.operands[index], at->values[index]));
      }
      pairings.push_back(terms.conjunction(std::move(equalities)));
    }
    return terms.disjunction(std::move(pairings));
  });
}

void ActionMatcher::warn_about_arguments(const std::vector<ActionPattern>& patterns,
                                         std::string_view step_noun) {
  for (const ActionPattern& pattern : patterns) {
    for (const auto& [term, node] : pattern.closed_uses) {
      if (occurrences_[program_.spec().terms[term].payload].empty()) continue;
      const auto& steps = conditions(term).special;
      if (std::any_of(steps.begin(), steps.end(), [](const auto& step) { return step.second != kFalseTerm; }))
        continue;
      node.place().warn("no " + std::string(step_noun) + " carries the action '" + node.excerpt() + "'");
    }
  }
}

// A step's condition is made of the operands that say something about it, and not of all.
StepConditions ActionMatcher::junction_conditions(const Term& junction) {
  const TermId neutral = junction.op == Op::kAnd ? kTrueTerm : kFalseTerm;
  std::vector<const StepConditions*> operands;
  std::vector<std::size_t> never_neutral;
  std::map<std::uint32_t, std::vector<std::size_t>> concerned;
  for (const TermId operand : junction.operands) {
    const StepConditions& own = conditions(operand);
    if (own.otherwise != neutral) never_neutral.push_back(operands.size());
    for (const auto& [step, condition] : own.special) concerned[step].push_back(operands.size());
    operands.push_back(&own);
  }
  const auto join = [&](std::uint32_t step, const std::vector<std::size_t>& special) {
    std::vector<std::size_t> chosen;
    std::set_union(special.begin(), special.end(), never_neutral.begin(), never_neutral.end(),
                   std::back_inserter(chosen));
    TermList parts;
    for (const std::size_t index : chosen) parts.push_back(operands[index]->at(step));
    return program_.spec().terms.make(junction.op, kBoolSort, std::move(parts));
  };
  StepConditions joined{join(kNone, {}), {}};
  for (const auto& [step, special] : concerned) joined.special.emplace_back(step, join(step, special));
  return joined;
}

const StepConditions& ActionMatcher::conditions(TermId action_formula) {
  const auto [entry, is_new] = conditions_.try_emplace(action_formula);
  StepConditions& conditions = entry->second;
  if (!is_new) return conditions;
  require_stack_room();
  Terms& terms = program_.spec().terms;
  const Term& term = terms[action_formula];
  if (term.has_actions && (term.op == Op::kAnd || term.op == Op::kOr))
    return conditions = junction_conditions(term);
  if (term.has_actions && term.op == Op::kNot) {
    conditions = this->conditions(term.operands[0]);
    conditions.otherwise = terms.negation(conditions.otherwise);
    for (auto& [step, condition] : conditions.special) condition = terms.negation(condition);
    return conditions;
  }
  conditions.otherwise = condition(action_formula, kNone);
  std::vector<std::uint32_t> steps;
  collect_steps(action_formula, steps);
  for (const std::uint32_t step : set_of(std::move(steps)))
    conditions.special.emplace_back(step, condition(action_formula, step));
  return conditions;
}

}  // namespace munu::logic
