// The moves of transition groups, remembered by the coordinates that each group reads. One hash look-up a
// call.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/base/hash_index.hpp"
#include "runtime/games/implicit_game.hpp"
#include "runtime/games/key_rows.hpp"

namespace munu {

// For one thread. A group whose projections seldom recur stops being added to.
class GroupCache {
 public:
  explicit GroupCache(const ImplicitGame& game) : game_(game), groups_(game.shape().groups) {}

  // What append_moves gives. It holds until the next call.
  std::span<const Coordinate> moves(GroupIndex group, std::span<const Coordinate> read);

  std::uint64_t evaluations() const { return evaluations_; }

 private:
  std::span<const Coordinate> evaluate(GroupIndex group, std::span<const Coordinate> read);
  void remember(std::uint32_t hash, GroupIndex group, std::span<const Coordinate> read);

  const ImplicitGame& game_;
  const std::vector<Group>& groups_;
  // A record is the group, the coordinates read, the length of the moves, and the moves.
  Array<Coordinate> records_;
  HashIndex index_;                   // of the records, by where they start
  std::vector<std::int64_t> credit_;  // of each group: hits earn it, records spend it
  std::vector<Coordinate> fresh_;
  std::uint64_t evaluations_ = 0;
};

}  // namespace munu
