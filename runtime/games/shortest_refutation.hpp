// The refutation with the fewest steps of the model. The game is explored in layers of one step, and a
// backward search from Even's dead ends finds the least depth within which Odd can force one. Linear time.
#pragma once

#include <cstdint>
#include <memory>

#include "runtime/games/implicit_game.hpp"

namespace munu {

// Even wins every endless play, so whatever refutes the formula is finite.
bool is_safety_game(const GameShape& shape);

// Odd's strategy; null where Odd cannot end the play. Beyond `most_bytes` it throws a MemoryBudgetError.
std::unique_ptr<Strategy> find_shortest_refutation(const ImplicitGame& game, std::uint64_t most_bytes);

}  // namespace munu
