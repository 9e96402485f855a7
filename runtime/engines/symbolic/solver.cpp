// A graded component has no cycle, so one pass back through its layers solves it, and holds only the layers'
// winners that are still needed. Any other component goes to Zielonka's algorithm.
#include "runtime/engines/symbolic/solver.hpp"

#include <algorithm>

#include "runtime/engines/symbolic/zielonka.hpp"

namespace munu::symbolic {
namespace {

constexpr std::uint64_t kMostBytesForOptionalStrategies = 256 << 20;

class ComponentSolver {
 public:
  ComponentSolver(SymbolicGame& game, Outcome& outcome)
      : game_(game),
        mdd_(game.mdd),
        outcome_(outcome),
        by_exits_(game.reached.size()),
        solved_(game.reached.size()) {}

  void solve(Sccs::Index component, Zielonka& zielonka) {
    const auto kinds = game_.graph.sccs.members(component);
    for (const Coordinate kind : kinds) by_exits_[kind] = even_wins_by(kind, game_.reached[kind], false);
    if (game_.layers[component].empty()) {
      Region escapes;
      for (const Coordinate kind : kinds) {
        const bool even = game_.owner(kind) == Player::kEven;
        escapes.push_back(
            {kind, even ? by_exits_[kind] : mdd_.subtract(game_.reached[kind], by_exits_[kind])});
      }
      zielonka.solve(escapes);
    } else {
      sweep(game_.layers[component]);
    }
    for (const Coordinate kind : kinds) by_exits_[kind] = {};
  }

 private:
  // The positions that Even would win if they had only their moves within the component, or only the others.
  mdd::Set even_wins_by(Coordinate kind, const mdd::Set& positions, bool inner) {
    const bool even = game_.owner(kind) == Player::kEven;
    std::optional<mdd::Set> wins;
    for (const std::uint32_t index : game_.links_from[kind]) {
      const Link& link = game_.links[index];
      if (game_.graph.together(kind, link.target) != inner) continue;
      mdd::Set part = outcome_.even_wins[link.target];
      if (!inner || !link.moves.is_identity() || solved_[link.target].positions != positions) {
        part = even ? mdd_.with_some_move(positions, link.moves, part)
                    : mdd_.with_all_moves(positions, link.moves, part);
      }
      wins = !wins ? part : even ? mdd_.unite(*wins, part) : mdd_.intersect(*wins, part);
    }
    return wins.value_or(even ? mdd::Set() : positions);
  }

  void sweep(std::vector<Layer>& layers) {
    for (; !layers.empty(); layers.pop_back()) {
      game_.tick();
      const Layer& layer = layers.back();
      const Coordinate kind = layer.kind;
      mdd::Set wins = even_wins_by(kind, layer.positions, true);
      release_targets(layer, layers.size() - 1);
      if (game_.owner(kind) == Player::kEven) {
        wins = mdd_.unite(wins, mdd_.intersect(layer.positions, by_exits_[kind]));
      } else if (by_exits_[kind] != game_.reached[kind]) {
        wins = mdd_.intersect(wins, by_exits_[kind]);
      }
      outcome_.even_wins[kind] = wins;
      solved_[kind] = layer;
      if (game_.options.want_strategy) claim(layer, wins);
    }
  }

  // The winners of all layers take several times the memory of solving, and a check can do without them.
  void claim(const Layer& layer, const mdd::Set& even_wins) {
    if (outcome_.has_strategies && game_.options.check_suffices &&
        mdd_.usage().bytes > std::min(kMostBytesForOptionalStrategies, game_.options.memory_bytes / 4)) {
      outcome_.has_strategies = false;
      for (Proof& proof : outcome_.proofs) {
        for (Claim& earlier : proof) earlier.even_wins = {};
      }
    }
    for (Proof& proof : outcome_.proofs)
      proof.push_back(
          {layer.kind, layer.positions, 0, true, outcome_.has_strategies ? even_wins : mdd::Set()});
  }

  // Lets go of the winners that no earlier layer leads to.
  void release_targets(const Layer& layer, std::size_t index) {
    for (const std::uint32_t link : game_.links_from[layer.kind]) {
      const Coordinate target = game_.links[link].target;
      if (!game_.graph.together(layer.kind, target) || solved_[target].first_source != index) continue;
      outcome_.even_wins[target] = {};
      solved_[target] = {};
    }
  }

  SymbolicGame& game_;
  mdd::Manager& mdd_;
  Outcome& outcome_;
  std::vector<mdd::Set> by_exits_;  // by kind
  std::vector<Layer> solved_;       // by kind: the layer that even_wins is about
};

}  // namespace

Outcome solve_explored(SymbolicGame& game, const std::optional<Position>& goal) {
  std::size_t iterations = 0;
  bool graded = true;
  std::vector<Sccs::Index> components;
  for (Sccs::Index component = 0; component < game.graph.sccs.count(); ++component) {
    const auto kinds = game.graph.sccs.members(component);
    if (std::all_of(kinds.begin(), kinds.end(), [&](Coordinate kind) { return game.reached[kind].empty(); }))
      continue;
    components.push_back(component);
    iterations += game.layers[component].size();
    graded = graded && (!game.layers[component].empty() || game.graph.blind[kinds[0]]);
  }
  game.begin_phase("solve", graded ? iterations : 0);

  Outcome outcome{std::vector<mdd::Set>(game.reached.size()), {}, game.options.want_strategy};
  ComponentSolver solver(game, outcome);
  Zielonka zielonka(game, outcome, goal);
  for (const Sccs::Index component : components) solver.solve(component, zielonka);
  return outcome;
}

}  // namespace munu::symbolic
