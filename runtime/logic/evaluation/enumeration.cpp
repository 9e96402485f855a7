#include "runtime/logic/evaluation/enumeration.hpp"

#include <algorithm>
#include <bit>
#include <deque>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/stack.hpp"
#include "runtime/logic/evaluation/collections.hpp"

namespace munu::logic {
namespace {

// The limit for an enumeration inside an open candidate of another. Its answer only prunes that other one.
constexpr std::uint64_t kNestedCandidates = 64;
// Narrowing this many candidates costs about as much as an attempt at a shortlist.
constexpr std::uint64_t kCandidatesBeforeShortlist = 30'000;

// Calls `visit` with each way to pick one value from each list, until it returns false.
template <class Visit>
void for_each_combination(const std::vector<std::vector<Value>>& lists, const Visit& visit) {
  Buffer<std::size_t> indices(lists.size());
  Buffer<Value> picked(lists.size());
  const auto pick = [&](std::size_t list, std::size_t index) {
    indices[list] = index;
    picked[list] = lists[list][index];
  };
  for (std::size_t list = 0; list < lists.size(); ++list) pick(list, 0);
  while (visit(picked.all())) {
    std::size_t list = lists.size();
    for (; list > 0 && indices[list - 1] + 1 == lists[list - 1].size(); --list) pick(list - 1, 0);
    if (list == 0) return;
    pick(list - 1, indices[list - 1] + 1);
  }
}

Value constructed(Specification& spec, FunctionId id, Values arguments) {
  const Function& constructor = spec.functions[id];
  if (constructor.role == Role::kFreeConstructor) return spec.values.make(Shape::kTerm, id, arguments);
  if (arguments.empty()) return Value::small(constructor.position);
  return spec.values.make(Shape::kRecord, constructor.position, arguments);
}

std::vector<std::vector<Value>> values_of_each(Specification& spec, std::span<const SortId> sorts) {
  std::vector<std::vector<Value>> lists;
  for (const SortId sort : sorts) lists.push_back(all_values(spec, sort));
  return lists;
}

Value whole_sort(SortId sort) {
  if (sort != kPosSort && sort != kNatSort) return kUnknown;
  return Value::range(sort == kPosSort ? 1 : 0, Value::kUnbounded);
}

Value range_or_number(std::int64_t low, std::int64_t high) {
  return low == high ? Value::small(low) : Value::range(low, high);
}

class Narrowing {
 public:
  Narrowing(Machine& machine, const Binding& binding)
      : machine_(machine),
        spec_(machine.program().spec()),
        unknowns_(binding.unknowns),
        nested_(machine.mode.open) {}

  bool run(Values start, Value* frame, const std::function<Step(bool)>& examine) {
    queue_.assign(start.begin(), start.end());
    candidate_.resize(unknowns_.size(), kUnknown);
    while (!queue_.empty()) {
      bool closed = true;
      for (std::size_t index = 0; index < unknowns_.size(); ++index, queue_.pop_front()) {
        candidate_[index] = queue_.front();
        frame[unknowns_[index].slot] = candidate_[index];
        closed = closed && !candidate_[index].is_open();
      }
      const Override restore(machine_.mode, machine_.mode);
      machine_.mode.open = nested_ || !closed;
      machine_.spend_effort();
      ++examined_;
      const Step step = examine(closed);
      if (step == Step::kStop) return true;
      if (step != Step::kDone && !split(step == Step::kSample)) return false;
    }
    return true;
  }
  std::uint64_t examined() const { return examined_; }

 private:
  static constexpr std::uint64_t kUnsplittable = UINT64_MAX - 1;

  // A range within a candidate. Its age is 0 if it is finite, and else grows with each split. Splitting the
  // youngest first gives every unknown its turns.
  struct Hole {
    std::uint64_t age = UINT64_MAX;
    std::size_t unknown = 0;
    std::vector<std::uint32_t> path;
    Value range = kUnknown;
    SortId sort = kBoolSort;
  };

