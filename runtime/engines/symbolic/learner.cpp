#include "runtime/engines/symbolic/learner.hpp"

#include <algorithm>
#include <utility>

#include "runtime/base/diagnostics.hpp"
#include "runtime/games/move_plan.hpp"

namespace munu::symbolic {
namespace {

// Projections are listed so many coordinates at a time, which bounds the memory outside the diagrams.
constexpr std::size_t kCoordinatesPerLesson = std::size_t{1} << 18;
// Few enough that even values that double in length at each step stay cheap.
constexpr Coordinate kSmallDomain = 12;

std::uint64_t combinations(const GameShape& shape, const Group& group) {
  std::uint64_t count = 1;
  for (const SlotIndex slot : group.reads) {
    const Coordinate size = shape.slots[slot].known_size;
    if (size == 0 || __builtin_mul_overflow(count, size, &count)) return UINT64_MAX;
  }
  return count;
}

}  // namespace

Learner::Layout Learner::lay_out(const Group& group, bool with_writes) const {
  std::vector<std::pair<mdd::Level, std::uint32_t>> uses;
  const auto use = [&](SlotIndex slot) { uses.emplace_back(game_.order.level_of[slot], uses.size()); };
  std::for_each(group.reads.begin(), group.reads.end(), use);
  if (with_writes) std::for_each(group.writes.begin(), group.writes.end(), use);
  std::sort(uses.begin(), uses.end());
  Layout layout;
  for (const auto& [level, column] : uses) {
    if (layout.touches.empty() || layout.touches.back().level != level) layout.touches.push_back({level});
    (column < group.reads.size() ? layout.touches.back().reads : layout.touches.back().writes) = true;
    layout.columns.push_back(column);
  }
  return layout;
}

Learner::Tier Learner::make_tier(std::span<const GroupIndex> groups) {
  Tier tier;
  for (const GroupIndex index : groups) {
    const Group& group = game_.shape.groups[index];
    tier.groups.push_back(
        {index, lay_out(group, false), lay_out(group, true), {}, combinations(game_.shape, group)});
    if (!group.filters.empty() && group.reads.size() >= kFilteredWidth)
      tier.groups.back().filters = std::make_unique<Filters>(game_, index);
  }
  // Putting a higher group on top of lower ones takes one step, where the reverse would take one for each.
  const auto top = [](const GroupState& group) {
    return group.move.touches.empty() ? ~mdd::Level{0} : group.move.touches.front().level;
  };
  std::stable_sort(tier.groups.begin(), tier.groups.end(),
                   [&](const GroupState& left, const GroupState& right) { return top(left) > top(right); });
  std::vector<mdd::Level> levels;
  for (const GroupState& group : tier.groups) {
    levels.clear();
    for (const mdd::Touch& touch : group.guard.touches) levels.push_back(touch.level);
    if (group.filters) levels.clear();  // they project what passes them
    tier.masks.push_back(game_.mdd.make_mask(levels));
  }
  return tier;
}

std::vector<Learner::Tier>& Learner::tiers(Coordinate kind) {
  std::vector<Tier>& tiers = kinds_[kind];
  if (!tiers.empty()) return tiers;
  std::vector<GroupIndex> groups = game_.shape.kinds[kind].groups;
  const auto others = std::stable_partition(groups.begin(), groups.end(), [&](GroupIndex group) {
    return pruning_ >= Pruning::kAfterAllWins && may_win_at_once(game_.shape, game_.shape.groups[group]);
  });
  for (auto first = groups.begin(); first != others;) {
    const auto end = pruning_ == Pruning::kAfterEachWin ? first + 1 : others;
    tiers.push_back(make_tier({std::exchange(first, end), end}));
  }
  tiers.push_back(make_tier({others, groups.end()}));
  return tiers;
}

mdd::Set Learner::prune(Coordinate kind, const mdd::Set& positions) {
  mdd::Set open = positions;
  for (Tier& tier : std::span(tiers(kind)).first(tiers(kind).size() - 1)) {
    learn_tier(kind, tier, open);
    for (const std::uint32_t index : game_.links_from[kind]) {
      const Link& known = game_.links[index];
      if (wins_at_once(game_.shape, game_.owner(kind), known.target)) {
        open = game_.mdd.with_all_moves(open, known.moves, {});
      }
    }
  }
  return open;
}

mdd::Set Learner::learn(Coordinate kind, const mdd::Set& positions) {
  mdd::Set open = prune(kind, positions);
  learn_tier(kind, tiers(kind).back(), open);
  return open;
}

void Learner::learn_tier(Coordinate kind, Tier& tier, const mdd::Set& positions) {
  mdd::Manager& mdd = game_.mdd;
  const std::vector<mdd::Set> projections = mdd.project(positions, tier.masks);
  Moves found;
  for (std::size_t i = 0; i < projections.size(); ++i) {
    GroupState& group = tier.groups[i];
    mdd::Set fresh =
        mdd.subtract(group.filters ? group.filters->project_passing(positions) : projections[i], group.asked);
    if (fresh.empty()) continue;
    group.asked = mdd.unite(group.asked, fresh);
    const std::size_t width = group.guard.columns.size();
    const std::size_t limit = kCoordinatesPerLesson / (width + 1) + 1;
    while (!fresh.empty()) {
      const mdd::Rows rows = mdd.enumerate(fresh, width, limit);
      ask(group, rows, found);
      fresh = rows.count < limit ? mdd::Set() : mdd.subtract(fresh, mdd.make_set(rows));
    }
  }
  for (const auto& [target, moves] : found) {
    Link& known = link(kind, target);
    known.moves = mdd.unite(known.moves, moves);
  }
  std::size_t unfinished = 0;
  for (std::size_t i = 0; i < tier.groups.size(); ++i) {
    if (tier.groups[i].unasked == 0) continue;
    if (unfinished != i) {
      tier.groups[unfinished] = std::move(tier.groups[i]);
      tier.masks[unfinished] = tier.masks[i];
    }
    ++unfinished;
  }
  tier.groups.resize(unfinished);
  tier.masks.resize(unfinished);
}

void Learner::ask(GroupState& state, const mdd::Rows& projections, Moves& found) {
  const Group& group = game_.shape.groups[state.index];
  const auto layout = [&](Coordinate target) -> const Layout& {
    return game_.graph.blind[target] ? state.guard : state.move;
  };
  const std::size_t read_count = group.reads.size();
  std::map<Coordinate, mdd::Rows> rows_by_target;
  std::vector<Coordinate> read(read_count);
  std::vector<Coordinate> moves;
  for (std::size_t row = 0; row < projections.count; ++row) {
    game_.options.check_stop();
    for (std::size_t column = 0; column < read_count; ++column)
      read[state.guard.columns[column]] = projections[row][column];
    moves.clear();
    game_.source.append_moves(state.index, read, moves);
    for (std::size_t first = 0; first < moves.size(); first += 1 + group.writes.size()) {
      if (pruning_ == Pruning::kNoneWhileSmall) require_small(group, moves.data() + first + 1);
      const std::vector<std::uint32_t>& columns = layout(moves[first]).columns;
      mdd::Rows& rows = rows_by_target[moves[first]];
      rows.width = columns.size();
      ++rows.count;
      for (const std::uint32_t column : columns) {
        rows.values.push_back(column < read_count ? read[column] : moves[first + 1 + column - read_count]);
      }
    }
  }
  game_.projections += projections.count;
  if (!rows_by_target.empty()) game_.is_idle[state.index] = false;
  state.unasked -= projections.count;
  for (const auto& [target, rows] : rows_by_target) {
    found[target] = game_.mdd.unite(found[target], game_.mdd.make_relation(layout(target).touches, rows));
  }
}

void Learner::require_small(const Group& group, const Coordinate* written) const {
  for (const SlotIndex slot : group.writes) {
    if (*written++ >= kSmallDomain && game_.shape.slots[slot].known_size == 0) throw GrowingDomain();
  }
}

Link& Learner::link(Coordinate source, Coordinate target) {
  const auto [place, added] =
      link_of_pair_.try_emplace(std::uint64_t{source} << 32 | target, game_.links.size());
  if (added) {
    MUNU_ASSERT(game_.graph.sccs.component[target] <= game_.graph.sccs.component[source]);
    MUNU_ASSERT(game_.graph.blind[target] || !game_.graph.blind[source]);
    game_.links.push_back({source, target, {}});
    game_.links_from[source].push_back(place->second);
  }
  return game_.links[place->second];
}

}  // namespace munu::symbolic
