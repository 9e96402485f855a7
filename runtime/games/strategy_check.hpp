// Checks a verdict on an implicit game: the part that the strategy allows is unfolded, and the independent
// checker must find all of it won.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "runtime/games/implicit_game.hpp"

namespace munu {

// Says why a verdict is wrong; nothing if it is right.
using FlawFinder = std::function<std::optional<std::string>()>;

// Why `strategy` does not win the initial position for `winner`; nothing if it does. Where the strategy
// allows very many positions, `if_large` answers instead, if there is one.
std::optional<std::string> find_strategy_flaw(const ImplicitGame& game, Player winner,
                                              const Strategy& strategy, const FlawFinder& if_large = {});

}  // namespace munu
