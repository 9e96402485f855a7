// Whether a system is solved as a game or on its values.
#pragma once

#include "runtime/equations/game/query_game.hpp"
#include "runtime/solving/settings.hpp"

namespace munu::solving {

// The positions of the whole game, which is prepared; null for `values`. Throws a LimitError where the
// settings need a game that does not fit.
std::unique_ptr<Layout> layout_for_a_game(System& system, const Settings& settings);
// The same, where only a game will do.
std::unique_ptr<Layout> fitting_layout(System& system, Ranking ranking, const Settings& settings);

bool is_query_for_a_game(System& system, const Query& query, const Settings& settings);
// Otherwise the value at a key is read off the whole solution.
bool is_cell_for_values(const System& system, const Settings& settings);

}  // namespace munu::solving
