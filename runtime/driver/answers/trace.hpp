// A counterexample as a list of actions.
#pragma once

#include <string>

#include "runtime/games/implicit_game.hpp"

namespace munu {

// Lines for a terminal, without a final line end. Each step shows the parameters that it changes.
std::string describe_refutation(const ImplicitGame& game, const Strategy& strategy);

}  // namespace munu
