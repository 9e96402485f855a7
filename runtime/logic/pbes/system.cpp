#include "runtime/logic/pbes/system.hpp"

namespace munu::logic {

Substitution substitution_of(const Assignments& assignments) {
  Substitution values;
  for (const auto [variable, value] : assignments) values[variable] = value;
  return values;
}

TermList variables_of(std::span<const Quantified> quantified) {
  TermList variables;
  variables.reserve(quantified.size());
  for (const Quantified& one : quantified) variables.push_back(one.variable);
  return variables;
}

PredicateId System::add(Predicate predicate) {
  predicates.push_back(std::move(predicate));
  return static_cast<PredicateId>(predicates.size() - 1);
}

PredicateId System::add_like(PredicateId model, Connective connective, Player player,
                             std::vector<PredicateId> operands) {
  const Predicate& like = predicates[model];
  return add(
      {connective, player, like.negated, 0, like.caption, kNone, like.node, std::move(operands), {}, {}});
}

std::string System::text(PredicateId id) const {
  const Predicate& predicate = predicates[id];
  if (predicate.caption != kNone) return captions[predicate.caption];
  std::string text = predicate.node.excerpt();
  if (!predicate.negated) return text;
  const Form form = predicate.node.form();
  const bool is_tight = form < Form::kForall || form == Form::kBox || form == Form::kDiamond;
  return is_tight ? "!" + text : "!(" + text + ")";
}

}  // namespace munu::logic
