// What the shape of a game says before any position is seen: which kinds may lead to which.
#pragma once

#include <vector>

#include "runtime/games/implicit_game.hpp"
#include "runtime/games/scc.hpp"

namespace munu::symbolic {

struct KindGraph {
  explicit KindGraph(const GameShape& shape);

  bool together(Coordinate left, Coordinate right) const {
    return sccs.component[left] == sccs.component[right];
  }

  Sccs sccs;
  // Reverse postorder from the initial kind: only a move that closes a cycle fails to raise the rank.
  std::vector<std::uint32_t> rank;
  // No play from a blind kind reads a slot, so all its positions are as good as one.
  std::vector<bool> blind;
};

}  // namespace munu::symbolic
