#include <vector>

#include "runtime/logic/evaluation/collections.hpp"

namespace munu::logic {
namespace {

// Returns what follows the last element: the empty list, unless the list is open or stuck.
Value collect_elements(Value list, std::vector<Value>& elements) {
  if (has_shape(list, Shape::kCons)) elements.reserve(list.object().tag + 1);
  for (; has_shape(list, Shape::kCons); list = list.object()[1]) elements.push_back(list.object()[0]);
  return list;
}

Value length_of(Value list) {
  const std::int64_t known = has_shape(list, Shape::kCons) ? list.object().tag : 0;
  if (list.is_exact()) return Value::small(known);
  while (has_shape(list, Shape::kCons)) list = list.object()[1];
  if (list.is_range()) return Value::range(std::min(known, Value::kUnbounded - 1), Value::kUnbounded);
  return list == kEmptyList ? Value::small(known) : kUndefined;
}

Value element_at(Value list, Value index) {
  if (!index.is_small()) return kUndefined;
  for (std::int64_t skipped = 0; has_shape(list, Shape::kCons); ++skipped, list = list.object()[1]) {
    if (skipped == index.number()) return list.object()[0];
  }
  return kUndefined;
}

Value list_contains(Machine& machine, Value element, Value list) {
  Value found = kFalseValue;
  for (; has_shape(list, Shape::kCons) && found != kTrueValue; list = list.object()[1]) {
    const Value candidate = list.object()[0];
    if (candidate == element || !candidate.is_exact() || !element.is_exact()) {
      found = either(found, machine.equal(element, candidate));
    }
  }
  return list == kEmptyList ? found : either(found, kUndefined);
}

Value concatenation(ValueStore& store, Value front, Value back) {
  if (back == kEmptyList) return front;
  std::vector<Value> elements;
  const Value rest = collect_elements(front, elements);
  if (rest != kEmptyList && !rest.is_range()) return kUndefined;
  return store.list(elements, rest == kEmptyList ? back : kUnknown);
}

}  // namespace

Value list_operation(Machine& machine, Op op, Values operands) {
  ValueStore& store = machine.store();
  switch (op) {
    case Op::kList: return store.list(operands);
    case Op::kPrepend: return store.cons(operands[0], operands[1]);
    case Op::kAppend: return concatenation(store, operands[0], store.cons(operands[1], kEmptyList));
    case Op::kConcat: return concatenation(store, operands[0], operands[1]);
    case Op::kHead:
    case Op::kTail:
      return has_shape(operands[0], Shape::kCons) ? operands[0].object()[op == Op::kHead ? 0 : 1]
                                                  : kUndefined;
    case Op::kElement: return element_at(operands[0], operands[1]);
    case Op::kLength: return length_of(operands[0]);
    case Op::kInList: return list_contains(machine, operands[0], operands[1]);
    default: {
      std::vector<Value> elements;
      if (collect_elements(operands[0], elements) != kEmptyList || elements.empty()) return kUndefined;
      return op == Op::kLast ? elements.back() : store.list(Values(elements).first(elements.size() - 1));
    }
  }
}

}  // namespace munu::logic
