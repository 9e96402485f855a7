// The part of a component that is still to be solved, and attractors that take positions out of it.
#pragma once

#include <deque>
#include <optional>

#include "runtime/engines/symbolic/outcome.hpp"

namespace munu::symbolic {

class Subgame {
 public:
  Subgame(SymbolicGame& game, Outcome& outcome, const std::optional<Position>& goal);

  const mdd::Set& operator[](Coordinate kind) const { return kinds_[kind].alive; }
  void add(const Region& region);
  void remove(const Region& region);
  // Whether the goal is of this component's kinds and has been taken out.
  bool lost_goal(Coordinate any_kind) const;

  // The opponent's positions in `escapes` are kept from the next attractor, and all her others are tried,
  // which finds those that have no move to begin with.
  void suspect(Coordinate kind, const mdd::Set& escapes);
  // Takes out and returns the positions from which `player` can force play into `targets`, which are out
  // already. If `is_final`, it stops as soon as it has the goal.
  Region attract(Player player, const Region& targets, bool is_final);
  // Adds to the player's proof, where one is wanted. Attractors claim what they take themselves.
  void claim(Player player, const KindSet& piece);

 private:
  struct KindState {
    mdd::Set alive;
    std::vector<std::uint32_t> links_in;  // within the component
    // For the attractor that is running.
    mdd::Set before;
    mdd::Set frontier;
    mdd::Set suspects;
    mdd::Set escapes;
  };

  void take(Coordinate kind, const mdd::Set& positions);
  void extend_frontier(Coordinate kind, const mdd::Set& positions);
  void add_suspects(Coordinate kind, const mdd::Set& positions);
  void pull(Player player, Coordinate kind);
  // Returns false where that is not wanted, or does not fit in memory.
  bool saturate(std::uint32_t link, mdd::Set& frontier);
  void try_suspects(Coordinate kind);
  const mdd::Converse& converse(std::uint32_t link);

  SymbolicGame& game_;
  mdd::Manager& mdd_;
  Outcome& outcome_;
  bool saturating_ = false;
  std::optional<Coordinate> goal_kind_;
  std::vector<mdd::Value> goal_;
  std::vector<KindState> kinds_;
  std::vector<mdd::Converse> converses_;
  std::deque<Coordinate> frontier_kinds_;
  std::deque<Coordinate> suspect_kinds_;
  std::vector<Coordinate> changed_kinds_;
  std::vector<Coordinate> escape_kinds_;
};

}  // namespace munu::symbolic
