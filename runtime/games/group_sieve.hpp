// Rules out a kind's groups by their filters on single slots, such as a component's location. A position then
// costs a look-up for each such slot, rather than one for each group.
#pragma once

#include <span>
#include <vector>

#include "runtime/games/key_layout.hpp"

namespace munu {

// For one thread.
class GroupSieve {
 public:
  GroupSieve(const ImplicitGame& game, Coordinate kind);

  bool has_filters() const { return !gates_.empty(); }
  // The places in Kind::groups of those that may have a move: ascending, and until the next call.
  std::span<const std::uint32_t> candidates(const KeyLayout& layout, const Word* key);

 private:
  struct Test {
    std::uint32_t place;
    std::uint32_t filter;
  };
  struct Gate {
    SlotIndex slot;
    std::vector<Test> tests;
    std::vector<bool> is_known = {};  // by coordinate
    std::vector<Word> passing = {};   // for each coordinate, a bit for each place
  };

  void learn(Gate& gate, Coordinate coordinate);

  const ImplicitGame& game_;
  std::span<const GroupIndex> groups_;
  std::vector<Gate> gates_;
  std::vector<Word> all_;
  std::vector<Word> left_;
  std::vector<std::uint32_t> candidates_;
};

}  // namespace munu
