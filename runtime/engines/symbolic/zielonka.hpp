// Zielonka's recursive algorithm on one component of kinds. A component whose priorities have one parity
// takes a single attractor; in general the cost is exponential in the number of alternations.
#pragma once

#include "runtime/engines/symbolic/subgame.hpp"

namespace munu::symbolic {

class Zielonka {
 public:
  Zielonka(SymbolicGame& game, Outcome& outcome, const std::optional<Position>& goal)
      : game_(game), outcome_(outcome), subgame_(game, outcome, goal) {}

  // `escapes` has a piece for each kind of the component: the positions whose owner wins by leaving it.
  void solve(const Region& escapes);

 private:
  class Winnings {
   public:
    Region& operator[](Player player) { return regions_[static_cast<std::size_t>(player)]; }
    void add(Player player, const Region& region);

   private:
    std::array<Region, 2> regions_;
  };

  Player favoured(std::size_t index) const { return favoured_by(game_.shape.kinds[kinds_[index]].priority); }
  Region alive_between(std::size_t first, std::size_t end) const;
  std::size_t end_of_run(std::size_t first, Player player) const;
  void settle_exits(Player player, const Region& escapes, Winnings& won);
  Winnings recurse(std::size_t first, bool outermost);

  SymbolicGame& game_;
  Outcome& outcome_;
  Subgame subgame_;
  std::vector<Coordinate> kinds_;  // by falling priority
};

}  // namespace munu::symbolic
