#include <algorithm>
#include <bit>
#include <boost/iterator/counting_iterator.hpp>

#include "runtime/base/stack.hpp"
#include "runtime/logic/data/numbers.hpp"
#include "runtime/logic/evaluation/collections.hpp"
#include "runtime/logic/evaluation/enumeration.hpp"

namespace munu::logic::instructions {
namespace {

Value or_stuck(Value result, const Code& code, Values operands, Machine& machine) {
  return result == kUndefined ? machine.stuck(code, operands) : result;
}

void evaluate_operands(const Code& code, Value* frame, Machine& machine, Value* values) {
  for (const Code* operand : code.operands) *values++ = (*operand)(frame, machine);
}

Mode speculative(Mode mode) {
  mode.speculating = true;
  return mode;
}

// The rest of a junction whose operand `first` is neither true nor false. One at a later place may still
// decide.
template <class Place>
[[gnu::noinline]] Value undecided_junction(const Code& code, Value* frame, Machine& machine, Value first,
                                           Place later, Place end) {
  const Value deciding = Value::truth(code.op == Op::kOr);
  const Override restore(machine.mode, machine.mode);
  std::vector<Value> undecided;
  bool open = false;
  for (Value operand = first;; operand = (*code.operands[*later++])(frame, machine)) {
    if (operand == deciding) return deciding;
    if (operand.is_open()) {
      open = true;
      machine.mode = speculative(machine.mode);
    } else if (!operand.is_small()) {
      undecided.push_back(operand);
    }
    if (later == end) break;
  }
  if (open) return kUnknown;
  return undecided.size() == 1 ? undecided[0] : machine.stuck(code, undecided);
}

template <bool kDeciding>
Value junction(const Code& code, Value* frame, Machine& machine) {
  using Count = boost::counting_iterator<std::size_t>;
  for (std::size_t index = 0; index < code.operands.size(); ++index) {
    const Value operand = (*code.operands[index])(frame, machine);
    if (operand == Value::truth(kDeciding)) return operand;
    if (operand != Value::truth(!kDeciding))
      return undecided_junction(code, frame, machine, operand, Count(index + 1), Count(code.operands.size()));
  }
  return Value::truth(!kDeciding);
}

Value negation(const Code& code, Value* frame, Machine& machine) {
  const Value operand = (*code.operands[0])(frame, machine);
  return operand.is_small() ? opposite(operand) : machine.stuck(code, Values(&operand, 1));
}

Value holding(const Code& code, Value* frame, Machine& machine) {
  const Value operand = (*code.operands[0])(frame, machine);
  return operand.is_open() ? kUnknown : Value::truth(operand == kTrueValue);
}

Value choice(const Code& code, Value* frame, Machine& machine) {
  const Value condition = (*code.operands[0])(frame, machine);
  if (condition.is_small()) return (*code.operands[condition == kTrueValue ? 1 : 2])(frame, machine);
  const Override change(machine.mode, condition.is_open() ? speculative(machine.mode) : machine.mode);
  const Value first = (*code.operands[1])(frame, machine);
  const Value second = (*code.operands[2])(frame, machine);
  if (first == second) return first;
  if (condition.is_open() && is_numeric(code.sort) && (first.is_range() || is_number(first)) &&
      (second.is_range() || is_number(second))) {
    return Value::range(std::min(hull_of(first).low(), hull_of(second).low()),
                        std::max(hull_of(first).high(), hull_of(second).high()));
  }
  return machine.stuck(code, std::array{condition, first, second});
}

template <Op kOp>
Value comparison(const Code& code, Value* frame, Machine& machine) {
  const Value left = (*code.operands[0])(frame, machine);
  const Value right = (*code.operands[1])(frame, machine);
  if (left.is_small() && right.is_small()) {
    return Value::truth(kOp == Op::kEqual  ? left == right
                        : kOp == Op::kLess ? left.number() < right.number()
                                           : left.number() <= right.number());
  }
  const Value result =
      kOp == Op::kEqual ? machine.equal(left, right) : machine.less(left, right, kOp == Op::kAtMost);
  return or_stuck(result, code, std::array{left, right}, machine);
}

[[gnu::noinline]] Value calculated(const Code& code, Machine& machine, Value left, Value right) {
  const auto is_usable = [](Value value) { return value.is_range() || is_number(value); };
  if (is_usable(left) && is_usable(right) && is_defined(code.op, left, right))
    return calculate(machine.store(), code.op, left, right);
  const std::array operands = {left, right};
  return machine.stuck(code, Values(operands).first(code.operands.size()));
}

Value arithmetic(const Code& code, Value* frame, Machine& machine) {
  const Value left = (*code.operands[0])(frame, machine);
  return calculated(code, machine, left,
                    code.operands.size() == 1 ? left : (*code.operands[1])(frame, machine));
}

// `kSign` is -1 for a difference.
template <int kSign>
Value sum(const Code& code, Value* frame, Machine& machine) {
  const Value left = (*code.operands[0])(frame, machine);
  const Value right = (*code.operands[1])(frame, machine);
  if (left.is_small() && right.is_small()) {
    const std::int64_t result = left.number() + kSign * right.number();
    if (std::abs(result) <= Value::kMaxSmall) return Value::small(result);
  }
  return calculated(code, machine, left, right);
}

Value conversion(const Code& code, Value* frame, Machine& machine) {
  const Value number = (*code.operands[0])(frame, machine);
  if (code.operands[0]->sort <= code.sort) return number;
  if (code.operands[0]->sort == kRealSort) {
    if (!number.is_small() && !has_shape(number, Shape::kBig)) return machine.stuck(code, Values(&number, 1));
    if (code.sort == kIntSort) return number;
  }
  const Value least = Value::small(code.sort == kPosSort ? 1 : 0);
  if (number.is_small() && number.number() >= least.number()) return number;
  return machine.less(least, number, true) == kTrueValue ? number : machine.stuck(code, Values(&number, 1));
}

Value application(Machine& machine, Op /*op*/, Values operands) {
  return machine.apply(operands[0], operands.subspan(1));
}

template <Value (*kOperation)(Machine&, Op, Values)>
Value strictly(const Code& code, Value* frame, Machine& machine) {
  Buffer<Value, 4> operands(code.operands.size());
  evaluate_operands(code, frame, machine, operands.data());
  return or_stuck(kOperation(machine, code.op, operands.all()), code, operands.all(), machine);
}

Value quantifier(const Code& code, Value* frame, Machine& machine) {
  require_stack_room();
  const std::vector<std::uint32_t>& inputs = code.binding->free_slots;
  const bool open = machine.mode.open && std::any_of(inputs.begin(), inputs.end(), [&](std::uint32_t slot) {
                      return machine.force(frame[slot]).is_open();
                    });
  const Override change(machine.mode, open ? machine.mode : Mode{false, false, 0});
  const auto test = [&] { return (*code.operands[0])(frame, machine); };
  const Value result = find_witness(machine, *code.binding, frame, std::cref(test));
  return result.is_object() ? machine.stuck(code, Values(&result, 1)) : result;
}

Value closure(const Code& code, Value* frame, Machine& machine) {
  Buffer<Value> captured(code.operands.size());
  evaluate_operands(code, frame, machine, captured.data());
  return machine.store().make(Shape::kClosure, code.slot, captured.all());
}

Value comprehension(const Code& code, Value* frame, Machine& machine) {
  const Value membership = closure(code, frame, machine);
  if (!code.binding->all_values[0].empty()) {
    const Value listed = tabulate(machine, membership, code.binding->all_values[0], 1);
    if (listed != kUndefined) return listed;
  }
  return machine.store().make(Shape::kTable, 0, Values(&membership, 1));
}

}  // namespace

Value constant(const Code& code, Value* /*frame*/, Machine& /*machine*/) { return code.constant; }

Value load(const Code& code, Value* frame, Machine& machine) { return machine.force(frame[code.slot]); }

Value slot_equals_small(const Code& code, Value* frame, Machine& machine) {
  const Value value = frame[code.slot];
  return value.is_small() ? Value::truth(value == code.constant)
                          : comparison<Op::kEqual>(code, frame, machine);
}

Value indexed_junction(const Code& code, Value* frame, Machine& machine) {
  const Value deciding = Value::truth(code.op == Op::kOr);
  const CaseIndex::Cases candidates = code.guards->candidates(machine, frame);
  for (auto place = candidates.begin(); place != candidates.end();) {
    const Value operand = (*code.operands[*place++])(frame, machine);
    if (operand == deciding) return operand;
    if (!operand.is_small())
      return undecided_junction(code, frame, machine, operand, place, candidates.end());
  }
  return opposite(deciding);
}

Value remembered(const Code& code, Value* /*frame*/, Machine& machine) {
  if (const std::uint64_t bits = code.known_bits.load(std::memory_order_acquire); bits != 0) {
    return Value::from_bits(bits);
  }
  require_stack_room();
  const Override closed(machine.mode, {false, false, 0});
  Buffer<Value, 4> frame(code.slot);
  const Value value = (*code.operands[0])(frame.data(), machine);
  keep(value);
  code.known_bits.store(value.bits(), std::memory_order_release);
  return value;
}

// The slot holds kUndefined until the term has run. An open value is not stored: outside a speculation, the
// term may give a more precise one.
Value shared(const Code& code, Value* frame, Machine& machine) {
  if (frame[code.slot] != kUndefined) return frame[code.slot];
  require_stack_room();
  const Value value = (*code.operands[0])(frame, machine);
  if (!value.is_open()) frame[code.slot] = value;
  return value;
}

Value call(const Code& code, Value* frame, Machine& machine) {
  const std::size_t count = code.operands.size();
  Buffer<Value, 8> arguments(count);
  Buffer<Thunk, 3> thunks(
      code.lazy_operands == 0 ? 0 : static_cast<std::size_t>(std::popcount(code.lazy_operands)));
  Thunk* thunk = thunks.data();
  Value* argument = arguments.data();
  std::uint64_t lazy = code.lazy_operands;
  for (const Code* operand : code.operands) {
    if ((lazy & 1U) != 0) {
      *thunk = {operand, frame, kZeroValue, machine.mode};
      *argument++ = Value::of(thunk++);
    } else if (operand->run == load) {
      // A thunk is passed on unforced.
      const Value held = frame[operand->slot];
      *argument++ = held.is_thunk() && held.thunk().code == nullptr ? held.thunk().value : held;
    } else {
      *argument++ = (*operand)(frame, machine);
    }
    lazy >>= 1;
  }
  return machine.call(*code.routine, arguments.all());
}

Value pick(const Code& code, Value* frame, Machine& machine) {
  const std::uint32_t picked = code.routine->argument_picked_by(frame[code.slot]);
  return picked == kNoField ? call(code, frame, machine) : (*code.operands[picked])(frame, machine);
}

Value construct(const Code& code, Value* frame, Machine& machine) {
  Buffer<Value> fields(code.operands.size());
  evaluate_operands(code, frame, machine, fields.data());
  return machine.store().make(Shape::kRecord, code.routine->function->position, fields.all());
}

Value access(const Code& code, Value* frame, Machine& machine) {
  Value record = (*code.operands[0])(frame, machine);
  const Value field = field_of(*code.routine, record);
  return field != kUndefined ? field : machine.call(*code.routine, {&record, 1});
}

Value with_stack_room(const Code& code, Value* frame, Machine& machine) {
  require_stack_room();
  return (*code.operands[0])(frame, machine);
}

Value bind(const Code& code, Value* frame, Machine& machine) {
  for (std::size_t index = 0; index + 1 < code.operands.size(); ++index) {
    frame[code.slot + index] = (*code.operands[index])(frame, machine);
  }
  return (*code.operands.back())(frame, machine);
}

Code::Run for_operator(Op op) {
  switch (op) {
    case Op::kApply: return strictly<application>;
    case Op::kLambda: return closure;
    case Op::kExists: return quantifier;
    case Op::kComprehension: return comprehension;
    case Op::kNot: return negation;
    case Op::kHolds: return holding;
    case Op::kAnd: return junction<false>;
    case Op::kOr: return junction<true>;
    case Op::kIf: return choice;
    case Op::kEqual: return comparison<Op::kEqual>;
    case Op::kLess: return comparison<Op::kLess>;
    case Op::kAtMost: return comparison<Op::kAtMost>;
    case Op::kConvert: return conversion;
    case Op::kAdd: return sum<1>;
    case Op::kSubtract: return sum<-1>;
    case Op::kMultiply:
    case Op::kDivide:
    case Op::kModulo:
    case Op::kPower:
    case Op::kMinimum:
    case Op::kMaximum:
    case Op::kRoot:
    case Op::kQuotient:
    case Op::kRealPower:
    case Op::kFloor:
    case Op::kAbsolute: return arithmetic;
    case Op::kList:
    case Op::kPrepend:
    case Op::kAppend:
    case Op::kConcat:
    case Op::kHead:
    case Op::kTail:
    case Op::kLast:
    case Op::kFront:
    case Op::kElement:
    case Op::kLength:
    case Op::kInList: return strictly<list_operation>;
    case Op::kSet:
    case Op::kBag:
    case Op::kMember:
    case Op::kCount:
    case Op::kCardinality:
    case Op::kPick:
    case Op::kUnion:
    case Op::kJoin:
    case Op::kIntersection:
    case Op::kDifference:
    case Op::kSupport:
    case Op::kAsBag:
    case Op::kUpdate: return strictly<table_operation>;
    // These are compiled to the instructions that have names.
    case Op::kLiteral:
    case Op::kVariable:
    case Op::kFunction:
    case Op::kAction: break;
  }
  return nullptr;
}

}  // namespace munu::logic::instructions
