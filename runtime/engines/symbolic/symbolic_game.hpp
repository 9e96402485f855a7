// The symbolic form of a game: a set of positions for each kind, and a relation for each pair of kinds.
//
// The kind is not a level of the diagrams. A move to another kind therefore leaves the diagram alone wherever
// it leaves the slots alone, and owner and priority need no sets at all.
#pragma once

#include <chrono>
#include <string>
#include <vector>

#include "runtime/base/diagnostics.hpp"
#include "runtime/engines/engine.hpp"
#include "runtime/engines/symbolic/kind_graph.hpp"
#include "runtime/engines/symbolic/slot_order.hpp"
#include "runtime/mdd/manager.hpp"

namespace munu::symbolic {

// The moves, by all groups, from one kind to another. Towards a blind kind it holds their guards only.
struct Link {
  Coordinate source = 0;
  Coordinate target = 0;
  mdd::Relation moves;
};

struct KindSet {
  Coordinate kind = 0;
  mdd::Set positions;
};
// A set of positions in disjoint pieces; a kind may have several.
using Region = std::vector<KindSet>;

// One step of a breadth-first search. Its moves to a kind all end in the next layer of that kind.
struct Layer {
  static constexpr std::size_t kEntered = ~std::size_t{0};

  Coordinate kind = 0;
  mdd::Set positions;
  std::size_t first_source = kEntered;  // the first layer with a move here, unless play enters from outside
};

class SymbolicGame {
 public:
  SymbolicGame(const ImplicitGame& its_source, EngineOptions its_options);

  Player owner(Coordinate kind) const { return shape.kinds[kind].owner; }
  // The coordinates of a position other than its kind, by level.
  std::vector<mdd::Value> encode(PositionView position) const;

  void raise_budget(std::uint64_t memory_bytes);
  // Drops all that was explored.
  void forget();

  // Counts an iteration, heeds a request to stop, and now and then reports progress.
  void tick();
  void begin_phase(std::string_view name, std::size_t known_iterations);
  // Such as "iteration 12, 3.1e+09 vertices, 52000 nodes".
  std::string progress();
  // `activity` is such as "solving".
  MemoryBudgetError budget_error(std::string_view activity);
  std::string count_vertices() const { return mdd.count(reached); }
  std::uint64_t iterations() const { return iteration_; }

  const ImplicitGame& source;
  const GameShape& shape;
  EngineOptions options;
  const KindGraph graph;
  SlotOrder order;  // it changes only while nothing is explored
  mdd::Manager mdd;

  std::vector<Link> links;
  std::vector<std::vector<std::uint32_t>> links_from;  // by kind
  std::vector<mdd::Set> reached;                       // by kind
  std::vector<mdd::Set> expanded;                      // by kind: reached, and not pruned
  std::vector<std::vector<Layer>> layers;              // by component; none unless it is graded

  std::uint64_t projections = 0;  // that groups were asked about
  std::vector<bool> is_idle;      // by group: it has given no move so far

 private:
  using Clock = std::chrono::steady_clock;

  std::string_view phase_ = "generate";
  std::uint64_t iteration_ = 0;
  std::uint64_t known_iterations_ = 0;
  Clock::time_point next_report_ = Clock::now();
  Clock::time_point next_count_ = Clock::now();
  std::string vertices_;
};

}  // namespace munu::symbolic
