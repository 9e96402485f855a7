// The winning strategy of a query as an indented proof or refutation: under each claim stand those that it
// rests on.
#pragma once

#include <string>
#include <vector>

#include "runtime/equations/game/query_game.hpp"

namespace munu {

inline constexpr std::size_t kMaxExplanationLines = 1000;

// For a line that rests on so many above it.
std::string indentation(std::size_t depth);

// The game should have a position for every term.
std::vector<std::string> explain_verdict(const QueryGame& game, Player winner, const Strategy& strategy);

}  // namespace munu
