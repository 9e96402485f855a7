// Checks a proof on the diagrams, a claim and a move at a time. It computes no fixpoint. It trusts the
// diagrams' operations, the learner, the graph of kinds, and that the winner's learnt moves exist.
#pragma once

#include <optional>
#include <string>

#include "runtime/engines/symbolic/outcome.hpp"

namespace munu::symbolic {

// Why `proof` does not show that `winner` wins the initial position; nothing if it does. The loser's links
// are learnt afresh, since a move that the search missed would help the winner.
std::optional<std::string> find_proof_flaw(SymbolicGame& game, Player winner, const Proof& proof);

}  // namespace munu::symbolic
