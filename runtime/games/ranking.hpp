// Priorities for fixpoint equations: on every cycle, the highest favours the player of the outermost
// equation. Cycles that avoid the outermost equations of a component are ranked on their own, which often
// takes far fewer priorities than one for each change of sign. The time is nearly linear.
#pragma once

#include <optional>

#include "runtime/games/digraph.hpp"

namespace munu {

// The least priority from `floor` on that favours the player.
constexpr Priority raised_for(Priority floor, Player player) {
  return favoured_by(floor) == player ? floor : floor + 1;
}

struct RankingOptions {
  // Priorities never rise from one component to the next, so that they alone show a lack of alternation.
  bool is_layered = false;
  // Down to this depth of nesting even a large component with few changes of sign is split, at a pass each.
  int thorough_depth = 0;
};

// The vertices of `uses` are the equations, innermost first. `winners` has Even for a greatest fixpoint, Odd
// for a least one, and nobody for an equation without a sign. Those come before all others.
Array<Priority> rank_equations(Digraph uses, std::span<const std::optional<Player>> winners,
                               const RankingOptions& options);

}  // namespace munu
