// The built-in operators on structures, and the way between closed terms and values.
#include "runtime/logic/evaluation/specializer.hpp"

#include <algorithm>
#include <unordered_set>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/stack.hpp"
#include "runtime/logic/data/bounds.hpp"
#include "runtime/logic/evaluation/machine.hpp"

namespace munu::logic {
namespace {

// Larger budgets split larger models, and lose more time on those that cannot be split.
constexpr std::uint64_t kStepsPerInput = 6'000'000;
constexpr std::uint64_t kStepsPerCall = 200'000;
// A larger constant is cheaper to keep as a value than to take apart.
constexpr std::size_t kMaxSpelledParts = 2048;
// A quantifier whose instances are larger than this together is left to the enumeration.
constexpr std::uint64_t kMaxExpandedSize = 50'000;

bool is_small_enough(Value value, std::size_t& parts) {
  if (++parts > kMaxSpelledParts) return false;
  if (!has_shape(value, Shape::kCons) && !has_shape(value, Shape::kRecord)) return true;
  const Values items = value.object().items();
  return std::all_of(items.begin(), items.end(), [&](Value item) { return is_small_enough(item, parts); });
}

}  // namespace

TermId Scope::operator[](VariableId variable) const {
  for (const Scope* scope = this; scope != nullptr; scope = scope->outer_) {
    if (const auto found = scope->known_.find(variable); found != scope->known_.end()) return found->second;
  }
  return variable;
}

void Specializer::spend(std::uint64_t steps) {
  if (reach_ == Reach::kConstants) return;
  steps_ += steps;
  if (steps_ > kStepsPerInput) throw OutOfEffort();
  if (depth_ > 0 && steps_ - steps_at_outermost_call_ > kStepsPerCall) throw GiveUp();
}

Specializer::Facts Specializer::facts(TermId id) {
  if (id < facts_.size() && facts_[id].known) return facts_[id];
  require_stack_room();
  const Term& term = terms_[id];
  Facts result{true, term.op != Op::kVariable, false};
  for (const TermId operand : term.operands) {
    const Facts inner = facts(operand);
    result.is_closed = result.is_closed && inner.is_closed;
    result.is_structure = result.is_structure || (term.op == Op::kIf && inner.is_structure);
  }
  if (is_binder(term.op)) result.is_closed = terms_.free_variables(id).empty();
  if (term.op == Op::kList || term.op == Op::kUpdate || spec_.constructor_of(id) != nullptr)
    result.is_structure = !result.is_closed;
  if (id >= facts_.size()) facts_.resize(2 * std::size_t{id} + 1);
  return facts_[id] = result;
}

std::optional<TermSpan> Specializer::elements_of(TermId id) const {
  const Term& term = terms_[id];
  const bool is_empty = term.op == Op::kLiteral && spec_.sorts[term.sort].kind == SortKind::kList;
  return term.op == Op::kList || is_empty ? std::optional<TermSpan>(term.operands) : std::nullopt;
}

// In the narrowest sort, so that equal numbers are equal terms.
TermId Specializer::number(Value value) {
  return terms_.literal(value, value.number() > 0 ? kPosSort : value.number() == 0 ? kNatSort : kIntSort);
}

TermId Specializer::list_of(TermList elements, SortId sort) {
  spend(elements.size() / 8);
  return elements.empty() ? terms_.literal(kEmptyList, sort)
                          : terms_.make(Op::kList, sort, std::move(elements));
}

std::optional<Value> Specializer::value_of(TermId term) {
  if (terms_[term].op == Op::kLiteral) return terms_[term].value();
  if (!is_closed(term)) return std::nullopt;
  if (const auto known = values_.find(term); known != values_.end()) return known->second;
  const std::optional<Value> value = program_.try_to_evaluate(term);
  values_[term] = value;
  spend(value ? 1 : kStepsPerCall / 2);
  return value;
}

std::optional<TermId> Specializer::term_of(Value value, SortId sort) {
  if (std::size_t parts = 0; !value.is_exact() || !is_small_enough(value, parts)) return std::nullopt;
  if (value.is_small() && is_numeric(sort)) return number(value);
  TermList parts;
  const auto add = [&](Value part, SortId its_sort) {
    parts.push_back(term_of(part, its_sort).value_or(kNoTerm));
  };
  if (has_shape(value, Shape::kCons)) {
    for (; value != kEmptyList; value = value.object()[1]) add(value.object()[0], spec_.sorts[sort].parts[0]);
  } else if (has_shape(value, Shape::kRecord)) {
    const FunctionId constructor = spec_.sorts[sort].constructors[value.object().tag];
    if (!spec_.functions[constructor].rules.empty()) return std::nullopt;
    parts.push_back(spec_.function_term(constructor));
    for (const Value item : value.object().items()) add(item, spec_.domain_of(constructor)[parts.size() - 1]);
  } else {
    return terms_.literal(value, sort);
  }
  if (std::count(parts.begin(), parts.end(), kNoTerm) != 0) return std::nullopt;
  return terms_.make(value == kEmptyList ? Op::kList : Op::kApply, sort, std::move(parts));
}

// The value of a closed term, written out; else the term itself.
TermId Specializer::evaluated(TermId term) {
  const SortId sort = terms_.sort(term);
  if (!is_closed(term) || spec_.sorts[sort].kind == SortKind::kFunction) return term;
  if (reach_ == Reach::kConstants) {
    const bool may_be_small =
        sort == kBoolSort || is_numeric(sort) || spec_.sorts[sort].kind == SortKind::kStruct;
    const std::optional<Value> value = may_be_small ? value_of(term) : std::nullopt;
    return value && value->is_small() ? terms_.literal(*value, sort) : term;
  }
  if (const auto known = of_closed_.find(term); known != of_closed_.end()) return known->second;
  const std::optional<Value> value = value_of(term);
  const TermId result = value ? term_of(*value, sort).value_or(term) : term;
  return of_closed_[term] = result;
}

TermId Specializer::specialize(TermId id, Scope& scope) {
  const Term& term = terms_[id];
  if (term.op == Op::kVariable) return scope[id];
  if (term.op == Op::kLiteral) {
    const bool narrows = reach_ == Reach::kStructures && is_numeric(term.sort) && term.value().is_small();
    return narrows ? number(term.value()) : id;
  }
  if (is_closed(id)) {
    if (reach_ == Reach::kConstants) return evaluated(id);
    // A struct with a function in it has no literal, but can be taken apart all the same.
    const SortKind kind = spec_.sorts[term.sort].kind;
    const std::optional<Value> value =
        kind == SortKind::kList || kind == SortKind::kStruct ? value_of(id) : std::nullopt;
    if (!value || value->is_exact()) return evaluated(id);
  }
  if (const auto known = scope.known_.find(id); known != scope.known_.end()) return known->second;
  require_stack_room();
  spend(1);
  const TermId result = specialize_operands(id, scope);
  return scope.known_[id] = result;
}

TermId Specializer::conjunction(TermList operands) {
  TermList conjuncts = terms_.conjuncts(specialize(terms_.conjunction(std::move(operands))));
  std::unordered_set<TermId> seen;
  std::erase_if(conjuncts, [&](TermId conjunct) { return !seen.insert(conjunct).second; });
  for (const TermId conjunct : conjuncts) {
    if (terms_[conjunct].op == Op::kNot && seen.contains(terms_[conjunct].operands[0])) return kFalseTerm;
  }
  return terms_.conjunction(std::move(conjuncts));
}

TermId Specializer::specialize_operands(TermId id, Scope& scope) {
  const Term& term = terms_[id];
  if (reach_ == Reach::kStructures) {
    if (term.op == Op::kFunction) return call(id);
    if (term.op == Op::kApply) return specialize_application(term, scope);
    if (term.op == Op::kExists) return specialize_exists(id, scope);
    if (is_binder(term.op)) return specialize_closure(id, scope);
  }
  // What a decided operand protects is left alone, since it might not end.
  TermList operands;
  operands.reserve(term.operands.size());
  for (const TermId written : term.operands) {
    const TermId operand = specialize(written, scope);
    if (term.op == Op::kAnd && operand == kFalseTerm) return operand;
    if (term.op == Op::kOr && operand == kTrueTerm) return operand;
    if (term.op == Op::kIf && operands.empty() && operand <= kTrueTerm)
      return specialize(term.operands[operand == kTrueTerm ? 1 : 2], scope);
    operands.push_back(operand);
  }
  return build(term.op, term.sort, std::move(operands));
}

TermId Specializer::specialize_application(const Term& term, Scope& scope) {
  const TermId head = term.operands[0];
  TermList arguments;
  for (const TermId operand : TermSpan(term.operands).subspan(1)) {
    arguments.push_back(specialize(operand, scope));
    const Term& argument = terms_[arguments.back()];
    if (arguments.size() > 1 || argument.op != Op::kLiteral || case_function(head) == nullptr) continue;
    if (const std::uint32_t picked = case_function(head)->argument_picked_by(argument.value());
        picked != kNoField)
      return specialize(term.operands[1 + picked], scope);
  }
  if (terms_[head].op == Op::kLambda) return beta(terms_[head], arguments, &scope);
  return apply(specialize(head, scope), arguments);
}

// `LAMBDA whr x = VALUE`: the lambda stays the same term, so the functions that it makes stay the same
// values.
TermId Specializer::specialize_closure(TermId id, const Scope& scope) {
  TermList captured;
  TermList values = {kNoTerm};
  std::vector<SortId> sorts;
  for (const VariableId variable : terms_.free_variables(id)) {
    if (scope[variable] == variable) continue;
    captured.push_back(variable);
    values.push_back(scope[variable]);
    sorts.push_back(terms_.sort(variable));
  }
  if (captured.empty()) return id;
  captured.push_back(id);
  values[0] = terms_.make(Op::kLambda, spec_.sorts.function(sorts, terms_.sort(id)), std::move(captured));
  return evaluated(terms_.make(Op::kApply, terms_.sort(id), std::move(values)));
}

TermId Specializer::specialize_exists(TermId id, Scope& scope) {
  const Term& term = terms_[id];
  const auto unexpanded = [&](TermList variables, const Scope& values) {
    variables.push_back(term.body());
    const TermId quantifier = terms_.make(Op::kExists, kBoolSort, std::move(variables));
    Substitution substitution;
    for (const VariableId free : terms_.free_variables(quantifier)) substitution[free] = values[free];
    spend(terms_.printed_size(quantifier));
    return evaluated(substitute(spec_, quantifier, substitution));
  };
  const TermList variables(term.bound().begin(), term.bound().end());
  const Steering steering = find_steering(TermSpan(term.operands).last(1), set_of(variables), scope);
  TermList cases;
  std::uint64_t size = 0;
  bool may_expand = true;
  const auto add_case = [&](Scope& instance, const TermList& rest) {
    may_expand = may_expand && are_evidently_bounded(spec_, rest, term.body());
    if (!may_expand) return;
    cases.push_back(rest.empty() ? specialize(term.body(), instance) : unexpanded(rest, instance));
    size += terms_.printed_size(cases.back());
    may_expand = size <= kMaxExpandedSize;
  };
  const bool expanded = for_each_instance(variables, united(steering.of_cases, steering.of_parts),
                                          term.body(), scope, add_case);
  return expanded && may_expand ? terms_.disjunction(std::move(cases)) : unexpanded(variables, scope);
}

TermId Specializer::build(Op op, SortId sort, TermList operands) {
  if (op == Op::kEqual) return equate(operands[0], operands[1]);
  if (reach_ == Reach::kStructures) {
    if (op == Op::kAnd || op == Op::kOr) return terms_.make(op, sort, std::move(operands));
    if (op == Op::kIf) return choose(operands[0], operands[1], operands[2], sort);
    if (op == Op::kList) return list_of(std::move(operands), sort);
    if (const std::optional<TermId> result = on_list(op, sort, operands)) return *result;
  }
  return evaluated(access(terms_.make(op, sort, std::move(operands))));
}

// A choice between two structures of one shape is a structure of choices.
TermId Specializer::choose(TermId condition, TermId first, TermId second, SortId sort) {
  if (condition == kTrueTerm || first == second) return first;
  if (condition == kFalseTerm) return second;
  require_stack_room();
  spend(1);
  if (sort == kBoolSort && std::min(first, second) <= kTrueTerm) {
    const bool first_is_known = first <= kTrueTerm;
    const TermId reaches_known = first_is_known ? condition : terms_.negation(condition);
    const auto [known, other] = first_is_known ? std::pair(first, second) : std::pair(second, first);
    return known == kTrueTerm ? terms_.disjunction({reaches_known, other})
                              : terms_.conjunction({terms_.negation(reaches_known), other});
  }
  const TermList& left = terms_[first].operands;
  const TermList& right = terms_[second].operands;
  const bool are_lists = elements_of(first) && elements_of(second) && left.size() == right.size();
  if (!are_lists &&
      (spec_.constructor_of(first) == nullptr || spec_.constructor_of(first) != spec_.constructor_of(second)))
    return terms_.make(Op::kIf, sort, {condition, first, second});
  TermList parts = left;
  for (std::size_t index = are_lists ? 0 : 1; index < parts.size(); ++index) {
    const SortId part = are_lists ? spec_.sorts[sort].parts[0] : spec_.sort_of(left[0]).parts[index - 1];
    parts[index] = choose(condition, left[index], right[index], part);
  }
  return are_lists ? list_of(std::move(parts), sort) : terms_.make(Op::kApply, sort, std::move(parts));
}

TermId Specializer::equate(TermId left, TermId right) {
  require_stack_room();
  const std::optional<TermSpan> first = elements_of(left);
  const std::optional<TermSpan> second = elements_of(right);
  const bool same_constructor =
      spec_.constructor_of(left) != nullptr && spec_.constructor_of(left) == spec_.constructor_of(right);
  if ((!first || !second) && !same_constructor) {
    // A test of a slot is fastest with the literal second.
    if (terms_[left].op == Op::kLiteral) std::swap(left, right);
    return evaluated(terms_.equality(left, right));
  }
  if (terms_[left].operands.size() != terms_[right].operands.size()) return kFalseTerm;
  TermList equalities;
  for (std::size_t index = same_constructor ? 1 : 0; index < terms_[left].operands.size(); ++index)
    equalities.push_back(equate(terms_[left].operands[index], terms_[right].operands[index]));
  return terms_.conjunction(std::move(equalities));
}

std::optional<TermId> Specializer::on_list(Op op, SortId sort, const TermList& operands) {
  const std::size_t at = op == Op::kPrepend || op == Op::kInList ? 1 : 0;
  const std::optional<TermSpan> known = at < operands.size() ? elements_of(operands[at]) : std::nullopt;
  if (!known) return std::nullopt;
  TermList list(known->begin(), known->end());
  switch (op) {
    case Op::kLength: return number(Value::small(static_cast<std::int64_t>(list.size())));
    case Op::kPrepend: list.insert(list.begin(), operands[0]); return list_of(std::move(list), sort);
    case Op::kAppend: list.push_back(operands[1]); return list_of(std::move(list), sort);
    case Op::kConcat: {
      const std::optional<TermSpan> back = elements_of(operands[1]);
      if (!back) return std::nullopt;
      list.insert(list.end(), back->begin(), back->end());
      return list_of(std::move(list), sort);
    }
    case Op::kInList:
      if (is_closed(operands[1])) return std::nullopt;
      for (TermId& element : list) element = equate(operands[0], element);
      return terms_.disjunction(std::move(list));
    default: break;
  }
  if (list.empty()) return std::nullopt;
  switch (op) {
    case Op::kHead: return list.front();
    case Op::kLast: return list.back();
    case Op::kTail: return list_of({list.begin() + 1, list.end()}, sort);
    case Op::kFront: return list_of({list.begin(), list.end() - 1}, sort);
    case Op::kElement: {
      const Term& index = terms_[operands[1]];
      if (index.op != Op::kLiteral || !index.value().is_small()) return std::nullopt;
      const auto position = static_cast<std::size_t>(index.value().number());
      return position < list.size() ? std::optional(list[position]) : std::nullopt;
    }
    default: return std::nullopt;
  }
}

}  // namespace munu::logic
