// Plays by the solver's proofs: a player moves to the successor that her proof claims first.
#pragma once

#include <memory>

#include "runtime/engines/symbolic/outcome.hpp"

namespace munu::symbolic {

class ProofStrategy final : public Strategy {
 public:
  ProofStrategy(std::shared_ptr<SymbolicGame> game, const Outcome& outcome);
  // Where the owner loses, any move.
  Position choose(PositionView position) const override;

 private:
  // A player's claims on one kind.
  struct Book {
    std::vector<std::size_t> claims;  // their places in the proof
    // Entry i has the positions of the first i + 1 chapters, so bisection finds a deep attractor's claim.
    std::vector<mdd::Set> covered;
  };
  struct Side {
    Proof proof;
    std::vector<Book> books;  // by kind
  };
  static constexpr std::size_t kChapterClaims = 16;
  static constexpr std::size_t kUnclaimed = ~std::size_t{0};

  Side index(const Proof& proof) const;
  std::size_t place_of(PositionView position, Player player) const;
  // Only a move that wins at once where there is one, since the others may not have been explored.
  std::vector<Position> successors(PositionView position) const;

  std::shared_ptr<SymbolicGame> game_;
  std::array<Side, 2> sides_;
};

}  // namespace munu::symbolic
