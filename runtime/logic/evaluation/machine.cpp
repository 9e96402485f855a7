#include "runtime/logic/evaluation/machine.hpp"

#include <algorithm>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/stack.hpp"
#include "runtime/logic/data/numbers.hpp"
#include "runtime/logic/evaluation/call_memo.hpp"
#include "runtime/logic/evaluation/collections.hpp"

namespace munu::logic {
namespace {

// On open values, a recursion that a condition would have ended may not end; it is cut at this depth.
constexpr std::uint8_t kMaxSpeculativeCalls = 4;

Mode inside_call(Mode mode) {
  if (mode.speculating) ++mode.speculative_calls;
  mode.speculating = false;
  return mode;
}

// Of a constructed value's constructor.
std::int64_t position_of(Value value) {
  if (value.is_small()) return value.number();
  return value.object().shape == Shape::kCons ? 1 : value.object().tag;
}

bool any_open(Values values) {
  return std::any_of(values.begin(), values.end(), [](Value value) { return value.is_open(); });
}

[[noreturn]] void refuse_deep_recursion(const Routine& routine) {
  const std::string limit =
      "is still recursing at a depth of " + std::to_string(kMaxCallDepth) + ", the limit";
  if (routine.function == nullptr) throw LimitError("an equation " + limit);
  routine.function->place.exceed_limit("'" + routine.function->name + "' " + limit);
}

}  // namespace

void Machine::refuse_more_effort() { throw LimitError("a term takes too long to evaluate in advance"); }

Value Machine::run_thunk(Thunk& thunk) {
  if (thunk.code != nullptr) {
    require_stack_room();
    const Override as_at_the_call(mode, thunk.mode);
    thunk.value = (*thunk.code)(thunk.frame, *this);
    thunk.code = nullptr;
  }
  return thunk.value;
}

inline Machine::Match Machine::match(const Pattern& pattern, Value value, Value* frame) {
  if (pattern.kind == Pattern::kLiteral && value.is_small())
    return value == pattern.literal ? Match::kYes : Match::kNo;
  if (pattern.kind != Pattern::kBind) return match_shape(pattern, value, frame);
  frame[pattern.index] = value;
  return Match::kYes;
}

Machine::Match Machine::match_shape(const Pattern& pattern, Value value, Value* frame) {
  value = force(value);
  if (pattern.kind != Pattern::kObject) {
    const Value wanted = pattern.kind == Pattern::kSame ? force(frame[pattern.index]) : pattern.literal;
    if (!value.is_open() && !wanted.is_open()) return value == wanted ? Match::kYes : Match::kNo;
    return equal(value, wanted) == kFalseValue ? Match::kNo : Match::kMaybe;
  }
  if (!value.is_object()) return value.is_range() ? Match::kMaybe : Match::kNo;
  const Object& object = value.object();
  if (object.shape != pattern.shape || object.size != pattern.items.size()) return Match::kNo;
  if (object.shape != Shape::kCons && object.tag != pattern.index) return Match::kNo;
  Match result = Match::kYes;
  for (std::size_t index = 0; index < object.size; ++index) {
    const Match item = match(pattern.items[index], object[index], frame);
    if (item == Match::kNo) return item;
    if (item == Match::kMaybe) result = item;
  }
  return result;
}

inline Value Machine::run_first(const Routine& routine, std::span<const CompiledRule* const> candidates,
                                Values arguments) {
  Buffer<Value, 14> frame(routine.frame_size);
  for (const CompiledRule* candidate : candidates) {
    const CompiledRule& rule = *candidate;
    if (rule.patterns.size() != arguments.size()) continue;
    // A pattern that only may match leaves its variables unbound.
    if (mode.open) std::fill_n(frame.data(), routine.frame_size, kUnknown);
    Match matches = Match::kYes;
    for (std::size_t index = 0; index < arguments.size() && matches != Match::kNo; ++index) {
      const Match one = match(rule.patterns[index], arguments[index], frame.data());
      if (one != Match::kYes) matches = one;
    }
    if (matches == Match::kNo) continue;
    if (matches == Match::kMaybe) return kUnknown;
    const Value holds = rule.condition == nullptr ? kTrueValue : (*rule.condition)(frame.data(), *this);
    if (holds == kTrueValue) return (*rule.right)(frame.data(), *this);
    if (holds.is_open()) return kUnknown;
  }
  return kUndefined;
}

Value Machine::run_indexed_rules(const Routine& routine, Values arguments) {
  const auto value_at = [&](std::uint32_t column) {
    const std::vector<std::uint32_t>& path = routine.columns[column];
    Value value = path[0] < arguments.size() ? arguments[path[0]] : kUnknown;
    // Only the argument that the first rule tests first is sure to be needed.
    const bool is_needed =
        path[0] == routine.indexed_argument && routine.rules[0].patterns.size() == arguments.size();
    if (value.is_thunk() && value.thunk().code != nullptr && !is_needed) return kUnknown;
    value = force(value);
    for (std::size_t step = 1; step < path.size() && !value.is_range(); ++step) {
      // No pattern with this path matches a value without it, so any exact value will do.
      if (!value.is_object() || path[step] >= value.object().size || is_number(value)) return kZeroValue;
      value = value.object()[path[step]];
    }
    return value;
  };
  std::vector<const CompiledRule*> candidates;
  for (const std::uint32_t rule : routine.cases->find(value_at)) candidates.push_back(&routine.rules[rule]);
  return run_first(routine, candidates, arguments);
}

Value Machine::run_rules(const Routine& routine, Values arguments) {
  std::size_t key = routine.candidates.size() - 1;
  if (key != 0 && routine.rules[0].patterns.size() == arguments.size()) {
    const Value tested = force(arguments[routine.indexed_argument]);
    if (is_constructed(tested)) key = std::min(key, static_cast<std::size_t>(position_of(tested)));
  }
  if (routine.cases && routine.candidates[key].size() > CaseIndex::kFewCases)
    return run_indexed_rules(routine, arguments);
  return run_first(routine, routine.candidates[key], arguments);
}

Value Machine::try_rules(const Routine& routine, Values arguments) {
  if (routine.rules.empty()) return kUndefined;
  const Override change(mode, inside_call(mode));
  if (mode.speculative_calls > kMaxSpeculativeCalls) return kUnknown;
  require_stack_room();
  spend_effort();
  ++depth_;
  if (depth_ > kMaxCallDepth) refuse_deep_recursion(routine);
  const Value result = run_rules(routine, arguments);
  --depth_;
  return result;
}

Value Machine::call(const Routine& routine, std::span<Value> arguments) {
  const bool may_remember =
      routine.memo_serial != 0 && arguments.size() <= RememberedCall::kMaxArguments &&
      std::none_of(arguments.begin(), arguments.end(), [](Value argument) { return argument.is_thunk(); });
  const std::uint64_t key =
      RememberedCall::key_of(store_.collections(), routine.memo_serial, arguments.size());
  RememberedCall* place = may_remember ? &RememberedCall::place_of(key, arguments) : nullptr;
  if (place != nullptr && place->is(key, arguments)) return place->result;
  Value result = try_rules(routine, arguments);
  if (result == kUndefined) result = without_rule(routine, arguments);
  // An open result is not remembered: it may be open only because kMaxSpeculativeCalls cut the call short.
  if (place != nullptr && !result.is_open()) place->set(key, arguments, result);
  return result;
}

Value Machine::without_rule(const Routine& routine, std::span<Value> arguments) {
  for (Value& argument : arguments) argument = force(argument);
  const Role role = routine.function->role;
  if (role == Role::kConstructor && !arguments.empty()) {
    return store_.make(Shape::kRecord, routine.function->position, arguments);
  }
  if (is_accessor(role) && arguments.size() == 1) {
    if (const Value field = field_of(routine, arguments[0]); field != kUndefined) return field;
  }
  if (role != Role::kFreeConstructor && any_open(arguments)) return kUnknown;
  return store_.make(Shape::kTerm, routine.id, arguments);
}

Value Machine::apply(Value function, Values arguments) {
  require_stack_room();
  if (!function.is_object()) return function.is_range() ? kUnknown : kUndefined;
  const Object& object = function.object();
  if (object.shape == Shape::kTable || object.shape == Shape::kPointwise) {
    return look_up(*this, function, arguments);
  }
  if (object.shape != Shape::kClosure && object.shape != Shape::kTerm) return kUndefined;
  const Closure* closure = object.shape == Shape::kClosure ? &program_.closure(object.tag) : nullptr;
  Buffer<Value> frame(closure != nullptr ? closure->frame_size : object.size + arguments.size());
  std::copy(arguments.begin(), arguments.end(),
            std::copy_n(object.items().begin(), object.size, frame.data()));
  if (closure == nullptr) return call(program_.routine(object.tag), frame.all());
  const Override change(mode, inside_call(mode));
  return mode.speculative_calls > kMaxSpeculativeCalls ? kUnknown : (*closure->body)(frame.data(), *this);
}

Value Machine::stuck(const Code& code, Values operands) {
  if (any_open(operands)) return kUnknown;
  if (code.routine != nullptr) {
    if (const Value result = try_rules(*code.routine, operands); result != kUndefined) return result;
  }
  std::vector<Value> items;
  for (std::size_t index = 0; index < operands.size(); ++index) {
    items.push_back(Value::small(code.operands[index]->sort));
    items.push_back(operands[index]);
  }
  return store_.make(Shape::kStuck, static_cast<std::uint32_t>(code.op), items);
}

// Only the user's rules can compare the terms of a sort without a struct's built-in ones.
Value Machine::relate_terms(Op op, Value left, Value right) {
  for (const Value side : {left, right}) {
    if (!has_shape(side, Shape::kTerm)) continue;
    const SortId sort = program_.spec().sort_after(side.object().tag, side.object().size);
    const Routine* rules = program_.builtin_rules(op, sort);
    const Value result = rules == nullptr ? kUndefined : try_rules(*rules, std::array{left, right});
    if (result.is_small()) return result;
    if (result.is_open()) return kUnknown;
    break;
  }
  return left.is_open() || right.is_open() ? kUnknown : kUndefined;
}

Value Machine::equal(Value left, Value right) {
  require_stack_room();
  Value result = kTrueValue;
  while (left != right || left.is_open()) {
    if (left.is_exact() && right.is_exact()) return kFalseValue;
    if (left.is_range() || right.is_range()) {
      const bool comparable = (left.is_range() || is_number(left)) && (right.is_range() || is_number(right));
      const bool apart = comparable && (hull_of(left).high() < hull_of(right).low() ||
                                        hull_of(right).high() < hull_of(left).low());
      return apart ? kFalseValue : kUnknown;
    }
    const auto is_built = [](Value value) { return is_constructed(value) || is_number(value); };
    if (!is_built(left) || !is_built(right)) {
      const Value extensional = compare_pointwise(*this, Op::kEqual, left, right);
      return both(result, extensional.is_small() ? extensional : relate_terms(Op::kEqual, left, right));
    }
    if (left.is_small() || right.is_small()) return kFalseValue;
    const Object& first = left.object();
    const Object& second = right.object();
    if (first.shape != second.shape || (first.shape != Shape::kCons && first.tag != second.tag))
      return kFalseValue;
    for (std::size_t index = 0; index + 1 < first.size; ++index) {
      result = both(result, equal(first[index], second[index]));
      if (result == kFalseValue) return result;
    }
    left = first.items().back();
    right = second.items().back();
  }
  return result;
}

Value Machine::less_sequence(Values left, Values right, bool or_equal) {
  if (left.size() == 1) return less(left[0], right[0], or_equal);
  const Value same = equal(left[0], right[0]);
  if (same == kFalseValue) return less(left[0], right[0], false);
  const Value rest = less_sequence(left.subspan(1), right.subspan(1), or_equal);
  return same == kTrueValue ? rest : either(less(left[0], right[0], false), both(same, rest));
}

Value Machine::less(Value left, Value right, bool or_equal) {
  require_stack_room();
  if (left == right && !left.is_open()) return Value::truth(or_equal);
  if (is_number(left) && is_number(right)) return Value::truth(compare_numbers(left, right) < 0);
  if (left.is_range() || right.is_range()) {
    if (!(left.is_range() || is_number(left)) || !(right.is_range() || is_number(right))) return kUnknown;
    const Value first = hull_of(left);
    const Value second = hull_of(right);
    const auto below = [](std::int64_t high, std::int64_t low, bool or_at) {
      return high < low || (or_at && high == low);
    };
    if (below(first.high(), second.low(), or_equal)) return kTrueValue;
    return below(second.high(), first.low(), !or_equal) ? kFalseValue : kUnknown;
  }
  if (has_shape(left, Shape::kTable) && has_shape(right, Shape::kTable)) {
    const Value included = compare_pointwise(*this, Op::kAtMost, left, right);
    return or_equal || included == kFalseValue ? included : both(included, opposite(equal(left, right)));
  }

  if (!is_constructed(left) || !is_constructed(right))
    return relate_terms(or_equal ? Op::kAtMost : Op::kLess, left, right);
  if (position_of(left) != position_of(right)) return Value::truth(position_of(left) < position_of(right));
  return less_sequence(left.object().items(), right.object().items(), or_equal);
}

}  // namespace munu::logic
