// A set is a bag whose counts are 0 and 1, and a bag is a function to counts, so one table serves all three.
// A look-up takes logarithmic time on exact keys and linear time on others.
#include <algorithm>
#include <vector>

#include "runtime/base/stack.hpp"
#include "runtime/logic/data/numbers.hpp"
#include "runtime/logic/evaluation/collections.hpp"
#include "runtime/logic/evaluation/enumeration.hpp"

namespace munu::logic {
namespace {

using Entries = std::vector<std::pair<Value, Value>>;

bool is_table(Value value) { return has_shape(value, Shape::kTable); }
bool is_count(Value value) { return is_number(value) || value.is_range(); }

Value make_table(ValueStore& store, Value base, Entries entries) {
  std::sort(entries.begin(), entries.end(), [](const auto& left, const auto& right) {
    return compare_structure(left.first, right.first) < 0;
  });
  std::vector<Value> items = {base};
  items.reserve(1 + 2 * entries.size());
  for (const auto& [key, value] : entries) items.insert(items.end(), {key, value});
  return store.make(Shape::kTable, 0, items);
}

// Where the key lies among the items, 0 if it is not there, or kUnknown or kUndefined.
Value find_key(Machine& machine, const Object& table, Value key) {
  if (table.exact && key.is_exact() && table.size > 32) {
    std::size_t low = 0;
    for (std::size_t high = table.size / 2; low < high;) {
      const std::size_t middle = (low + high) / 2;
      const int order = compare_structure(table[1 + 2 * middle], key);
      if (order == 0) return Value::small(static_cast<std::int64_t>(1 + 2 * middle));
      if (order < 0) low = middle + 1;
      if (order > 0) high = middle;
    }
    return kZeroValue;
  }
  Value doubt = kFalseValue;
  for (std::uint32_t index = 1; index < table.size; index += 2) {
    const bool plain = key.is_exact() && table[index].is_exact();
    const Value same = plain ? Value::truth(key == table[index]) : machine.equal(key, table[index]);
    if (same == kTrueValue) return Value::small(index);
    doubt = either(doubt, same);
  }
  return doubt;
}

Value base_at(Machine& machine, Value base, Values arguments) {
  return base.is_small() ? base : machine.apply(base, arguments);
}

// What a comprehension says, as a count.
Value count_at(Machine& machine, Value collection, Value key) {
  const Value count = base_at(machine, collection, Values(&key, 1));
  if (!count.is_range()) return is_number(count) ? count : kUndefined;
  const bool is_truth = has_shape(collection, Shape::kClosure) &&
                        machine.program().closure(collection.object().tag).body->sort == kBoolSort;
  return Value::range(std::max<std::int64_t>(count.low(), 0), is_truth ? 1 : count.high());
}

Value combine_counts(ValueStore& store, Op op, Value left, Value right) {
  if (op == Op::kIntersection && (left == kZeroValue || right == kZeroValue)) return kZeroValue;
  if (!is_count(left) || !is_count(right)) return kUndefined;
  switch (op) {
    case Op::kUnion: return calculate(store, Op::kMaximum, left, right);
    case Op::kJoin: return calculate(store, Op::kAdd, left, right);
    case Op::kIntersection: return calculate(store, Op::kMinimum, left, right);
    case Op::kSupport: return calculate(store, Op::kMinimum, left, Value::small(1));
    default: return calculate(store, Op::kMaximum, calculate(store, Op::kSubtract, left, right), kZeroValue);
  }
}

// Whether the base gives only the counts 0 and 1.
bool is_set_base(const Program& program, Value base) {
  require_stack_room();
  if (has_shape(base, Shape::kClosure)) return program.closure(base.object().tag).body->sort == kBoolSort;
  return has_shape(base, Shape::kPointwise) && static_cast<Op>(base.object().tag) != Op::kJoin &&
         is_set_base(program, base.object()[0]) && is_set_base(program, base.object()[1]);
}

// Whether `left - right` is the complement of a complement.
bool undoes_complement(const Program& program, Value left, Value right) {
  if (!has_shape(left, Shape::kClosure) || !has_shape(right, Shape::kPointwise)) return false;
  const Term& everything = program.spec().terms[program.closure_text(left.object().tag).term];
  return everything.body() == kTrueTerm && static_cast<Op>(right.object().tag) == Op::kDifference &&
         are_alike(program, left, right.object()[0]) && is_set_base(program, right.object()[1]);
}

Value combine_bases(Machine& machine, Op op, Value left, Value right) {
  if (left == kZeroValue) return op == Op::kUnion || op == Op::kJoin ? right : left;
  if (right == kZeroValue) return op == Op::kIntersection ? right : left;
  if (!left.is_open() && !right.is_open() && op != Op::kJoin && op != Op::kSupport) {
    if (are_alike(machine.program(), left, right)) return op == Op::kDifference ? kZeroValue : left;
    if (op == Op::kDifference && undoes_complement(machine.program(), left, right)) return right.object()[1];
  }
  return machine.store().make(Shape::kPointwise, static_cast<std::uint32_t>(op), std::array{left, right});
}

Value combine(Machine& machine, Op op, Value left, Value right) {
  if (!is_table(left) || !is_table(right)) return kUndefined;
  const Value base = combine_bases(machine, op, left.object()[0], right.object()[0]);
  Entries entries;
  const auto add = [&](Value key) {
    const Value count =
        combine_counts(machine.store(), op, count_at(machine, left, key), count_at(machine, right, key));
    if (count != count_at(machine, base, key)) entries.emplace_back(key, count);
    return is_number(count);
  };
  for (std::size_t index = 1; index < left.object().size; index += 2) {
    if (!add(left.object()[index])) return kUndefined;
  }
  for (std::size_t index = 1; index < right.object().size; index += 2) {
    const Value seen = find_key(machine, left.object(), right.object()[index]);
    if (!seen.is_small() || (seen == kZeroValue && !add(right.object()[index]))) return kUndefined;
  }
  return make_table(machine.store(), base, std::move(entries));
}

Value enumerated(Machine& machine, Op op, Values operands) {
  Entries entries;
  bool exact = true;
  for (std::size_t index = 0; index < operands.size(); index += op == Op::kBag ? 2 : 1) {
    const Value count = op == Op::kBag ? operands[index + 1] : kTrueValue;
    if (operands[index].is_open() || !is_number(count)) return kUndefined;
    if (count != kZeroValue) entries.emplace_back(operands[index], count);
    exact = exact && operands[index].is_exact();
  }
  ValueStore& store = machine.store();
  const Op merge = op == Op::kBag ? Op::kJoin : Op::kUnion;
  if (!exact) {
    Value table = make_table(store, kZeroValue, {});
    for (const auto& entry : entries)
      table = combine(machine, merge, table, make_table(store, kZeroValue, {entry}));
    return table;
  }
  std::sort(entries.begin(), entries.end(),
            [](const auto& left, const auto& right) { return left.first.bits() < right.first.bits(); });
  Entries merged;
  for (const auto& [key, count] : entries) {
    if (merged.empty() || merged.back().first != key) merged.emplace_back(key, kZeroValue);
    merged.back().second = combine_counts(store, merge, merged.back().second, count);
  }
  return make_table(store, kZeroValue, std::move(merged));
}

Value updated(Machine& machine, Value function, Value key, Value value) {
  if (!function.is_object() || key.is_open()) return kUndefined;
  const Value base = is_table(function) ? function.object()[0] : function;
  Entries entries;
  if (is_table(function)) {
    const Object& table = function.object();
    const Value replaced = find_key(machine, table, key);
    if (!replaced.is_small()) return kUndefined;
    for (std::uint32_t index = 1; index < table.size; index += 2) {
      if (index != replaced.number()) entries.emplace_back(table[index], table[index + 1]);
    }
  }
  if (value.is_open() || base_at(machine, base, Values(&key, 1)) != value) entries.emplace_back(key, value);
  return entries.empty() && !base.is_small() ? base : make_table(machine.store(), base, std::move(entries));
}

Value summarize(Machine& machine, Op op, Value collection) {
  if (!is_table(collection) || collection.object()[0] != kZeroValue) return kUndefined;
  const Object& table = collection.object();
  Value result = op == Op::kCardinality ? kZeroValue : kUndefined;
  for (std::size_t index = 1; index < table.size; index += 2) {
    if (op == Op::kCardinality) {
      result = calculate(machine.store(), Op::kAdd, result, table[index + 1]);
    } else if (index == 1 || (table.exact && machine.less(table[index], result, false) == kTrueValue)) {
      result = table[index];
    }
  }
  return result;
}

// Empty for a value that is no function, and for a table that lists all that it has.
std::vector<Unknown> parameters_of(const Program& program, Value function) {
  require_stack_room();
  if (!function.is_object()) return {};
  const Object& object = function.object();
  if (object.shape == Shape::kClosure) return program.closure(object.tag).parameters;
  if (object.shape == Shape::kTable || object.shape == Shape::kPointwise)
    return parameters_of(program, object[0]);
  std::vector<Unknown> parameters;
  if (object.shape != Shape::kTerm) return parameters;
  const Specification& spec = program.spec();
  const Sort& sort = spec.sorts[spec.sort_after(object.tag, object.size)];
  if (sort.kind != SortKind::kFunction) return parameters;
  const Function& named = spec.functions[object.tag];
  for (const SortId part : sort.domain())
    parameters.push_back({0, part, {"the argument of " + named.name, named.place}});
  return parameters;
}

Value compare_at(Machine& machine, Op op, Value left, Value right, Values arguments) {
  const auto at = [&](Value table) {
    return op == Op::kEqual ? machine.apply(table, arguments) : count_at(machine, table, arguments[0]);
  };
  const Value first = at(left);
  const Value second = at(right);
  if (first == kUndefined || second == kUndefined) return kUndefined;
  return op == Op::kEqual ? machine.equal(first, second) : machine.less(first, second, true);
}

// Tables over one base can differ at their keys only.
Value compare_at_keys(Machine& machine, Op op, Value left, Value right) {
  Value result = kTrueValue;
  for (const Value table : {left, right}) {
    for (std::size_t index = 1; is_table(table) && index < table.object().size && result != kFalseValue;
         index += 2) {
      result = both(result, compare_at(machine, op, left, right, table.object().items().subspan(index, 1)));
    }
  }
  return result;
}

}  // namespace

Value look_up(Machine& machine, Value function, Values arguments) {
  const Object& object = function.object();
  if (object.shape == Shape::kPointwise) {
    return combine_counts(machine.store(), static_cast<Op>(object.tag),
                          count_at(machine, object[0], arguments[0]),
                          count_at(machine, object[1], arguments[0]));
  }
  const Value key = arguments.size() == 1 ? arguments[0] : machine.store().make(Shape::kRecord, 0, arguments);
  const Value found = find_key(machine, object, key);
  if (!found.is_small()) return found;
  return found == kZeroValue ? base_at(machine, object[0], arguments)
                             : object[static_cast<std::size_t>(found.number()) + 1];
}

Value compare_pointwise(Machine& machine, Op op, Value left, Value right) {
  if (left.is_open() || right.is_open()) return kUnknown;
  const auto base_of = [](Value value) { return is_table(value) ? value.object()[0] : value; };
  if (are_alike(machine.program(), base_of(left), base_of(right)))
    return compare_at_keys(machine, op, left, right);
  if (op == Op::kAtMost && base_of(left) == kZeroValue) return compare_at_keys(machine, op, left, right);

  Binding binding;
  binding.unknowns = parameters_of(machine.program(), left);
  const std::vector<Unknown> others = parameters_of(machine.program(), right);
  if ((binding.unknowns.empty() && !is_table(left)) || (others.empty() && !is_table(right)))
    return kUndefined;
  if (binding.unknowns.empty()) binding.unknowns = others;
  if (binding.unknowns.empty()) return kUndefined;
  for (std::uint32_t index = 0; index < binding.unknowns.size(); ++index) {
    Unknown& unknown = binding.unknowns[index];
    unknown.slot = index;
    binding.all_values.emplace_back();
    // The complement of {1} may be taken in Pos and compared with a set of Nat.
    if (!others.empty() && is_numeric(unknown.sort))
      unknown.sort = std::max(unknown.sort, others[index].sort);
  }
  Buffer<Value> arguments(binding.unknowns.size());
  const Override afresh(machine.mode, {false, false, 0});
  const auto differs = [&] { return opposite(compare_at(machine, op, left, right, arguments.all())); };
  return opposite(find_witness(machine, binding, arguments.data(), std::cref(differs)));
}

Value table_operation(Machine& machine, Op op, Values operands) {
  switch (op) {
    case Op::kSet:
    case Op::kBag: return enumerated(machine, op, operands);
    case Op::kMember:
    case Op::kCount: {
      const Value count = is_table(operands[1]) ? count_at(machine, operands[1], operands[0]) : kUndefined;
      return op == Op::kCount || count == kUndefined ? count : machine.less(kZeroValue, count, false);
    }
    case Op::kCardinality:
    case Op::kPick: return summarize(machine, op, operands[0]);
    case Op::kSupport: return combine(machine, op, operands[0], operands[0]);
    case Op::kAsBag: return is_table(operands[0]) ? operands[0] : kUndefined;
    case Op::kUpdate: return updated(machine, operands[0], operands[1], operands[2]);
    default: return combine(machine, op, operands[0], operands[1]);
  }
}

Value table_of(ValueStore& store, Values keys, Values values) {
  Entries entries;
  for (std::size_t index = 0; index < keys.size(); ++index) {
    if (values[index] != kZeroValue) entries.emplace_back(keys[index], values[index]);
  }
  return make_table(store, kZeroValue, std::move(entries));
}

Value tabulate(Machine& machine, Value function, Values keys, std::size_t arity) {
  std::vector<Value> values;
  for (const Value& key : keys) {
    values.push_back(machine.apply(function, arity == 1 ? Values(&key, 1) : key.object().items()));
    if (!key.is_exact() || !values.back().is_exact()) return kUndefined;
  }
  return table_of(machine.store(), keys, values);
}

}  // namespace munu::logic
