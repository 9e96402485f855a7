// Runs compiled terms on one thread. No value is freed while a machine exists.
//
// Evaluation has three outcomes: a proper value; a stuck term, which is passed on like any value; and, where
// an enumeration has put ranges in for its variables, an open value that covers every possible result.
#pragma once

#include <span>

#include "runtime/logic/evaluation/override.hpp"
#include "runtime/logic/evaluation/program.hpp"

namespace munu::logic {

inline constexpr std::uint32_t kMaxCallDepth = 1'000'000;
// For a term that is evaluated in advance, and that perhaps no run needs. It is about 20 ms.
inline constexpr std::uint64_t kTentativeEffort = 300'000;

// Between the machine's own functions only: there is no value, and the caller builds the stuck term.
inline constexpr Value kUndefined = Value::from_bits(2);

struct Mode {
  bool open : 1;         // an enclosing enumeration has ranges in its frame
  bool speculating : 1;  // in an operand that an earlier, open one may turn out to skip
  unsigned speculative_calls : 6;
};

// An argument that is evaluated when it is first needed. It lives no longer than its call.
struct Thunk {
  const Code* code;  // null once `value` is set
  Value* frame;
  Value value;
  Mode mode;
};

class Machine {
 public:
  // Throws a LimitError once it has tried `effort` calls and candidates.
  explicit Machine(const Program& program, std::uint64_t effort = UINT64_MAX)
      : program_(program), store_(program.spec().values), hold_(store_), effort_left_(effort) {}

  const Program& program() const { return program_; }
  ValueStore& store() const { return store_; }

  std::uint64_t effort_left() const { return effort_left_; }
  void spend_effort(std::uint64_t effort = 1) {
    if (effort_left_ < effort) refuse_more_effort();
    effort_left_ -= effort;
  }

  Value force(Value value) { return value.is_thunk() ? run_thunk(value.thunk()) : value; }
  // The arguments may be thunks.
  Value call(const Routine& routine, std::span<Value> arguments);
  // May give kUndefined.
  Value apply(Value function, Values arguments);
  // The result of an operator that has no value on these operands, unless the user's rules give it one.
  Value stuck(const Code& code, Values operands);

  // Each gives true, false, kUnknown or kUndefined.
  Value equal(Value left, Value right);
  Value less(Value left, Value right, bool or_equal);

  Mode mode = {false, false, 0};

 private:
  enum class Match : std::uint8_t { kNo, kYes, kMaybe };
  [[noreturn]] static void refuse_more_effort();
  Match match(const Pattern& pattern, Value value, Value* frame);
  Match match_shape(const Pattern& pattern, Value value, Value* frame);
  Value try_rules(const Routine& routine, Values arguments);
  Value run_rules(const Routine& routine, Values arguments);
  Value run_indexed_rules(const Routine& routine, Values arguments);
  Value run_first(const Routine& routine, std::span<const CompiledRule* const> candidates, Values arguments);

  Value without_rule(const Routine& routine, std::span<Value> arguments);
  Value run_thunk(Thunk& thunk);
  Value relate_terms(Op op, Value left, Value right);
  Value less_sequence(Values left, Values right, bool or_equal);

  const Program& program_;
  ValueStore& store_;
  ValueStore::Hold hold_;
  std::uint64_t effort_left_;
  std::uint32_t depth_ = 0;
};

// What a projection or a recogniser gives, or kUndefined.
inline Value field_of(const Routine& accessor, Value record) {
  if (!record.is_small() && !has_shape(record, Shape::kRecord)) return kUndefined;
  const std::size_t position =
      record.is_small() ? static_cast<std::size_t>(record.number()) : record.object().tag;
  const std::uint32_t field = position < accessor.fields.size() ? accessor.fields[position] : kNoField;
  if (accessor.function->role == Role::kRecognizer) return Value::truth(field != kNoField);
  return field == kNoField ? kUndefined : record.object()[field];
}

// The connectives on true, false, kUnknown and kUndefined.
inline Value both(Value left, Value right) {
  if (left == kFalseValue || right == kFalseValue) return kFalseValue;
  return left == kTrueValue || right == kUnknown ? right : left;
}
inline Value opposite(Value truth) { return truth.is_small() ? Value::truth(truth == kFalseValue) : truth; }
inline Value either(Value left, Value right) { return opposite(both(opposite(left), opposite(right))); }

}  // namespace munu::logic
