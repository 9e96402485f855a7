// Applications. A call picks its equations as the machine would, from the same compiled patterns.
#include <algorithm>

#include "runtime/base/stack.hpp"
#include "runtime/logic/evaluation/enumeration.hpp"
#include "runtime/logic/evaluation/specializer.hpp"

namespace munu::logic {
namespace {

// Deep enough for a walk over every square of a board; a recursion on an unknown counter is cut here.
constexpr std::uint32_t kMaxUnfoldingDepth = 600;
// Unfolding forgoes the memory of calls, so a result larger than this could be slower than the call.
constexpr std::uint64_t kMaxUnfoldedSize = 20'000;
// A function that ran away so often is not tried again.
constexpr std::uint32_t kMaxFailures = 3;

}  // namespace

TermId Specializer::apply(TermId function, const TermList& arguments) {
  require_stack_room();
  spend(1);
  const Term& head = terms_[function];
  const SortId sort = spec_.sorts[head.sort].parts.back();
  TermList operands = {function};
  operands.insert(operands.end(), arguments.begin(), arguments.end());
  const TermId application = terms_.make(Op::kApply, sort, std::move(operands));
  if (const TermId value = evaluated(application); value != application) return value;
  if (const auto known = of_calls_.find(application); known != of_calls_.end()) return known->second;

  TermId result = kNoTerm;
  const bool is_captured_lambda = head.op == Op::kApply && terms_[head.operands[0]].op == Op::kLambda;
  if (head.op == Op::kUpdate && (arguments.size() > 1 || totality_.is_plain(terms_.sort(arguments[0])))) {
    result = at_update(head, arguments);
  } else if (head.op == Op::kIf) {
    result = choose(head.operands[0], apply(head.operands[1], arguments), apply(head.operands[2], arguments),
                    sort);
  } else if (head.op == Op::kLambda) {
    result = beta(head, arguments, nullptr);
  } else if (is_captured_lambda && terms_[terms_[head.operands[0]].body()].op == Op::kLambda) {
    const Term& capture = terms_[head.operands[0]];
    Scope captured;
    for (std::size_t index = 0; index < capture.bound().size(); ++index)
      captured.bind(capture.bound()[index], head.operands[index + 1]);
    result = beta(terms_[capture.body()], arguments, &captured);
  } else {
    result = call(application);
  }
  return of_calls_[application] = result;
}

// The key of a function with several arguments is a literal record of them.
TermId Specializer::at_update(const Term& update, const TermList& arguments) {
  const TermId key = update.operands[1];
  const Sort& sort = spec_.sorts[update.sort];
  TermList equalities;
  for (std::size_t index = 0; index < arguments.size(); ++index) {
    const TermId part =
        arguments.size() == 1 ? key : term_of(terms_[key].value().object()[index], sort.parts[index]).value();
    equalities.push_back(equate(arguments[index], part));
  }
  const TermId hits = terms_.conjunction(std::move(equalities));
  const TermId value = evaluated(update.operands[2]);
  if (hits == kTrueTerm) return value;
  return choose(hits, value, apply(update.operands[0], arguments), sort.parts.back());
}

TermId Specializer::beta(const Term& lambda, TermSpan arguments, const Scope* outer) {
  Scope scope(outer);
  for (std::size_t index = 0; index < arguments.size(); ++index)
    scope.bind(lambda.bound()[index], arguments[index]);
  return specialize(lambda.body(), scope);
}

// The result of a projection or a recogniser on a constructor; any other term stays as it is.
TermId Specializer::access(TermId application) {
  const Function* accessor = spec_.applied(application, Role::kProjection);
  if (accessor == nullptr) accessor = spec_.applied(application, Role::kRecognizer);
  if (accessor == nullptr) return application;
  const TermId record = terms_[application].operands[1];
  const Function* constructor = spec_.constructor_of(record);
  if (constructor == nullptr) return application;
  const auto field = accessor->fields.find(constructor->position);
  const bool has_field = field != accessor->fields.end();
  if (accessor->role == Role::kRecognizer) return has_field ? kTrueTerm : kFalseTerm;
  return has_field ? terms_[record].operands[1 + field->second] : application;
}

TermId Specializer::call(TermId application) {
  TermList arguments;
  const Term& head = terms_[spine_of(terms_, application, arguments)];
  if (head.op != Op::kFunction) return application;
  const auto id = static_cast<FunctionId>(head.payload);
  const Function& function = spec_.functions[id];
  if (function.rules.empty()) return access(application);
  const SortKind kind = spec_.sort_of(application).kind;
  const bool may_reveal_parts = std::any_of(arguments.begin(), arguments.end(),
                                            [&](TermId argument) { return is_structure(argument); }) ||
                                ((kind == SortKind::kList || kind == SortKind::kStruct) &&
                                 value_of(application) && !value_of(application)->is_exact());
  if (!may_reveal_parts || function.role != Role::kMapping || unfoldings_[id].failed >= kMaxFailures)
    return application;
  return unfold_within_budget(application, id, arguments);
}

TermId Specializer::unfold_within_budget(TermId application, FunctionId function, const TermList& arguments) {
  if (depth_ == kMaxUnfoldingDepth) throw GiveUp{function};
  if (depth_ == 0) steps_at_outermost_call_ = steps_;
  Unfoldings& unfoldings = unfoldings_[function];
  TermId result = application;
  std::optional<GiveUp> passed_on;
  ++depth_;
  ++unfoldings.active;
  try {
    result = unfold(application, function, arguments);
  } catch (const GiveUp& give_up) {
    if (depth_ > 1 && (give_up.function != function || unfoldings.active > 1)) passed_on = give_up;
    if (!passed_on) ++unfoldings.failed;
  }
  --unfoldings.active;
  --depth_;
  if (passed_on) throw GiveUp(*passed_on);
  return terms_.printed_size(result) > kMaxUnfoldedSize ? application : result;
}

TermId Specializer::unfold(TermId application, FunctionId function, const TermList& arguments) {
  std::vector<Case> cases;
  for (const CompiledRule& rule : program_.routine(function).rules) {
    if (rule.patterns.size() < arguments.size()) return application;
    if (rule.patterns.size() > arguments.size() || (!cases.empty() && cases.back().condition == kTrueTerm))
      continue;
    spend(1);
    TermList slots(rule.variables.size(), kNoTerm);
    TermList conditions;
    Match matches = Match::kYes;
    for (std::size_t index = 0; index < arguments.size() && matches != Match::kNo; ++index)
      matches = std::min(matches, match(rule.patterns[index], arguments[index], slots, conditions));
    if (matches == Match::kNo) continue;
    if (matches == Match::kUnsure) return application;
    Scope scope;
    for (std::size_t slot = 0; slot < slots.size(); ++slot) scope.bind(rule.variables[slot], slots[slot]);
    conditions.push_back(specialize(rule.source.condition, scope));
    const TermId condition = terms_.conjunction(std::move(conditions));
    if (condition != kFalseTerm) cases.push_back({condition, rule.source.right, std::move(scope)});
  }
  // A condition without a value passes the call on to the next equation, but only if there is a last resort.
  const bool has_default = !cases.empty() && cases.back().condition == kTrueTerm;
  if (!has_default && !are_exhaustive(cases)) return application;
  TermId result = specialize(cases.back().right, cases.back().scope);
  for (cases.pop_back(); !cases.empty(); cases.pop_back()) {
    Case& one = cases.back();
    const TermId condition = has_default ? build(Op::kHolds, kBoolSort, {one.condition}) : one.condition;
    result = choose(condition, specialize(one.right, one.scope), result, terms_.sort(application));
  }
  return result;
}

Specializer::Match Specializer::match(const Pattern& pattern, TermId id, TermList& slots,
                                      TermList& conditions) {
  require_stack_room();
  if (pattern.kind == Pattern::kBind) {
    slots[pattern.index] = id;
    return Match::kYes;
  }
  const Term& term = terms_[id];
  const Function* constructor = spec_.constructor_of(id);
  if (pattern.kind != Pattern::kObject) {
    const bool is_same = pattern.kind == Pattern::kSame;
    if (!is_same && pattern.literal.is_small() && (term.op == Op::kList || constructor != nullptr))
      return Match::kNo;
    // A literal in the pattern may be a number of a wider sort than the term's.
    const SortId sort = is_numeric(term.sort) ? kRealSort : term.sort;
    const TermId wanted = is_same ? slots[pattern.index] : term_of(pattern.literal, sort).value_or(kNoTerm);
    if (wanted == kNoTerm || !totality_.is_plain(sort)) return Match::kUnsure;
    conditions.push_back(equate(id, wanted));
    return conditions.back() == kFalseTerm ? Match::kNo : Match::kYes;
  }
  TermList items;
  if (term.op == Op::kList && pattern.shape == Shape::kCons) {
    items = {term.operands[0], list_of({term.operands.begin() + 1, term.operands.end()}, term.sort)};
  } else if (constructor != nullptr && pattern.shape == Shape::kRecord &&
             constructor->position == pattern.index) {
    items.assign(term.operands.begin() + 1, term.operands.end());
  } else {
    return term.op == Op::kList || term.op == Op::kLiteral || constructor != nullptr ? Match::kNo
                                                                                     : Match::kUnsure;
  }
  Match result = Match::kYes;
  for (std::size_t index = 0; index < items.size() && result != Match::kNo; ++index)
    result = std::min(result, match(pattern.items[index], items[index], slots, conditions));
  return result;
}

// Whether some condition holds for all values of their variables.
bool Specializer::are_exhaustive(const std::vector<Case>& cases) {
  TermList conditions;
  for (const Case& one : cases) conditions.push_back(one.condition);
  if (conditions.empty() || !std::all_of(conditions.begin(), conditions.end(),
                                         [&](TermId term) { return totality_.is_total(term); }))
    return false;
  if (std::count(conditions.begin(), conditions.end(), terms_.negation(conditions.back())) != 0) return true;
  const VariableSet variables = terms_.free_variables(conditions);
  std::uint64_t combinations = 1;
  for (const VariableId variable : variables)
    combinations = size_product(combinations, spec_.sort_of(variable).size);
  if (combinations > kFewCombinations) return false;
  const TermId some_holds = terms_.disjunction(std::move(conditions));
  bool always = true;
  Scope scope;
  const auto test = [&](Scope& values, const TermList& /*rest*/) {
    always = always && specialize(some_holds, values) == kTrueTerm;
  };
  return for_each_instance(variables, variables, kTrueTerm, scope, test) && always;
}

const Routine* Specializer::case_function(TermId head) const {
  if (terms_[head].op != Op::kFunction) return nullptr;
  const Routine& routine = program_.routine(static_cast<FunctionId>(terms_[head].payload));
  return routine.picks.empty() ? nullptr : &routine;
}

}  // namespace munu::logic
