#include "runtime/engines/symbolic/slot_order.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <functional>
#include <iterator>
#include <set>
#include <unordered_map>

#include "runtime/base/diagnostics.hpp"
#include "runtime/engines/symbolic/order_heuristics.hpp"

namespace munu::symbolic {
namespace {

struct OrderMethod {
  std::string_view name;
  ColumnOrder (*arrange)(const DependencyMatrix&);
};

constexpr std::array kOrderMethods = {OrderMethod{"given", given_order}, OrderMethod{"sloan", sloan_order},
                                      OrderMethod{"cuthill-mckee", cuthill_mckee_order},
                                      OrderMethod{"force", force_order}};

// The author's order knows what the matrix does not, and a change during a run loses the work so far, so
// another order must score clearly better.
constexpr double kBonusOfOrderToBeat = 0.85;
// A selector is in so many times as many rows as the median slot.
constexpr std::size_t kSelectorDegreeRatio = 4;
constexpr std::size_t kHubCandidates = 16;

// A column for each slot but the kind, and a row for each distinct set of slots that a group ties together.
DependencyMatrix dependency_matrix(const GameShape& shape, const KindGraph& graph,
                                   const std::vector<bool>& is_idle = {}) {
  DependencyMatrix matrix{static_cast<Column>(shape.slots.size() - 1), {}};
  for (std::size_t index = 0; index < shape.groups.size(); ++index) {
    if (index < is_idle.size() && is_idle[index]) continue;
    const Group& group = shape.groups[index];
    std::vector<Column> row;
    if (std::all_of(group.target_kinds.begin(), group.target_kinds.end(),
                    [&](Coordinate kind) { return graph.blind[kind]; })) {
      row = group.reads;
    } else {
      std::set_union(group.reads.begin(), group.reads.end(), group.writes.begin(), group.writes.end(),
                     std::back_inserter(row));
    }
    for (Column& column : row) --column;
    if (row.size() > 1 && row.size() < matrix.columns) matrix.rows.push_back(std::move(row));
  }
  std::sort(matrix.rows.begin(), matrix.rows.end());
  matrix.rows.erase(std::unique(matrix.rows.begin(), matrix.rows.end()), matrix.rows.end());
  return matrix;
}

[[noreturn]] void refuse_order_name(const GameShape& shape, const std::string& name) {
  std::vector<std::string> known = {"auto"};
  for (const OrderMethod& method : kOrderMethods) known.emplace_back(method.name);
  for (std::size_t slot = 1; slot < shape.slots.size(); ++slot) known.push_back(shape.slots[slot].name);
  throw InputError(
      fmt::format("--order: '{}' is neither a slot nor one of auto, given, sloan, cuthill-mckee and force{}",
                  name, did_you_mean(name, known)));
}

// The named slots, then the others in their given order. Slots that share a name stay together.
ColumnOrder listed_order(const GameShape& shape, std::string_view list) {
  std::unordered_map<std::string_view, ColumnOrder> named;
  // Unless it is a slot itself, `board` or `board.0` stands for parts such as `board.0.1`.
  std::unordered_map<std::string_view, ColumnOrder> parts;
  for (Column column = 0; column + 1 < shape.slots.size(); ++column) {
    const std::string_view name = shape.slots[column + 1].name;
    named[name].push_back(column);
    for (std::size_t dot = name.find('.'); dot != std::string_view::npos; dot = name.find('.', dot + 1))
      parts[name.substr(0, dot)].push_back(column);
  }
  named.merge(parts);
  ColumnOrder order;
  std::vector<bool> listed(shape.slots.size() - 1);
  for (std::size_t start = 0; start <= list.size();) {
    const std::size_t end = std::min(list.find(',', start), list.size());
    std::string_view name = list.substr(start, end - start);
    name.remove_prefix(std::min(name.find_first_not_of(' '), name.size()));
    name = name.substr(0, name.find_last_not_of(' ') + 1);
    const auto found = named.find(name);
    if (found == named.end()) refuse_order_name(shape, std::string(name));
    if (std::any_of(found->second.begin(), found->second.end(),
                    [&](Column column) { return listed[column]; }))
      throw InputError(fmt::format("--order: '{}' is listed twice", name));
    for (const Column column : found->second) {
      order.push_back(column);
      listed[column] = true;
    }
    start = end + 1;
  }
  for (Column column = 0; column < listed.size(); ++column) {
    if (!listed[column]) order.push_back(column);
  }
  return order;
}

SlotOrder slot_order_from(std::string_view method, const ColumnOrder& columns) {
  SlotOrder order{std::string(method), {}, std::vector<std::uint32_t>(columns.size() + 1)};
  for (const Column column : columns) {
    order.level_of[column + 1] = static_cast<std::uint32_t>(order.slot_at.size());
    order.slot_at.push_back(column + 1);
  }
  return order;
}

std::vector<std::size_t> column_degrees(const DependencyMatrix& matrix) {
  std::vector<std::size_t> degree(matrix.columns);
  for (const std::vector<Column>& row : matrix.rows) {
    for (const Column column : row) ++degree[column];
  }
  return degree;
}

void drop_columns(DependencyMatrix& matrix, const std::function<bool(Column)>& dropped) {
  for (std::vector<Column>& row : matrix.rows) std::erase_if(row, dropped);
  std::erase_if(matrix.rows, [](const std::vector<Column>& row) { return row.size() < 2; });
}

// A lone slot that meets nearly all others, such as whose turn it is, scores best in the middle, where it
// does no good. It is left out of the score.
void drop_hub(DependencyMatrix& matrix) {
  const std::vector<std::size_t> degree = column_degrees(matrix);
  ColumnOrder busiest = given_order(matrix);
  std::stable_sort(busiest.begin(), busiest.end(),
                   [&](Column left, Column right) { return degree[left] > degree[right]; });
  busiest.resize(std::min(busiest.size(), kHubCandidates));
  std::erase_if(busiest, [&](Column column) {
    std::set<Column> met;
    for (const std::vector<Column>& row : matrix.rows) {
      if (std::binary_search(row.begin(), row.end(), column)) met.insert(row.begin(), row.end());
    }
    return met.size() * 10 < std::size_t{matrix.columns} * 9;
  });
  if (busiest.size() == 1) drop_columns(matrix, [&](Column column) { return column == busiest[0]; });
}

// Takes out of the matrix the slots that are set once and then consulted all over, such as a formula's index
// of a component. They select what the other slots mean: below those, they would have to remember every
// answer.
ColumnOrder extract_selectors(const GameShape& shape, DependencyMatrix& matrix) {
  std::vector<std::size_t> degree = column_degrees(matrix);
  std::vector<std::size_t> sorted = degree;
  std::sort(sorted.begin(), sorted.end());
  const std::size_t least_degree =
      sorted.empty() ? 0 : kSelectorDegreeRatio * std::max<std::size_t>(sorted[sorted.size() / 2], 2);
  for (const Group& group : shape.groups) {
    for (const SlotIndex slot : group.writes) {
      if (std::binary_search(group.reads.begin(), group.reads.end(), slot)) degree[slot - 1] = 0;
    }
  }
  const auto selects = [&](Column column) { return degree[column] >= least_degree; };
  drop_columns(matrix, selects);
  ColumnOrder selectors = given_order(matrix);
  std::erase_if(selectors, std::not_fn(selects));
  return selectors;
}

SlotOrder best_slot_order(const GameShape& shape, DependencyMatrix matrix, std::string_view method_to_beat,
                          const ColumnOrder& to_beat, const EngineOptions& options) {
  const ColumnOrder selectors = extract_selectors(shape, matrix);
  drop_hub(matrix);
  std::string_view best_method = method_to_beat;
  ColumnOrder best = to_beat;
  double best_score = kBonusOfOrderToBeat * static_cast<double>(total_span(matrix, best));
  for (const OrderMethod& method : kOrderMethods) {
    if (best_score == 0) break;
    options.check_stop();
    const ColumnOrder columns = method.arrange(matrix);
    if (const auto score = static_cast<double>(total_span(matrix, columns)); score < best_score) {
      best_method = method.name;
      best = columns;
      best_score = score;
    }
  }
  std::stable_partition(best.begin(), best.end(), [&](Column column) {
    return std::binary_search(selectors.begin(), selectors.end(), column);
  });
  return slot_order_from(best_method, best);
}

}  // namespace

SlotOrder choose_slot_order(const GameShape& shape, const KindGraph& graph, const EngineOptions& options) {
  if (options.order == "auto") {
    const DependencyMatrix matrix = dependency_matrix(shape, graph);
    return best_slot_order(shape, matrix, "given", given_order(matrix), options);
  }
  for (const OrderMethod& method : kOrderMethods) {
    if (method.name == options.order)
      return slot_order_from(method.name, method.arrange(dependency_matrix(shape, graph)));
  }
  return slot_order_from("listed", listed_order(shape, options.order));
}

SlotOrder revise_slot_order(const GameShape& shape, const KindGraph& graph, const SlotOrder& order,
                            const std::vector<bool>& is_idle, const EngineOptions& options) {
  if (options.order != "auto" || std::ranges::count(is_idle, true) == 0) return order;
  ColumnOrder columns = order.slot_at;
  for (Column& column : columns) --column;
  return best_slot_order(shape, dependency_matrix(shape, graph, is_idle), order.method, columns, options);
}

}  // namespace munu::symbolic