  std::uint64_t age_of(Value range, SortId id) const {
    const Sort& sort = spec_.sorts[id];
    if (is_integral(id)) {
      if (range.low() != -Value::kUnbounded && range.high() != Value::kUnbounded) return 0;
      if (range == kUnknown) return 1 + path_.size();
      const auto reach = static_cast<std::uint64_t>(std::min(std::abs(range.low()), std::abs(range.high())));
      return 2 * reach + 2 >= Value::kUnbounded ? kUnsplittable : 1 + path_.size() + std::bit_width(reach);
    }
    if (sort.kind == SortKind::kList || !sort.constructors.empty() || id == kBoolSort) {
      return sort.size == kInfiniteSize ? 1 + path_.size() : 0;
    }
    return sort.size <= machine_.program().enumeration_limit() ? 0 : kUnsplittable;
  }

  SortId sort_of_item(const Object& object, SortId sort, std::uint32_t index) const {
    if (object.shape == Shape::kCons) return index == 0 ? spec_.sorts[sort].parts[0] : sort;
    if (object.shape == Shape::kTerm) return spec_.domain_of(object.tag)[index];
    return spec_.domain_of(spec_.sorts[sort].constructors[object.tag])[index];
  }

  void find_hole(Value value, SortId sort, std::size_t unknown) {
    if (!value.is_open() || hole_.age == 0) return;
    require_stack_room();
    if (value.is_range()) {
      if (const std::uint64_t age = age_of(value, sort); age < hole_.age)
        hole_ = {age, unknown, path_, value, sort};
      return;
    }
    const Object& object = value.object();
    for (std::uint32_t index = 0; index < object.size; ++index) {
      path_.push_back(index);
      find_hole(object[index], sort_of_item(object, sort, index), unknown);
      path_.pop_back();
    }
  }

  std::vector<Value> number_parts() const {
    const std::int64_t low = hole_.range.low();
    const std::int64_t high = hole_.range.high();
    if (hole_.range == kUnknown) return {Value::range(0, high), Value::range(low, -1)};
    if (low == -Value::kUnbounded && high >= 0) return {range_or_number(0, high), Value::range(low, -1)};
    if (high == Value::kUnbounded && low < 0) return {range_or_number(low, -1), Value::range(0, high)};
    if (low == -Value::kUnbounded) return {range_or_number(2 * high + 1, high), Value::range(low, 2 * high)};
    const std::int64_t middle =
        high == Value::kUnbounded ? std::max(low, 2 * low - 1) : low + (high - low) / 2;
    return {range_or_number(low, middle), range_or_number(middle + 1, high)};
  }

  std::vector<Value> parts(bool only_one) const {
    const Sort& sort = spec_.sorts[hole_.sort];
    std::vector<Value> found;
    if (is_integral(hole_.sort)) {
      found = number_parts();
    } else if (sort.kind == SortKind::kList) {
      found = {kEmptyList, spec_.values.cons(whole_sort(sort.parts[0]), kUnknown)};
    } else if (sort.constructors.empty()) {
      found = all_values(spec_, hole_.sort);
    }
    for (const FunctionId constructor : sort.constructors) {
      if (only_one && constructor != sort.simplest) continue;
      std::vector<Value> arguments;
      for (const SortId argument : spec_.domain_of(constructor)) arguments.push_back(whole_sort(argument));
      found.push_back(constructed(spec_, constructor, arguments));
    }
    if (only_one && found[0].is_range() && found[0].high() != Value::kUnbounded)
      found[0] = Value::small(found[0].low());
    if (only_one) found.erase(found.begin() + 1, found.end());
    return found;
  }

  Value with_part(Value value, std::size_t depth, Value part) const {
    if (depth == hole_.path.size()) return part;
    require_stack_room();
    const Object& object = value.object();
    std::vector<Value> items(object.items().begin(), object.items().end());
    items[hole_.path[depth]] = with_part(items[hole_.path[depth]], depth + 1, part);
    return object.shape == Shape::kCons ? spec_.values.cons(items[0], items[1])
                                        : spec_.values.make(object.shape, object.tag, items);
  }

