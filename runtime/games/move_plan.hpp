// How the positions of a busy kind are expanded. Neighbouring groups that together read few bits form a
// bundle, whose table is indexed by those bits and holds ready-made changes to a key. A position then costs
// one array look-up for each bundle, and nothing for a group whose guard is false.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "runtime/games/key_layout.hpp"

namespace munu {

// Changes one word of a key. Each move starts with its patch of word 0.
struct Patch {
  Word keep;
  Word bits;
  std::uint32_t word;
  GroupIndex group;
};

struct Bundle {
  struct Run {
    Word mask;
    std::uint32_t word;
    int rotation;  // to the right, which brings the run to its place in the index
  };
  struct Patches {
    static constexpr std::uint32_t kUnknown = UINT32_MAX;
    std::uint32_t first = 0;
    std::uint32_t count = kUnknown;
  };

  std::span<const GroupIndex> groups;
  bool may_win = false;  // a move may lead to a sink at which the mover has won
  std::vector<Run> runs;
  std::vector<Patches> table;  // empty for groups that go through the GroupCache each time
  std::vector<Patch> patches;
};

bool wins_at_once(const GameShape& shape, Player mover, Coordinate target_kind);
bool may_win_at_once(const GameShape& shape, const Group& group);

// No table has more than 2^`index_bits` entries. The plan holds until the layout grows.
std::vector<Bundle> plan_moves(const GameShape& shape, const KeyLayout& layout, Coordinate kind,
                               unsigned index_bits);

// Appends the patches of one move, in the form that append_moves gives it. Its coordinates must fit.
void append_patches(const GameShape& shape, const KeyLayout& layout, GroupIndex group, const Coordinate* move,
                    std::vector<Patch>& patches);

}  // namespace munu
