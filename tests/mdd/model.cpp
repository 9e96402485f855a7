#include "tests/mdd/model.hpp"

#include <array>

namespace munu::test {

Universe::Universe(std::uint64_t seed) : random_(seed), domains_(1 + below(5)) {
  // The values on both sides of the borders between tiers of the slot code.
  constexpr std::array<mdd::Value, 12> kLarge = {3,  5,    6,     17,    18,         65,
                                                 66, 1000, 65537, 65538, 0x80000000, 0xffffffff};
  for (Vector& domain : domains_) {
    for (mdd::Value value = 0, end = 1 + static_cast<mdd::Value>(below(4)); value < end; ++value)
      domain.push_back(value);
    while (below(3) == 0) domain.push_back(kLarge[below(kLarge.size())]);
  }
}

VectorSet Universe::set() {
  VectorSet set;
  for (std::size_t count = below(std::size_t{2} << below(7)); count > 0; --count) {
    Vector vector;
    for (std::size_t level = 0; level < width(); ++level) vector.push_back(value(level));
    set.insert(vector);
  }
  return set;
}

ModelRelation Universe::relation() {
  ModelRelation relation(below(5));
  for (ModelGroup& group : relation) {
    std::vector<std::size_t> column_levels;
    for (mdd::Level level = 0; level < width(); ++level) {
      const std::size_t mode = below(6);
      if (mode > 2) continue;
      group.touches.push_back({level, mode != 0, mode != 1});
      column_levels.insert(column_levels.end(), mode == 2 ? 2 : 1, level);
    }
    group.rows = {column_levels.size(), below(8)};
    for (std::size_t row = 0; row < group.rows.count; ++row) {
      for (const std::size_t level : column_levels) group.rows.values.push_back(value(level));
    }
  }
  return relation;
}

VectorSet successors(const Vector& vector, const ModelRelation& relation) {
  VectorSet found;
  for (const ModelGroup& group : relation) {
    for (std::size_t row = 0; row < group.rows.count; ++row) {
      Vector next = vector;
      bool enabled = true;
      auto coordinate = group.rows[row].begin();
      for (const mdd::Touch& touch : group.touches) {
        if (touch.reads && *coordinate++ != vector[touch.level]) enabled = false;
        if (touch.writes) next[touch.level] = *coordinate++;
      }
      if (enabled) found.insert(next);
    }
  }
  return found;
}

mdd::Set to_diagram(mdd::Manager& manager, const VectorSet& set) {
  mdd::Rows rows{set.empty() ? 0 : set.begin()->size(), set.size()};
  for (auto vector = set.rbegin(); vector != set.rend(); ++vector) {
    rows.values.insert(rows.values.end(), vector->begin(), vector->end());
  }
  return manager.make_set(rows);
}

mdd::Relation to_diagram(mdd::Manager& manager, const ModelRelation& relation) {
  mdd::Relation united;
  for (const ModelGroup& group : relation)
    united = manager.unite(united, manager.make_relation(group.touches, group.rows));
  return united;
}

VectorSet from_diagram(const mdd::Manager& manager, const mdd::Set& set, std::size_t width) {
  const mdd::Rows rows = manager.enumerate(set, width, SIZE_MAX);
  VectorSet found;
  for (std::size_t row = 0; row < rows.count; ++row) found.emplace(rows[row].begin(), rows[row].end());
  return found;
}

}  // namespace munu::test
