// A parity game as a system of boolean equations.
#pragma once

#include <cstdint>
#include <functional>

#include "runtime/base/output.hpp"
#include "runtime/games/game.hpp"

namespace munu {

// Writes one equation for each vertex, lowest priority first. The variable xN is true where `player` wins
// from the vertex whose `number` is N.
void write_game_as_system(const Game& game, Player player, const std::function<std::uint64_t(Vertex)>& number,
                          Output& output);

}  // namespace munu
