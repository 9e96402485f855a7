#include <algorithm>

#include "runtime/base/stack.hpp"
#include "runtime/logic/formulas/regular.hpp"

namespace munu::logic {
namespace {

// Keeps deep formulas linear.
constexpr int kMaxMoveDepth = 64;
constexpr std::size_t kMaxMovedVariables = 16;

}  // namespace

const VariableSet& QuantifierMover::free_in(PredicateId id) {
  if (const auto known = free_.find(id); known != free_.end()) return known->second;
  require_stack_room();
  const Predicate& predicate = system_.predicates[id];
  TermList found;
  for (const PredicateId operand : predicate.operands) {
    const VariableSet& inner = free_in(operand);
    found.insert(found.end(), inner.begin(), inner.end());
  }
  TermList bound = variables_of(predicate.quantified);
  TermList terms;
  if (predicate.connective == Connective::kValue) terms.push_back(predicate.item);
  for (const Assignment& assignment : predicate.assignments) {
    terms.push_back(assignment.value);
    bound.push_back(assignment.variable);
  }
  VariableSet free =
      united(without(set_of(std::move(found)), set_of(std::move(bound))), terms_.free_variables(terms));
  if (predicate.connective == Connective::kRegular) free = united(free, regulars_[predicate.item].free);
  return free_.emplace(id, std::move(free)).first->second;
}

PredicateId QuantifierMover::move(PredicateId id) {
  const Predicate& quantifier = system_.predicates[id];
  return push({id, quantifier.player, quantifier.quantified, {}}, quantifier.operands[0], 0);
}

PredicateId QuantifierMover::place(const Prefix& prefix, PredicateId body) {
  if (!prefix.conditions.empty()) {
    const TermId condition = terms_.conjunction(prefix.conditions);
    const PredicateId guard = system_.add_like(prefix.quantifier, Connective::kValue, prefix.player, {});
    system_.predicates[guard].item = prefix.player == Player::kOdd ? terms_.negation(condition) : condition;
    body = system_.add_like(body, Connective::kJunction, opponent(prefix.player), {guard, body});
  }
  if (prefix.quantified.empty()) return body;
  std::string text = prefix.player == Player::kOdd ? "forall " : "exists ";
  for (const Quantified& one : prefix.quantified)
    text += terms_.variable(one.variable).name + (&one == &prefix.quantified.back() ? ". " : ", ");
  system_.captions.push_back(shortened(text + system_.text(body)));
  const PredicateId quantifier =
      system_.add_like(prefix.quantifier, Connective::kQuantifier, prefix.player, {body});
  system_.predicates[quantifier].quantified = prefix.quantified;
  system_.predicates[quantifier].caption = static_cast<std::uint32_t>(system_.captions.size() - 1);
  return quantifier;
}

PredicateId QuantifierMover::push(Prefix prefix, PredicateId body, int depth) {
  const VariableSet in_conditions = terms_.free_variables(prefix.conditions);
  std::erase_if(prefix.quantified, [&](const Quantified& one) {
    return !contains(free_in(body), one.variable) && !contains(in_conditions, one.variable);
  });
  if (prefix.quantified.empty() || prefix.quantified.size() > kMaxMovedVariables || depth == kMaxMoveDepth)
    return place(prefix, body);
  const Predicate& predicate = system_.predicates[body];
  if (predicate.connective == Connective::kJunction)
    return push_into_junction(std::move(prefix), body, depth + 1);
  if (predicate.player != prefix.player) return place(prefix, body);
  if (predicate.connective == Connective::kRegular) return push_past_modality(prefix, body, depth + 1);
  if (predicate.connective != Connective::kQuantifier) return place(prefix, body);
  prefix.quantified.insert(prefix.quantified.end(), predicate.quantified.begin(), predicate.quantified.end());
  return push(std::move(prefix), predicate.operands[0], depth + 1);
}

PredicateId QuantifierMover::push_into_junction(Prefix prefix, PredicateId body, int depth) {
  std::vector<PredicateId> operands = system_.predicates[body].operands;
  const auto is_value = [&](PredicateId id) {
    return system_.predicates[id].connective == Connective::kValue;
  };
  const auto values = static_cast<std::size_t>(std::count_if(operands.begin(), operands.end(), is_value));
  if (system_.predicates[body].player == prefix.player) {
    // A condition among the operands guards the others, so they stay together.
    if (values != 0) return place(prefix, body);
    for (PredicateId& operand : operands) operand = push(prefix, operand, depth);
    return system_.add_like(prefix.quantifier, Connective::kJunction, prefix.player, std::move(operands));
  }
  if (values + 1 != operands.size()) return place(prefix, body);
  for (const PredicateId operand : operands) {
    if (!is_value(operand)) continue;
    const TermId value = system_.predicates[operand].item;
    const TermList conjuncts =
        terms_.conjuncts(prefix.player == Player::kOdd ? terms_.negation(value) : value);
    prefix.conditions.insert(prefix.conditions.end(), conjuncts.begin(), conjuncts.end());
  }
  return push(std::move(prefix), *std::find_if_not(operands.begin(), operands.end(), is_value), depth);
}

PredicateId QuantifierMover::push_past_modality(const Prefix& prefix, PredicateId body, int depth) {
  const Regular& regular = regulars_[system_.predicates[body].item];
  Prefix outer{prefix.quantifier, prefix.player, {}, {}};
  Prefix inner = outer;
  for (const Quantified& one : prefix.quantified)
    (contains(regular.free, one.variable) ? outer : inner).quantified.push_back(one);
  // A condition on both sides may be all that bounds an outer variable, unless a plain action does.
  const bool action_bounds = regular.action != kNoTerm && terms_[regular.action].op == Op::kAction;
  bool separable = !inner.quantified.empty();
  for (const TermId condition : prefix.conditions) {
    const VariableSet free = terms_.free_variables(condition);
    const bool moves = overlap(free, set_of(variables_of(inner.quantified)));
    (moves ? inner : outer).conditions.push_back(condition);
    separable =
        separable && (action_bounds || !moves || !overlap(free, set_of(variables_of(outer.quantified))));
  }
  if (!separable) return place(prefix, body);
  const PredicateId rest = push(std::move(inner), system_.predicates[body].operands[0], depth);
  return place(outer, add_modality(system_, regulars_, prefix.player, system_.predicates[body].item, rest));
}

}  // namespace munu::logic