  bool split(bool sample) {
    hole_.age = UINT64_MAX;
    for (std::size_t index = 0; index < unknowns_.size(); ++index)
      find_hole(candidate_[index], unknowns_[index].sort, index);
    MUNU_ASSERT(hole_.age != UINT64_MAX);
    if (hole_.age != 0) blamed_ = hole_.unknown;
    if (hole_.age == kUnsplittable) return give_up(is_integral(hole_.sort));
    std::vector<Value> found = parts(sample && hole_.age != 0);
    // A deep candidate costs as much as many flat ones.
    candidates_ += found.size() - 1 + hole_.path.size();
    if (candidates_ > (nested_ ? kNestedCandidates : machine_.program().enumeration_limit()))
      return give_up(true);
    // Finite parts go depth first, and the others breadth first.
    if (hole_.age == 0) std::reverse(found.begin(), found.end());
    const Value whole = candidate_[hole_.unknown];
    for (const Value part : found) {
      candidate_[hole_.unknown] = with_part(whole, 0, part);
      queue_.insert(hole_.age == 0 ? queue_.begin() : queue_.end(), candidate_.begin(), candidate_.end());
    }
    return true;
  }

  bool give_up(bool enumerable) const {
    if (nested_) return false;
    const Unknown& unknown = unknowns_[blamed_];
    const std::string name = "'" + unknown.origin.name + ": " + spec_.sorts.text(unknown.sort) + "'";
    const std::string limit = std::to_string(machine_.program().enumeration_limit());
    const std::string message =
        !enumerable
            ? "no equality fixes " + name + ", and the sort " + spec_.sorts.text(hole_.sort) +
                  " cannot be enumerated within the limit of " + limit + " values (--enumeration-limit)"
        : hole_.age == kUnsplittable
            ? "found no bound on " + name + " below 2^29, the limit for the enumeration of a number"
            : "found no bound on " + name + " within " + limit +
                  " candidates, the limit; bound it in the guard, or raise --enumeration-limit";
    unknown.origin.place.exceed_limit(message);
  }

