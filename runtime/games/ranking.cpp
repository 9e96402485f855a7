#include "runtime/games/ranking.hpp"

#include <algorithm>

namespace munu {
namespace {

// A component is split if it is this small, or if its sign changes this often.
constexpr std::size_t kAlwaysSplit = 32;
constexpr Priority kChangesWorthSplitting = 16;
constexpr Priority kUnranked = ~Priority{0};

class CycleRanker {
 public:
  CycleRanker(Digraph& uses, std::span<const std::optional<Player>> winners, int thorough_depth,
              Array<Priority>& priorities)
      : uses_(uses), winners_(winners), thorough_depth_(thorough_depth), priorities_(priorities) {}

  struct Range {
    Priority low;
    Priority high;
  };

  // `members` ascend, and are a component with a cycle. No priority is below `floor`.
  Range rank(std::span<const Vertex> members, Priority floor, int depth = 0, bool has_halved = true) {
    const auto has_no_sign = [&](Vertex member) { return !winners_[member]; };
    const auto first_signed = std::partition_point(members.begin(), members.end(), has_no_sign);
    Range range = rank_by_place({first_signed, members.end()}, floor);
    const Priority changes = range.high - range.low;
    // Going on only where the size halves keeps the whole within n log n.
    const bool is_worth_splitting = members.size() <= kAlwaysSplit || depth < thorough_depth_ ||
                                    (has_halved && changes >= kChangesWorthSplitting);
    if (changes > 0 && is_worth_splitting) range = rank_by_inner_cycles(members, floor, depth);
    // No cycle notices this, and a component without alternation ends up with one priority.
    for (const Vertex member : std::span(members.begin(), first_signed))
      priorities_[member] = std::max(priorities_[member], range.low);
    return range;
  }

 private:
  Range rank_by_place(std::span<const Vertex> members, Priority floor) {
    Priority priority = floor;
    for (const Vertex member : members) {
      if (const std::optional<Player> winner = winners_[member]) priority = raised_for(priority, *winner);
      priorities_[member] = priority;
    }
    return {members.empty() ? floor : priorities_[members.front()], priority};
  }

  Range rank_by_inner_cycles(std::span<const Vertex> members, Priority floor, int depth) {
    const Player outer_winner = favoured_by(priorities_[members.back()]);
    std::size_t inner = members.size();
    while (winners_[members[inner - 1]] == outer_winner) --inner;
    for (const Vertex member : members) {
      if (winners_[member]) priorities_[member] = kUnranked;
    }
    Range range{kUnranked, floor};
    const Sccs sccs = uses_.components_within(members.first(inner));
    for (Sccs::Index index = 0; index < sccs.count(); ++index) {
      const std::span<const Vertex> part = sccs.members(index);
      if (!uses_.is_cyclic(part)) continue;
      const Range own = rank(part, floor, depth + 1, 2 * part.size() <= members.size());
      range = {std::min(range.low, own.low), std::max(range.high, own.high)};
    }
    const Priority top = raised_for(range.high, outer_winner);
    for (const Vertex member : members) priorities_[member] = std::min(priorities_[member], top);
    return {std::min(range.low, top), top};
  }

  Digraph& uses_;
  std::span<const std::optional<Player>> winners_;
  int thorough_depth_;
  Array<Priority>& priorities_;
};

// The component's own equations still have priority 0.
Priority highest_used(const Digraph& uses, std::span<const Vertex> members,
                      const Array<Priority>& priorities) {
  Priority highest = 0;
  for (const Vertex member : members) {
    for (const Vertex used : uses.successors(member)) highest = std::max(highest, priorities[used]);
  }
  return highest;
}

}  // namespace

Array<Priority> rank_equations(Digraph uses, std::span<const std::optional<Player>> winners,
                               const RankingOptions& options) {
  Array<Priority> priorities(uses.size(), 0);
  CycleRanker ranker(uses, winners, options.thorough_depth, priorities);
  const Sccs sccs = uses.components();
  for (Sccs::Index index = 0; index < sccs.count(); ++index) {
    const std::span<const Vertex> members = sccs.members(index);
    const Priority floor = options.is_layered ? highest_used(uses, members, priorities) : 0;
    if (uses.is_cyclic(members)) {
      ranker.rank(members, floor);
    } else {
      priorities[members[0]] = floor;
    }
  }
  return priorities;
}

}  // namespace munu
