#include "generator/moves/tabulation.hpp"

#include <algorithm>
#include <set>

#include "runtime/lattices/order.hpp"

namespace munu::generator {
namespace {

using Run = glue::SelectionTable::Run;
using Column = glue::SelectionTable::Column;

// Collects each row's tuples as runs in arithmetic progression, and then rows that differ by a fixed slope
// as blocks. On a chain, `x + y` becomes a single run in a single block.
class RunCollector {
 public:
  RunCollector(std::size_t rows, std::size_t arity)
      : arity_(arity), rows_(rows), open_lengths_(rows), open_progressions_(rows * arity) {}

  bool is_full() const { return numbers_ > 8 * kMaxTableNumbers; }

  void add(std::size_t row, const std::vector<Value>& tuple) {
    if (open_lengths_[row] != 0 && extend(row, tuple)) return;
    close_run(row);
    open_lengths_[row] = 1;
    for (std::size_t at = 0; at < arity_; ++at)
      open_progressions_[row * arity_ + at] = {static_cast<int>(tuple[at]), 0};
    numbers_ += 1 + 2 * arity_;
  }

  SelectionRuns finish() {
    for (std::size_t row = 0; row < rows_.size(); ++row) close_run(row);
    SelectionRuns result;
    for (std::size_t first = 0, end = 0; first < rows_.size(); first = end) {
      for (end = first + 1; end < rows_.size() && continues_block(first, end);) ++end;
      result.blocks.push_back({static_cast<int>(first), static_cast<int>(result.runs.size())});
      add_runs(rows_[first], rows_[end > first + 1 ? first + 1 : first], result);
    }
    result.blocks.push_back({static_cast<int>(rows_.size()), static_cast<int>(result.runs.size())});
    return result;
  }

 private:
  struct Progression {
    int start;
    int step;
  };
  struct Row {
    std::vector<int> lengths;
    std::vector<Progression> progressions;  // by run, and then by argument
  };

  void close_run(std::size_t row) {
    if (open_lengths_[row] == 0) return;
    rows_[row].lengths.push_back(open_lengths_[row]);
    for (std::size_t at = 0; at < arity_; ++at)
      rows_[row].progressions.push_back(open_progressions_[row * arity_ + at]);
  }

  bool extend(std::size_t row, const std::vector<Value>& tuple) {
    int& length = open_lengths_[row];
    Progression* progression = open_progressions_.data() + row * arity_;
    for (const Value value : tuple) {
      if (length == 1) progression->step = static_cast<int>(value - progression->start);
      if (progression->start + Value{progression->step} * length != value) return false;
      ++progression;
    }
    ++length;
    return true;
  }

  bool continues_block(std::size_t first, std::size_t row) const {
    const Row& base = rows_[first];
    const Row& second = rows_[first + 1];
    const Row& own = rows_[row];
    const auto is_in_line = [&](Value from, Value next, Value here) {
      return here == from + (next - from) * static_cast<Value>(row - first);
    };
    if (own.lengths.size() != base.lengths.size()) return false;
    for (std::size_t run = 0; run < base.lengths.size(); ++run) {
      if (!is_in_line(base.lengths[run], second.lengths[run], own.lengths[run])) return false;
    }
    for (std::size_t at = 0; at < base.progressions.size(); ++at) {
      if (own.progressions[at].step != base.progressions[at].step ||
          !is_in_line(base.progressions[at].start, second.progressions[at].start, own.progressions[at].start))
        return false;
    }
    return true;
  }

  static void add_runs(const Row& first, const Row& second, SelectionRuns& result) {
    for (std::size_t run = 0; run < first.lengths.size(); ++run)
      result.runs.push_back({first.lengths[run], second.lengths[run] - first.lengths[run]});
    for (std::size_t at = 0; at < first.progressions.size(); ++at) {
      const Progression own = first.progressions[at];
      result.columns.push_back({own.start, second.progressions[at].start - own.start, own.step});
    }
  }

  std::size_t arity_;
  std::vector<Row> rows_;
  // Each row's last run. Side by side, they stay in the cache.
  std::vector<int> open_lengths_;
  std::vector<Progression> open_progressions_;
  std::size_t numbers_ = 0;
};

class Tabulator {
 public:
  Tabulator(const Lattice& scalar, Evaluator& evaluator, const Domain& domain)
      : scalar_(scalar),
        order_(dynamic_cast<const Order*>(&scalar)),
        evaluator_(evaluator),
        domain_(domain),
        axes_(domain.data),
        tuple_(domain.arguments.size()) {
    axes_.insert(axes_.end(), domain.arguments.begin(), domain.arguments.end());
    strides_.assign(axes_.size(), 1);
    for (std::size_t axis = axes_.size(); axis-- > 1;)
      strides_[axis - 1] = strides_[axis] * static_cast<std::size_t>(axes_[axis].top + 1);
    for (const Axis& axis : domain.arguments) tuples_per_datum_ *= static_cast<std::size_t>(axis.top + 1);
  }

