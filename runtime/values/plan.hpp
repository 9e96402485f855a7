// What the engine `values` solves: a node for each term, in nested blocks.
//
// The nodes of a block start at one end of their lattices and move towards the other together. A cycle of the
// opposite sign inside it is a child: a monotone function of the block, which starts afresh whenever what it
// reads has changed. Whatever else lies between those cycles belongs to the block, and never restarts.
#pragma once

#include "runtime/equations/system/system.hpp"

namespace munu::values {

using NodeId = std::uint32_t;
using BlockId = std::uint32_t;
inline constexpr std::uint32_t kNone = UINT32_MAX;

struct Node {
  enum class Kind : std::uint8_t {
    kLiteral,  // in no block
    kApplication,
    kCopy,    // an equation whose body is a variable or a constant
    kExport,  // a node of a child, as the block sees it
  };
  Kind kind;
  TermId term;
  std::uint32_t equation = kNone;  // whose value it is
  BlockId block = kNone;
  std::vector<NodeId> operands = {};  // by parameter; kNone for data
};

struct Block {
  bool is_cyclic = false;  // otherwise it is one node, and may go either way
  bool rises = true;
  BlockId parent = kNone;
  std::vector<NodeId> nodes = {};
  std::vector<BlockId> children = {};  // each after those that it reads
};

struct Plan {
  std::vector<Node> nodes;
  std::vector<Block> blocks;
  std::vector<BlockId> outermost;  // each after those that it reads
  std::vector<NodeId> goals;

  // The child of `ancestor` that holds the block, or kNone.
  BlockId child_towards(BlockId ancestor, BlockId block) const;
};

// A goal is a term, or an equation's body.
Plan make_plan(const System& system, std::span<const TermId> goals);

}  // namespace munu::values
