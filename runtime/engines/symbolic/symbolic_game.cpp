#include "runtime/engines/symbolic/symbolic_game.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "runtime/base/memory.hpp"
#include "runtime/base/progress.hpp"

namespace munu::symbolic {
namespace {

// For the program, the input and the batches in flight.
constexpr std::uint64_t kBytesBesideTables = 64 << 20;
constexpr std::chrono::milliseconds kReportInterval{50};
// Counting vertices for the progress line may take one part in so many of the time.
constexpr int kCountingShare = 50;

std::uint64_t table_budget(std::uint64_t bytes) { return bytes - std::min(bytes / 3, kBytesBesideTables); }

std::string rounded_count(const std::string& digits) {
  constexpr std::size_t kMostExactDigits = 7;
  if (digits.size() <= kMostExactDigits) return digits;
  return fmt::format("{}.{}e+{:02}", digits[0], digits[1], digits.size() - 1);
}

}  // namespace

SymbolicGame::SymbolicGame(const ImplicitGame& its_source, EngineOptions its_options)
    : source(its_source),
      shape(source.shape()),
      options(std::move(its_options)),
      graph(shape),
      order(choose_slot_order(shape, graph, options)),
      mdd({table_budget(options.memory_bytes), options.threads, [this] { options.check_stop(); }}),
      links_from(shape.kinds.size()),
      reached(shape.kinds.size()),
      expanded(shape.kinds.size()),
      layers(graph.sccs.count()),
      is_idle(shape.groups.size(), true) {}

std::vector<mdd::Value> SymbolicGame::encode(PositionView position) const {
  std::vector<mdd::Value> coordinates;
  coordinates.reserve(order.slot_at.size());
  for (const SlotIndex slot : order.slot_at) coordinates.push_back(position[slot]);
  return coordinates;
}

void SymbolicGame::raise_budget(std::uint64_t memory_bytes) {
  options.memory_bytes = memory_bytes;
  mdd.raise_budget(table_budget(memory_bytes));
}

void SymbolicGame::forget() {
  links.clear();
  links_from.assign(links_from.size(), {});
  reached.assign(reached.size(), {});
  expanded.assign(expanded.size(), {});
  layers.assign(layers.size(), {});
}

void SymbolicGame::begin_phase(std::string_view name, std::size_t known_iterations) {
  phase_ = name;
  iteration_ = 0;
  known_iterations_ = known_iterations;
  next_count_ = Clock::now();
}

void SymbolicGame::tick() {
  options.check_stop();
  ++iteration_;
  if (Clock::now() < next_report_) return;
  std::string detail = progress();
  report_phase(phase_);  // a rival engine may have named its own
  report_progress(std::move(detail));
  next_report_ = Clock::now() + kReportInterval;
}

std::string SymbolicGame::progress() {
  if (const Clock::time_point start = Clock::now(); start >= next_count_) {
    const std::string count = count_vertices();
    if (options.on_progress) options.on_progress(std::strtod(count.c_str(), nullptr));
    vertices_ = rounded_count(count);
    next_count_ = start + (Clock::now() - start) * kCountingShare;
  }
  const std::string goal = known_iterations_ >= iteration_ ? fmt::format(" of {}", known_iterations_) : "";
  return fmt::format("iteration {}{}, {} vertices, {} nodes", iteration_, goal, vertices_, mdd.usage().nodes);
}

MemoryBudgetError SymbolicGame::budget_error(std::string_view activity) {
  return MemoryBudgetError(
      fmt::format("the decision diagrams filled their {} while {} the game, at {}; raise --memory",
                  format_size(options.memory_bytes), activity, progress()));
}

}  // namespace munu::symbolic