  Tabulation run(const Expression& function, bool is_result) {
    try {
      if (!fill(function, is_result)) return TooLarge();
    } catch (const Undefined& fault) {
      return NoValue{evaluator_.frame.arguments, fault.what()};
    }
    Tabulated result{nullptr, 0, scalar_.top()};
    if (!is_result && scalar_.is_chain()) {
      const auto extremes = std::minmax_element(results_.begin(), results_.end());
      result.lowest = lowest_ = *extremes.first;
      result.top = std::max<Value>(*extremes.second - lowest_, 1);
    }
    const std::size_t rows_per_datum = static_cast<std::size_t>(result.top) + 1;
    const std::size_t rows = results_.size() / tuples_per_datum_ * rows_per_datum;
    if (rows > kMaxTableRows) return TooLarge();
    RunCollector collector(rows, tuple_.size());
    point_.assign(axes_.size(), 0);
    for (std::size_t index = 0; index < results_.size(); ++index, advance()) {
      if (const std::optional<std::size_t> lower = find_fault_below(index))
        return NotMonotone{arguments_at(*lower), arguments_at(index)};
      collect(index, index / tuples_per_datum_ * rows_per_datum, collector);
      if (collector.is_full() || evaluator_.work > evaluator_.budget) return TooLarge();
    }
    result.selections = std::make_shared<const SelectionRuns>(collector.finish());
    if (2 * result.selections->runs.size() + 3 * result.selections->columns.size() > kMaxTableNumbers)
      return TooLarge();
    return result;
  }

 private:
  void advance() {
    for (std::size_t axis = axes_.size(); axis-- > 0 && ++point_[axis] > axes_[axis].top;) point_[axis] = 0;
  }

  bool fill(const Expression& function, bool is_result) {
    results_.resize(domain_.size());
    point_.assign(axes_.size(), 0);
    for (std::int32_t& result : results_) {
      for (std::size_t axis = 0; axis < axes_.size(); ++axis)
        evaluator_.frame.arguments[axes_[axis].argument] = axes_[axis].lowest + point_[axis];
      const Integer exact = saturated(evaluator_.evaluate(function));
      if (std::exchange(evaluator_.failures, 0) != 0) throw Undefined(evaluator_.last_failure);
      const Integer value = is_result ? glue::clamped(exact, scalar_.top()) : exact;
      result = static_cast<std::int32_t>(value);
      if (result != value || evaluator_.work > evaluator_.budget) return false;
      advance();
    }
    return true;
  }

  std::vector<Number> arguments_at(std::size_t index) const {
    std::vector<Number> arguments(evaluator_.frame.arguments.size(), 0);
    for (std::size_t axis = 0; axis < axes_.size(); ++axis) {
      arguments[axes_[axis].argument] =
          axes_[axis].lowest + static_cast<Value>(index / strides_[axis]) % (axes_[axis].top + 1);
    }
    return arguments;
  }

  // Without the lattice's virtual call, since it runs for every tuple.
  bool is_below(Value lower, Value upper) const {
    return order_ == nullptr ? lower <= upper : order_->below(lower, upper);
  }

  // Gathers the results at the tuples just below, and returns one whose result is not below this one's.
  std::optional<std::size_t> find_fault_below(std::size_t index) {
    results_below_.clear();
    std::optional<std::size_t> fault;
    const auto visit = [&](std::size_t axis, Value lower) {
      const std::size_t other = index - static_cast<std::size_t>(point_[axis] - lower) * strides_[axis];
      results_below_.push_back(results_[other]);
      if (!is_below(results_[other], results_[index])) fault = other;
    };
    for (std::size_t axis = domain_.data.size(); axis < axes_.size(); ++axis) {
      if (order_ != nullptr) {
        for (const Value lower : order_->lower_covers(point_[axis])) visit(axis, lower);
      } else if (point_[axis] > 0) {
        visit(axis, point_[axis] - 1);
      }
    }
    evaluator_.work += results_below_.size();
    return fault;
  }

