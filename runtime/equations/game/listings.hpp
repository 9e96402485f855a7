// The forms between a system and its game, for people to read.
#pragma once

#include "runtime/base/output.hpp"
#include "runtime/equations/game/layout.hpp"

namespace munu {

// The composed move of every position.
void write_moves(const Layout& layout, Output& output);
// Which positions the move of each position mentions, as DOT, with a cluster for each strongly connected
// component.
void write_dependency_graph(const Layout& layout, Output& output);

}  // namespace munu
