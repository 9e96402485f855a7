#include "runtime/games/group_sieve.hpp"

#include <algorithm>
#include <bit>
#include <map>

namespace munu {
namespace {

// A slot with more values is data, whose filters would be run about as often as the groups.
constexpr Coordinate kMostSievedCoordinates = 1 << 12;

}  // namespace

GroupSieve::GroupSieve(const ImplicitGame& game, Coordinate kind)
    : game_(game), groups_(game.shape().kinds[kind].groups), all_((groups_.size() + 63) / 64) {
  std::map<SlotIndex, std::vector<Test>> tests;
  for (std::uint32_t place = 0; place < groups_.size(); ++place) {
    all_[place / 64] |= Word{1} << place % 64;
    const auto& filters = game.shape().groups[groups_[place]].filters;
    for (std::uint32_t filter = 0; filter < filters.size(); ++filter) {
      if (filters[filter].size() == 1) tests[filters[filter][0]].push_back({place, filter});
    }
  }
  for (auto& [slot, of_slot] : tests) gates_.push_back({slot, std::move(of_slot)});
}

void GroupSieve::learn(Gate& gate, Coordinate coordinate) {
  if (coordinate >= gate.is_known.size()) {
    gate.is_known.resize(coordinate + 1);
    gate.passing.resize(gate.is_known.size() * all_.size());
  }
  Word* passing = &gate.passing[coordinate * all_.size()];
  std::copy(all_.begin(), all_.end(), passing);
  for (const auto [place, filter] : gate.tests) {
    if (!game_.passes(groups_[place], filter, {&coordinate, 1}))
      passing[place / 64] &= ~(Word{1} << place % 64);
  }
  gate.is_known[coordinate] = true;
}

std::span<const std::uint32_t> GroupSieve::candidates(const KeyLayout& layout, const Word* key) {
  left_ = all_;
  const std::size_t words = left_.size();
  for (Gate& gate : gates_) {
    const Coordinate coordinate = layout.get(key, gate.slot);
    if (coordinate >= kMostSievedCoordinates) continue;
    if (coordinate >= gate.is_known.size() || !gate.is_known[coordinate]) learn(gate, coordinate);
    const Word* passing = &gate.passing[coordinate * words];
    for (std::size_t word = 0; word < words; ++word) left_[word] &= passing[word];
  }
  candidates_.clear();
  for (std::uint32_t word = 0; word < words; ++word) {
    for (Word bits = left_[word]; bits != 0; bits &= bits - 1)
      candidates_.push_back(64 * word + static_cast<std::uint32_t>(std::countr_zero(bits)));
  }
  return candidates_;
}

}  // namespace munu
