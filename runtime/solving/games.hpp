// Solving a game, whichever front end made it. An answer that fails the settings' check is an
// InvalidSolution.
#pragma once

#include "runtime/games/unfold.hpp"
#include "runtime/solving/settings.hpp"

namespace munu::solving {

Solution solve_game(const Game& game, const VertexLabels& labels, const Settings& settings);
Verdict decide_game(const ImplicitGame& game, const Settings& settings);

// Its vertices are those of a solution that the settings take.
Unfolding unfold_whole_game(const ImplicitGame& game);
// The result refers to both arguments.
VertexLabels position_labels(const ImplicitGame& game, const PositionTable& positions);
// In the statistics.
void record_shape(const ImplicitGame& game);

}  // namespace munu::solving
