#include "runtime/engines/symbolic/filters.hpp"

#include <algorithm>
#include <numeric>

namespace munu::symbolic {
namespace {

// Bounds the memory outside the diagrams.
constexpr std::size_t kRowsPerTest = std::size_t{1} << 14;

mdd::Mask mask_of_slots(SymbolicGame& game, const std::vector<SlotIndex>& slots) {
  std::vector<mdd::Level> levels;
  levels.reserve(slots.size());
  for (const SlotIndex slot : slots) levels.push_back(game.order.level_of[slot]);
  std::sort(levels.begin(), levels.end());
  return game.mdd.make_mask(levels);
}

}  // namespace

Filters::Filters(SymbolicGame& game, GroupIndex group)
    : game_(game), group_(group), reads_(mask_of_slots(game, game.shape.groups[group].reads)) {
  for (const std::vector<SlotIndex>& slots : game.shape.groups[group].filters) {
    Filter& filter = filters_.emplace_back();
    const auto level = [&](std::size_t column) { return game.order.level_of[slots[column]]; };
    filter.columns.resize(slots.size());
    std::iota(filter.columns.begin(), filter.columns.end(), 0);
    std::sort(filter.columns.begin(), filter.columns.end(),
              [&](std::size_t left, std::size_t right) { return level(left) < level(right); });
    for (const std::size_t column : filter.columns) filter.touches.push_back({level(column), true, false});
    filter.mask = mask_of_slots(game, slots);
  }
}

mdd::Set Filters::project_passing(mdd::Set positions) {
  for (std::size_t index = 0; index < filters_.size() && !positions.empty(); ++index) {
    learn(index, positions);
    positions = game_.mdd.post(positions, filters_[index].passing);
  }
  return game_.mdd.project(positions, {&reads_, 1})[0];
}

void Filters::learn(std::size_t index, const mdd::Set& positions) {
  mdd::Manager& mdd = game_.mdd;
  Filter& filter = filters_[index];
  mdd::Set fresh = mdd.subtract(mdd.project(positions, {&filter.mask, 1})[0], filter.asked);
  filter.asked = mdd.unite(filter.asked, fresh);
  std::vector<Coordinate> read(filter.columns.size());
  while (!fresh.empty()) {
    game_.options.check_stop();
    const mdd::Rows rows = mdd.enumerate(fresh, read.size(), kRowsPerTest);
    mdd::Rows passing{read.size()};
    for (std::size_t row = 0; row < rows.count; ++row) {
      for (std::size_t column = 0; column < read.size(); ++column)
        read[filter.columns[column]] = rows[row][column];
      if (!game_.source.passes(group_, index, read)) continue;
      passing.values.insert(passing.values.end(), rows[row].begin(), rows[row].end());
      ++passing.count;
    }
    if (passing.count != 0)
      filter.passing = mdd.unite(filter.passing, mdd.make_relation(filter.touches, passing));
    fresh = rows.count < kRowsPerTest ? mdd::Set() : mdd.subtract(fresh, mdd.make_set(rows));
  }
}

}  // namespace munu::symbolic
