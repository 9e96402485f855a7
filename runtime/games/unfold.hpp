// From the implicit form of a game to the explicit one, breadth first and in linear time.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>

#include "runtime/games/game.hpp"
#include "runtime/games/implicit_game.hpp"
#include "runtime/games/position_store.hpp"

namespace munu {

// The position of each vertex. All positions of a kind without groups are one vertex, with zeros for
// coordinates.
struct PositionTable {
  KeyLayout layout;
  PositionStore store;

  Position position(Vertex vertex) const { return layout.unpack(store.key(vertex)); }
  Vertex find(PositionView position) const;  // or kNoVertex
  Vertex insert(PositionView position);
};

struct Unfolding {
  Game game;  // the initial position is vertex 0
  PositionTable positions;
};

struct UnfoldOptions {
  const std::atomic<bool>* stop = nullptr;
  std::uint64_t most_vertices = UINT64_MAX;
  std::uint64_t most_bytes = UINT64_MAX;
  // Where a player can move to a sink and win there, leaves out that player's other moves.
  bool prune = false;
  // Elsewhere leaves `player` only the move that `strategy` chooses, and none where that is not a legal one.
  const Strategy* strategy = nullptr;
  Player player = Player::kEven;
  std::function<void(Vertex)> after_batch = {};  // hears how many vertices were found
};

// Nothing where the run was stopped or the game is beyond a budget.
std::optional<Unfolding> unfold(const ImplicitGame& game, const UnfoldOptions& options = {});

// Answers from the strategies of a solved unfolding.
std::unique_ptr<Strategy> unfolded_strategy(PositionTable positions, Array<Vertex> choices);

}  // namespace munu
