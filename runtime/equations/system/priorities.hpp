// The priority of each equation in the fixpoint game: on every cycle, the highest is odd just where the
// outermost equation is a least fixpoint. Nearly linear in the size of the system.
#pragma once

#include "runtime/equations/system/system.hpp"
#include "runtime/games/digraph.hpp"

namespace munu {

// The equations that each equation mentions.
Digraph equation_graph(const System& system);

enum class Ranking : std::uint8_t {
  kByPlace,  // rises at each change of sign, as in the thesis
  kLowest,   // starts afresh in each strongly connected component
  kLayered,  // never rises from one component to the next, so that priorities alone show a lack of
             // alternation
};

Array<Priority> equation_priorities(const System& system, Ranking ranking);

}  // namespace munu
