// An explicit game in implicit form. A position is {kind, vertex}, and each kind has one group.
#pragma once

#include <cstdint>
#include <functional>
#include <span>
#include <string>

#include "runtime/games/implicit_game.hpp"

namespace munu {

// Refers to the game, which must outlive it. Dead ends keep their vertex: every kind has its group.
class ExplicitAsImplicit : public ImplicitGame {
 public:
  static constexpr SlotIndex kVertexSlot = 1;
  static constexpr unsigned kVertexBits = 32;

  // One kind for each pair of priority and owner. `name` describes a vertex; by default its number does.
  explicit ExplicitAsImplicit(const Game& game, std::function<std::string(Vertex)> name = {});
  // The same with other priorities, one for each vertex. With fewer `digit_bits`, the vertex is spread over
  // several slots, which suits diagrams.
  ExplicitAsImplicit(const Game& game, std::span<const Priority> priorities,
                     unsigned digit_bits = kVertexBits);

  Position position(Vertex vertex) const;
  // `digits` is a position without its kind.
  Vertex vertex_of(std::span<const Coordinate> digits) const;

  const GameShape& shape() const override { return shape_; }
  void append_moves(GroupIndex group, std::span<const Coordinate> read,
                    std::vector<Coordinate>& moves) const override;
  std::string describe(PositionView position) const override;

 private:
  void append_position(Vertex vertex, std::vector<Coordinate>& coordinates) const;
  void add_kinds(std::span<const Priority> priorities);
  void add_target_kinds();

  const Game& game_;
  unsigned digit_bits_;
  std::function<std::string(Vertex)> name_;
  Array<Coordinate> kind_of_;
  GameShape shape_;
};

}  // namespace munu
