// The fixpoint game for one question, `VALUE <= VARIABLE`. A position's move is composed only when an
// engine reaches it.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <unordered_map>

#include "runtime/equations/game/composer.hpp"
#include "runtime/games/implicit_game.hpp"

namespace munu {

struct Query {
  std::uint32_t equation = 0;
  std::shared_ptr<const Table> value;
  std::string text;
};

class QueryGame final : public ImplicitGame {
 public:
  QueryGame(const System& system, Query query, Layout::Detail detail = Layout::Detail::kCompact);

  const GameShape& shape() const override { return shape_; }
  void append_moves(GroupIndex group, std::span<const Coordinate> read,
                    std::vector<Coordinate>& moves) const override;
  std::string describe(PositionView position) const override;

  const Layout& layout() const { return layout_; }
  const Query& query() const { return query_; }
  // Nothing for the question itself and for the inner nodes of moves.
  std::optional<FixpointPosition> claim_at(PositionView position) const;
  std::vector<Position> successors(PositionView position) const;

 private:
  // The coordinates after the kind: the anchor, the key's members, the level and the inner node.
  FixpointPosition decode(std::span<const Coordinate> coordinates) const;
  void append(const FixpointPosition& position, Player owner, std::size_t node,
              std::vector<Coordinate>& moves) const;
  void append_question(std::vector<Coordinate>& moves) const;
  std::shared_ptr<const Formula> formula_of(const FixpointPosition& position) const;
  void add_slots();
  void add_kinds();
  const std::vector<int>& key_sorts_of(std::uint32_t anchor) const;

  const System& system_;
  Query query_;
  Layout layout_;
  GameShape shape_;
  // The moves that have inner nodes, each of which comes back for its operands.
  mutable std::mutex mutex_;
  mutable std::unordered_map<PositionNumber, std::shared_ptr<const Formula>> nested_;
  // Each keeps the circuits of derived moves.
  mutable std::vector<std::unique_ptr<Composer>> idle_composers_;
};

}  // namespace munu
