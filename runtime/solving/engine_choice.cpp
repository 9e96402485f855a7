#include "runtime/solving/engine_choice.hpp"

#include <algorithm>

#include "runtime/games/unfold.hpp"
#include "runtime/solving/systems.hpp"

namespace munu::solving {
namespace {

// A game of this size takes some milliseconds, and no nesting of fixpoints can make it much slower.
constexpr double kSmallGame = 200'000;
// Up to this height, a position for each level costs less than restarting inner fixpoints can.
constexpr Value kShortLattice = 64;
// With this many priorities in a cycle, restarts multiply.
constexpr Priority kDeepAlternation = 4;
// A game is chosen only with room to spare for the engine's own arrays.
constexpr double kMemoryMargin = 4;
// Past these sizes, even to try moves with a pair of operands for each level takes longer than `values` does.
constexpr Integer kTallestChainOfSums = 1000;
constexpr Integer kLargestOrderOfPairs = 64;

// What the terms of a system ask of a game.
struct Needs {
  bool is_possible = true;
  bool derives_moves = false;  // of a meaning that is not plain
  bool has_costly_moves = false;
  Value levels = 0;
  std::size_t key_width = 0;
};

// Of a plain meaning whose moves are derived.
bool has_costly_moves(const Function& op, const LatticeTraits& lattice) {
  if (!lattice.is_chain) return lattice.size > kLargestOrderOfPairs;
  if (lattice.top <= kTallestChainOfSums) return false;
  return op.body.any_part([&](const Expression& part) {
    const auto varies = [&](const Expression& operand) { return !op.is_data(operand); };
    return !is_join(part) && !is_meet(part) &&
           std::count_if(part.operands.begin(), part.operands.end(), varies) > 1;
  });
}

Needs needs_of(const System& system) {
  Needs needs;
  std::vector<bool> is_used(system.lattices.size(), false);
  for (const Term& term : system.terms) {
    if (term.kind == TermKind::kDatum || term.kind == TermKind::kUnused) continue;
    is_used[term.lattice] = true;
    if (term.kind != TermKind::kApplication || !system.needs_derived_moves(term)) continue;
    const Function& op = system.function_of(term);
    needs.derives_moves = needs.derives_moves || !op.is_plain;
    needs.has_costly_moves = needs.has_costly_moves ||
                             (op.is_plain && has_costly_moves(op, system.element_of(term.lattice).traits()));
  }
  for (int lattice = 0; lattice < static_cast<int>(is_used.size()); ++lattice) {
    if (!is_used[static_cast<std::size_t>(lattice)]) continue;
    needs.is_possible = needs.is_possible && system.element_of(lattice).has_listable_basis();
    if (needs.is_possible) needs.levels = std::max(needs.levels, system.element_of(lattice).levels());
    needs.key_width = std::max(needs.key_width, system.lattice_at(lattice).key_sorts.size());
  }
  return needs;
}

bool alternates_deeply(const System& system) {
  const Array<Priority> priorities = equation_priorities(system, Ranking::kLowest);
  return *std::max_element(priorities.begin(), priorities.end()) >= kDeepAlternation;
}

bool needs_a_game(const Settings& settings) {
  return (settings.engine != "auto" && settings.engine != kValuesEngine) || settings.take_solution;
}

}  // namespace

std::unique_ptr<Layout> fitting_layout(System& system, Ranking ranking, const Settings& settings) {
  auto layout = std::make_unique<Layout>(system, ranking);
  const std::uint64_t budget = settings.engine_options().memory_bytes;
  require_game_to_fit({static_cast<double>(layout->size()), 0}, budget);
  prepare_game(system);
  require_game_to_fit(estimate_game(*layout), budget);
  return layout;
}

// Sets of single members make games that grow with the facts, and are solved in linear time however the
// operators mix `exists` and `forall`. Anything wider or taller multiplies the game, but not the values.
std::unique_ptr<Layout> layout_for_a_game(System& system, const Settings& settings) {
  if (needs_a_game(settings)) return fitting_layout(system, Ranking::kLowest, settings);
  const Needs needs = needs_of(system);
  if (settings.engine == kValuesEngine || !needs.is_possible) return nullptr;
  const bool is_linear = !needs.derives_moves && needs.levels == 1 && needs.key_width <= 1;
  const bool prefers_game = is_linear || (settings.distribution.solve && !needs.derives_moves) ||
                            (needs.levels <= kShortLattice && alternates_deeply(system));
  if (!prefers_game && (needs.derives_moves || needs.has_costly_moves)) return nullptr;
  try {
    auto layout = std::make_unique<Layout>(system, Ranking::kLowest);
    const auto fits = [&](GameSize size) {
      if (!prefers_game) return std::max(size.vertices, size.edges) <= kSmallGame;
      return std::max(size.vertices, size.edges) < INT32_MAX / 2 &&
             kMemoryMargin * size.least_bytes() <=
                 static_cast<double>(settings.engine_options().memory_bytes);
    };
    if (!fits({static_cast<double>(layout->size()), 0})) return nullptr;
    prepare_game(system);
    return fits(estimate_game(*layout)) ? std::move(layout) : nullptr;
  } catch (const LimitError&) {
    return nullptr;
  }
}

bool is_cell_for_values(const System& system, const Settings& settings) {
  return !needs_a_game(settings) && (settings.engine == kValuesEngine || !alternates_deeply(system));
}

// On a tall lattice a local game may need a handful of levels or billions, and only trying tells.
bool is_query_for_a_game(System& system, const Query& query, const Settings& settings) {
  if (needs_a_game(settings)) return true;
  const Needs needs = needs_of(system);
  if (settings.engine == kValuesEngine || !needs.is_possible) return false;
  if (needs.levels <= kShortLattice && !needs.derives_moves) return true;
  if (needs.derives_moves) return needs.levels <= kShortLattice && alternates_deeply(system);
  if (needs.has_costly_moves) return false;
  try {
    prepare_game(system);
    return unfold(QueryGame(system, query), {.most_vertices = static_cast<std::uint64_t>(kSmallGame)})
        .has_value();
  } catch (const LimitError&) {
    return false;
  }
}

}  // namespace munu::solving
