// Implicit games that are written down as code, and what the tests run them with.
#pragma once

#include <array>
#include <functional>
#include <optional>

#include "runtime/engines/engine.hpp"

namespace munu::test {

class CodedGame final : public ImplicitGame {
 public:
  using Moves = std::function<void(std::span<const Coordinate> read, std::vector<Coordinate>& moves)>;

  CodedGame();
  SlotIndex add_slot(std::string name, Coordinate known_size = 0);
  // The first kind is the initial one.
  Coordinate add_kind(Player owner, Priority priority);
  void add_group(Coordinate kind, std::vector<Coordinate> targets, std::vector<SlotIndex> reads,
                 std::vector<SlotIndex> writes, Moves moves);

  struct Step {
    SlotIndex slot;
    std::vector<Coordinate> allowed;  // none: the slot is not read
    std::optional<Coordinate> written = {};
  };
  // A group with one move, whose guard is a conjunction.
  void add_move(Coordinate kind, Coordinate target, std::vector<Step> steps);

  std::vector<Kind>& kinds() { return shape_.kinds; }
  const GameShape& shape() const override { return shape_; }
  void append_moves(GroupIndex group, std::span<const Coordinate> read,
                    std::vector<Coordinate>& moves) const override {
    moves_[group](read, moves);
  }
  std::string describe(PositionView position) const override;

 private:
  GameShape shape_;
  std::vector<Moves> moves_;
};

// A few slots and kinds; read-only and write-only slots, dead ends and kinds that read nothing all occur.
CodedGame random_coded_game(std::uint64_t seed);
// Even starts, and wins if she can force a line.
CodedGame connect_game(int columns, int rows, int line);
// Even picks the steps, and wins if philosopher 0 eats again and again while philosopher 1 does not.
CodedGame starvation_game(Coordinate philosophers);

inline constexpr std::array kAllExplorations = {Exploration::kAuto, Exploration::kBreadthFirst,
                                                Exploration::kChaining, Exploration::kSaturation};

// Of the initial vertex, by Kleene iteration.
Player oracle_winner(const Game& game);

// One of the statistics of a symbolic run.
Statistics::Value figure(const ImplicitGame& game, std::string_view name, EngineOptions options = {});

}  // namespace munu::test
