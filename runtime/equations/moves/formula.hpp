// One symbolic move as data.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/games/game.hpp"

namespace munu {

// Even owns a disjunction and Odd a conjunction, so `true` is Odd's node without operands.
struct Formula {
  // An atom, whose meaning is up to the builder, or a node's index with kNodeBit set.
  using Operand = std::uint64_t;
  static constexpr Operand kNodeBit = Operand{1} << 63;
  struct Node {
    Player owner;
    std::size_t first_operand;
  };

  std::vector<Node> nodes;  // each after those it refers to; the last is the root
  std::vector<Operand> operands;

  static bool is_node(Operand operand) { return (operand & kNodeBit) != 0; }
  static std::size_t node_of(Operand operand) { return operand & ~kNodeBit; }
  std::size_t root() const { return nodes.size() - 1; }
  std::span<const Operand> operands_of(std::size_t node) const {
    const std::size_t end = node == root() ? operands.size() : nodes[node + 1].first_operand;
    return {operands.data() + nodes[node].first_operand, operands.data() + end};
  }
};

}  // namespace munu
