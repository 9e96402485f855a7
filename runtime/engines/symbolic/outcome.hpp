// What solving finds: the winning regions, and each player's proof, from which her strategy follows.
#pragma once

#include <array>
#include <vector>

#include "runtime/engines/symbolic/symbolic_game.hpp"

namespace munu::symbolic {

// That a player wins some positions of one kind, since she can force their next move into earlier claims.
struct Claim {
  Coordinate kind = 0;
  mdd::Set positions;  // apart from those of her other claims
  // Where not 0, the move may also lead to this claim and the next ones, so many in all. Play can then come
  // back, so the kind's priority must be hers, and above all of her opponent's in those claims.
  std::size_t lookahead = 0;
  // A layer of a graded component: the claim is to as much of it as she can force into earlier claims, and
  // later ones need no earlier layer of this kind.
  bool is_layer = false;
  mdd::Set even_wins = {};  // of a layer, for the strategies alone
};
using Proof = std::vector<Claim>;

struct Outcome {
  Proof& proof_of(Player player) { return proofs[static_cast<std::size_t>(player)]; }
  const Proof& proof_of(Player player) const { return proofs[static_cast<std::size_t>(player)]; }

  // By kind. Right for the positions at which play enters a component, or starts.
  std::vector<mdd::Set> even_wins;
  // When strategies are wanted. Where solving stops at a goal, only the winner's is complete.
  std::array<Proof, 2> proofs;
  bool has_strategies = false;
};

}  // namespace munu::symbolic