  void collect(std::size_t index, std::size_t first_row, RunCollector& collector) {
    const Value result = results_[index];
    if (std::find(results_below_.begin(), results_below_.end(), result) != results_below_.end()) return;
    std::copy(point_.end() - static_cast<std::ptrdiff_t>(tuple_.size()), point_.end(), tuple_.begin());
    if (order_ == nullptr) {
      const Value reached =
          results_below_.empty() ? lowest_ : *std::max_element(results_below_.begin(), results_below_.end());
      for (Value value = reached + 1; value <= result; ++value)
        collector.add(first_row + static_cast<std::size_t>(value - lowest_), tuple_);
      evaluator_.work += static_cast<std::uint64_t>(result - reached);
      return;
    }
    for (Value level = 0; level < order_->levels(); ++level) {
      const Value element = order_->at_level(level);
      const auto is_above = [&](Value other) { return order_->below(element, other); };
      if (is_above(result) && std::none_of(results_below_.begin(), results_below_.end(), is_above))
        collector.add(first_row + static_cast<std::size_t>(element), tuple_);
    }
    evaluator_.work += static_cast<std::uint64_t>(scalar_.levels());
  }

  const Lattice& scalar_;
  const Order* order_;  // null for a chain
  Evaluator& evaluator_;
  const Domain& domain_;
  std::vector<Axis> axes_;  // the data first, and the last one fastest
  std::vector<std::size_t> strides_;
  std::size_t tuples_per_datum_ = 1;
  std::vector<Value> point_;
  std::vector<Value> tuple_;
  std::vector<std::int32_t> results_;
  std::vector<Value> results_below_;
  Value lowest_ = 0;
};

}  // namespace

std::uint64_t Domain::size() const {
  std::uint64_t count = 1;
  for (const std::vector<Axis>* axes : {&data, &arguments}) {
    for (const Axis& axis : *axes)
      count = std::min(count * (static_cast<std::uint64_t>(axis.top) + 1), kMaxTuples + 1);
  }
  return count;
}

Tabulation tabulate(const Lattice& scalar, Evaluator& evaluator, const Expression& function,
                    const Domain& domain, bool is_result) {
  if (domain.size() > kMaxTuples || evaluator.work > evaluator.budget) return TooLarge();
  return Tabulator(scalar, evaluator, domain).run(function, is_result);
}

Tabulation tabulate_sum(const Axis& left, const Axis& right) {
  const Value top = left.top + right.top;
  const Integer lowest = left.lowest + right.lowest;
  if (top > kMaxTabledTop || lowest < -kMaxTabledTop || lowest > kMaxTabledTop) return TooLarge();
  // Row r has the tuples (i, r - i). The bounds of i bend where r passes either top.
  const auto first = [&](Value row) { return std::max<Value>(row - right.top, 0); };
  const auto length = [&](Value row) { return std::min(row, left.top) - first(row) + 1; };
  SelectionRuns table;
  const auto narrow = [](Value number) { return static_cast<int>(number); };
  for (const Value row : std::set<Value>{0, left.top, right.top}) {
    const int slope = narrow(first(row + 1) - first(row));
    table.blocks.push_back({narrow(row), static_cast<int>(table.runs.size())});
    table.runs.push_back({narrow(length(row)), narrow(length(row + 1) - length(row))});
    table.columns.push_back({narrow(first(row)), slope, 1});
    table.columns.push_back({narrow(row - first(row)), 1 - slope, -1});
  }
  table.blocks.push_back({narrow(top + 1), static_cast<int>(table.runs.size())});
  return Tabulated{std::make_shared<const SelectionRuns>(std::move(table)), lowest, top};
}

std::vector<std::vector<Value>> tuples_in_row(const SelectionRuns& selections, std::size_t arity, Value row) {
  std::size_t block = 0;
  while (selections.blocks[block + 1].first_row <= row) ++block;
  const Value offset = row - selections.blocks[block].first_row;
  std::vector<std::vector<Value>> tuples;
  for (int number = selections.blocks[block].first_run; number < selections.blocks[block + 1].first_run;
       ++number) {
    const Run run = selections.runs[static_cast<std::size_t>(number)];
    const auto columns =
        std::span(selections.columns).subspan(static_cast<std::size_t>(number) * arity, arity);
    for (Value step = 0; step < run.length + run.length_slope * offset; ++step) {
      std::vector<Value>& tuple = tuples.emplace_back();
      for (const Column& column : columns)
        tuple.push_back(column.start + column.start_slope * offset + column.step * step);
    }
  }
  return tuples;
}

}  // namespace munu::generator
