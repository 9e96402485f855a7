// Implicit games for tests, and an oracle for them that shares nothing with the machinery under test.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <mutex>
#include <vector>

#include "runtime/games/implicit_game.hpp"

namespace munu::test {

// Moves are given on values. A slot without a known size numbers its values as they turn up, as a front
// end's does, so that the coordinates differ from one process or run to the next.
class VectorGame : public ImplicitGame {
 public:
  using Values = std::vector<Coordinate>;
  // Like append_moves.
  using Rule = std::function<Values(GroupIndex, const Values&)>;

  // The shape's initial position holds values; its kinds get their groups here.
  VectorGame(GameShape shape, Rule rule);

  const GameShape& shape() const override { return shape_; }
  void append_moves(GroupIndex group, std::span<const Coordinate> read,
                    std::vector<Coordinate>& moves) const override;
  std::string describe(PositionView position) const override;
  std::string export_coordinate(SlotIndex slot, Coordinate coordinate) const override;
  Coordinate import_coordinate(SlotIndex slot, std::string_view bytes) const override;

  // By the rule alone, with each sink kind as one vertex.
  Game plainly_unfolded() const;

 private:
  Coordinate coordinate_of(SlotIndex slot, Coordinate value) const;
  Coordinate value_of(SlotIndex slot, Coordinate coordinate) const;

  GameShape shape_;
  Values initial_;
  Rule rule_;
  mutable std::mutex mutex_;
  mutable std::vector<std::map<Coordinate, Coordinate>> coordinates_;
  mutable std::vector<Values> values_;
};

enum class Alternating : bool { kNo, kMaybe };

// Up to about `scale` positions of each kind. Some have keys of several words.
VectorGame random_vector_game(std::uint64_t seed, Alternating alternating, Coordinate scale);

// The game of the local parallel paper's Figure 2: mu X.((nu Y.<b>Y) || <a>X) || mu X'.((nu Y'.<b>Y') &&
// <a>X') on a state with an a-loop and a b-step to a deadlock. `on_move` hears of each kind that is expanded.
VectorGame paper_game(const std::function<void(const std::string&)>& on_move);

}  // namespace munu::test
