// An order of points in which a loop comes before what follows it, and an inner loop before the rest of the
// outer one, in the manner of Bourdoncle's weak topological order. It only ever changes the speed.
#pragma once

#include "runtime/games/digraph.hpp"

namespace munu::values {

struct Stages {
  Array<std::uint32_t> of_point;
  std::uint32_t count = 0;
};

// An edge leads from a point to one that reads it. A tangle of loops is one stage.
Stages find_stages(Digraph& readers);

}  // namespace munu::values
