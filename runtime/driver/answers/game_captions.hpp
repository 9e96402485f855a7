// What the drawing of an unfolded game says at its vertices and edges.
#pragma once

#include "runtime/formats/dot.hpp"
#include "runtime/games/unfold.hpp"

namespace munu {

// Long formulas go to the legend and actions to the edges. The result refers to both arguments.
GameCaptions caption_game(const ImplicitGame& game, const PositionTable& positions);

}  // namespace munu
