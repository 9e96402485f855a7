// Moves between unpacked positions, for the parts that speak to people: evidence, traces and plays.
#pragma once

#include <vector>

#include "runtime/games/group_cache.hpp"
#include "runtime/games/implicit_game.hpp"

namespace munu {

struct Move {
  Position target;  // as its group gives it, so a sink may have coordinates other than 0
  std::vector<ModelStep> steps;
};

// For one thread.
class MoveFinder {
 public:
  explicit MoveFinder(const ImplicitGame& game) : game_(game), shape_(game.shape()), cache_(game) {}

  const Kind& kind_of(PositionView position) const { return shape_.kinds[position[0]]; }
  bool is_sink(PositionView position) const { return kind_of(position).groups.empty(); }

  // Each move once, in the order of the groups.
  std::vector<Move> all_moves(PositionView from);
  // The move to `wanted`, which must exist, with one of its steps at most. Any sink of its kind will do.
  Move move_to(PositionView from, PositionView wanted);
  // All the loser's moves, or the one that the winner's strategy chooses.
  std::vector<Move> allowed_moves(PositionView from, Player winner, const Strategy& strategy);

 private:
  void append_targets(PositionView from, GroupIndex index, std::vector<Position>& targets);

  const ImplicitGame& game_;
  const GameShape& shape_;
  GroupCache cache_;
  std::vector<Coordinate> read_;
};

}  // namespace munu