  Machine& machine_;
  Specification& spec_;
  const std::vector<Unknown>& unknowns_;
  const bool nested_;
  std::deque<Value> queue_;
  std::vector<Value> candidate_;
  std::vector<std::uint32_t> path_;
  Hole hole_;
  std::uint64_t candidates_ = 0;  // weighed by their depth
  std::uint64_t examined_ = 0;
  std::size_t blamed_ = 0;
};

// What the stated bounds leave of a number's sort; nothing if they leave no value.
std::optional<Value> bounded_sort(Machine& machine, const Unknown& unknown, Value* frame) {
  const Value whole = whole_sort(unknown.sort);
  const auto bound = [&](const Code* code, std::int64_t otherwise) {
    const Value value = code == nullptr ? kUnknown : (*code)(frame, machine);
    return value.is_small() && std::abs(value.number()) < Value::kUnbounded ? value.number() : otherwise;
  };
  const std::int64_t low = std::max(whole.low(), bound(unknown.at_least, whole.low()));
  const std::int64_t high = bound(unknown.at_most, whole.high());
  return low <= high ? std::optional(Value::range(low, high)) : std::nullopt;
}

void try_all(const Binding& binding, Values ranges, Value* frame, const std::function<Step(bool)>& examine) {
  Buffer<std::size_t> indices(ranges.size());
  const auto count = [&](std::size_t at) {
    return binding.all_values[at].empty() ? static_cast<std::size_t>(ranges[at].high() - ranges[at].low() + 1)
                                          : binding.all_values[at].size();
  };
  const auto pick = [&](std::size_t at, std::size_t index) {
    indices[at] = index;
    frame[binding.unknowns[at].slot] = binding.all_values[at].empty()
                                           ? Value::small(ranges[at].low() + static_cast<std::int64_t>(index))
                                           : binding.all_values[at][index];
  };
  for (std::size_t at = 0; at < ranges.size(); ++at) pick(at, 0);
  while (examine(true) != Step::kStop) {
    std::size_t at = ranges.size();
    for (; at > 0 && indices[at - 1] + 1 == count(at - 1); --at) pick(at - 1, 0);
    if (at == 0) return;
    pick(at - 1, indices[at - 1] + 1);
  }
}

void try_shortlist(Machine& machine, const Binding& binding, Value* frame,
                   const std::function<Step(bool)>& examine) {
  const std::vector<Value>& rows = binding.shortlist->rows;
  for (auto value = rows.begin(); value != rows.end();) {
    for (const Unknown& unknown : binding.unknowns) frame[unknown.slot] = *value++;
    machine.spend_effort();
    if (examine(true) == Step::kStop) return;
  }
}

// The list must be shorter than an average narrowing, which also prunes by the rest of the guard.
void consider_shortlist(const Program& program, Shortlist& shortlist, std::uint64_t new_candidates) {
  const std::uint64_t enumerations = ++shortlist.enumerations;
  const std::uint64_t candidates = shortlist.candidates += new_candidates;
  auto waiting = Shortlist::kWaiting;
  if (candidates < kCandidatesBeforeShortlist || enumerations == 1 ||
      !shortlist.state.compare_exchange_strong(waiting, Shortlist::kAttempted))
    return;
  Machine machine(program, kTentativeEffort);
  auto rows = list_solutions(machine, *shortlist.binding, *shortlist.test, shortlist.frame_size,
                             candidates / enumerations);
  if (!rows) return;
  std::ranges::for_each(*rows, keep);
  shortlist.rows = std::move(*rows);
  shortlist.state = Shortlist::kListed;
}

// For each unknown, a bit for each of its values that no test refutes. False if some unknown has none left.
bool sift(Machine& machine, const Binding& binding, Value* frame, std::span<std::uint64_t> survivors) {
  static_assert(kFewCombinations <= 64);
  for (std::size_t at = 0; at < survivors.size(); ++at)
    survivors[at] = ~std::uint64_t{0} >> (64 - binding.all_values[at].size());
  for (const auto [at, test] : binding.sieve->tests) {
    for (std::uint64_t left = survivors[at]; left != 0; left &= left - 1) {
      const auto index = static_cast<std::size_t>(std::countr_zero(left));
      frame[binding.unknowns[at].slot] = binding.all_values[at][index];
      if ((*test)(frame, machine) == kFalseValue) survivors[at] &= ~(std::uint64_t{1} << index);
    }
    if (survivors[at] == 0) return false;
  }
  return true;
}

// False if the sieve leaves too many combinations to try them all.
bool try_sieved(Machine& machine, const Binding& binding, Value* frame,
                const std::function<Step(bool)>& examine) {
  Buffer<std::uint64_t> survivors(binding.unknowns.size());
  Machine trial(machine.program(), kTentativeEffort);
  bool has_survivors = false;
  try {
    has_survivors = sift(trial, binding, frame, survivors.all());
  } catch (const LimitError&) {
    binding.sieve->met_a_limit = true;
    return false;
  }
  machine.spend_effort(kTentativeEffort - trial.effort_left());
  if (!has_survivors) return true;
  std::uint64_t combinations = 1;
  std::vector<std::vector<Value>> lists(binding.unknowns.size());
  for (std::size_t at = 0; at < lists.size(); ++at) {
    for (std::uint64_t left = survivors[at]; left != 0; left &= left - 1)
      lists[at].push_back(binding.all_values[at][static_cast<std::size_t>(std::countr_zero(left))]);
    combinations = size_product(combinations, lists[at].size());
  }
  if (combinations > kFewCombinations) return false;
  for_each_combination(lists, [&](Values picked) {
    for (std::size_t at = 0; at < picked.size(); ++at) frame[binding.unknowns[at].slot] = picked[at];
    return examine(true) != Step::kStop;
  });
  return true;
}

}  // namespace

bool enumerate(Machine& machine, const Binding& binding, Value* frame,
               const std::function<Step(bool)>& examine) {
  Shortlist* shortlist = machine.mode.open ? nullptr : binding.shortlist.get();
  if (shortlist != nullptr && shortlist->state == Shortlist::kListed) {
    try_shortlist(machine, binding, frame, examine);
    return true;
  }
  if (binding.sieve && !binding.sieve->met_a_limit && !machine.mode.open &&
      try_sieved(machine, binding, frame, examine))
    return true;
  Buffer<Value> start(binding.unknowns.size());
  std::uint64_t combinations = 1;
  for (std::size_t index = 0; index < binding.unknowns.size(); ++index) {
    const std::optional<Value> range = bounded_sort(machine, binding.unknowns[index], frame);
    if (!range) return true;
    start[index] = *range;
    const std::size_t listed = binding.all_values[index].size();
    const bool is_bounded = range->low() != -Value::kUnbounded && range->high() != Value::kUnbounded;
    combinations =
        size_product(combinations, listed != 0  ? listed
                                   : is_bounded ? static_cast<std::uint64_t>(range->high() - range->low() + 1)
                                                : kInfiniteSize);
  }
  if (combinations <= kFewCombinations) {
    machine.spend_effort();
    try_all(binding, start.all(), frame, examine);
    return true;
  }
  for (Value& range : start.all()) range = range_or_number(range.low(), range.high());
  Narrowing narrowing(machine, binding);
  const bool is_complete = narrowing.run(start.all(), frame, examine);
  if (shortlist != nullptr && shortlist->state == Shortlist::kWaiting)
    consider_shortlist(machine.program(), *shortlist, narrowing.examined());
  return is_complete;
}

std::optional<std::vector<Value>> list_solutions(Machine& machine, const Binding& binding, const Code& test,
                                                 std::uint32_t frame_size, std::uint64_t most) {
  Buffer<Value> frame(frame_size);
  std::vector<Value> rows;
  const auto fits = [&] { return rows.size() <= most * binding.unknowns.size(); };
  const auto examine = [&](bool closed) {
    if (test(frame.data(), machine) == kFalseValue) return Step::kDone;
    if (!closed) return Step::kSplit;
    rows.insert(rows.end(), frame.data(), frame.data() + binding.unknowns.size());
    return fits() ? Step::kDone : Step::kStop;
  };
  try {
    enumerate(machine, binding, frame.data(), std::cref(examine));
  } catch (const LimitError&) {
    return std::nullopt;
  }
  return fits() ? std::optional(std::move(rows)) : std::nullopt;
}

Value find_witness(Machine& machine, const Binding& binding, Value* frame,
                   const std::function<Value()>& test) {
  Value result = kFalseValue;
  const auto examine = [&](bool closed) {
    const Value holds = test();
    if (holds == kFalseValue) return Step::kDone;
    if (holds != kTrueValue && !closed) return Step::kSplit;
    if (holds == kTrueValue || result == kFalseValue || holds.is_open()) result = holds;
    return holds == kTrueValue ? Step::kStop : Step::kDone;
  };
  return enumerate(machine, binding, frame, std::cref(examine)) && !result.is_open() ? result : kUnknown;
}

std::vector<Value> all_keys(Specification& spec, SortId function_sort) {
  const std::span<const SortId> domain = spec.sorts[function_sort].domain();
  std::vector<Value> keys;
  for_each_combination(values_of_each(spec, domain), [&](Values picked) {
    keys.push_back(picked.size() == 1 ? picked[0] : spec.values.make(Shape::kRecord, 0, picked));
    return true;
  });
  return keys;
}

std::vector<Value> all_values(Specification& spec, SortId id) {
  require_stack_room();
  const Sort& sort = spec.sorts[id];
  if (id == kBoolSort) return {kFalseValue, kTrueValue};
  std::vector<Value> values;
  for (const FunctionId constructor : sort.constructors) {
    for_each_combination(values_of_each(spec, spec.domain_of(constructor)), [&](Values picked) {
      values.push_back(constructed(spec, constructor, picked));
      return true;
    });
  }
  if (sort.parts.empty()) return values;
  const std::vector<Value> keys = sort.is_set() ? all_values(spec, sort.parts[0]) : all_keys(spec, id);
  const std::vector<Value> range = all_values(spec, sort.is_set() ? kBoolSort : sort.parts.back());
  for_each_combination(std::vector(keys.size(), range), [&](Values picked) {
    values.push_back(table_of(spec.values, keys, picked));
    return true;
  });
  return values;
}

}  // namespace munu::logic
