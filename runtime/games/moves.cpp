#include "runtime/games/moves.hpp"

#include <algorithm>
#include <optional>
#include <set>

#include "runtime/base/diagnostics.hpp"

namespace munu {

void MoveFinder::append_targets(PositionView from, GroupIndex index, std::vector<Position>& targets) {
  const Group& group = shape_.groups[index];
  read_.clear();
  for (const SlotIndex slot : group.reads) read_.push_back(from[slot]);
  const std::span<const Coordinate> moves = cache_.moves(index, read_);
  for (std::size_t at = 0; at < moves.size();) {
    Position& target = targets.emplace_back(from.begin(), from.end());
    target[0] = moves[at++];
    for (const SlotIndex slot : group.writes) target[slot] = moves[at++];
  }
}

std::vector<Move> MoveFinder::all_moves(PositionView from) {
  std::vector<Position> targets;
  for (const GroupIndex group : kind_of(from).groups) append_targets(from, group, targets);
  std::set<Position> seen;
  std::vector<Move> moves;
  for (Position& target : targets) {
    if (!seen.insert(target).second) continue;
    std::vector<ModelStep> steps = game_.model_steps(from, target);
    moves.push_back({std::move(target), std::move(steps)});
  }
  return moves;
}

Move MoveFinder::move_to(PositionView from, PositionView wanted) {
  MUNU_ASSERT(wanted.size() == from.size());
  const std::size_t compared = is_sink(wanted) ? 1 : wanted.size();
  std::optional<Move> best;
  std::vector<Position> targets;
  for (const GroupIndex group : kind_of(from).groups) {
    targets.clear();
    try {
      append_targets(from, group, targets);
    } catch (const Error&) {
      if (!best) throw;
      break;  // engines look no further than a win, so later groups need not have a value
    }
    for (Position& target : targets) {
      if (!std::equal(target.data(), target.data() + compared, wanted.begin())) continue;
      std::vector<ModelStep> steps = game_.model_steps(from, target);
      if (steps.size() > 1) steps.resize(1);
      if (steps.empty() || !is_sink(wanted)) return {std::move(target), std::move(steps)};
      if (!best) best = {std::move(target), std::move(steps)};
    }
  }
  MUNU_ASSERT(best.has_value());
  return std::move(*best);
}

std::vector<Move> MoveFinder::allowed_moves(PositionView from, Player winner, const Strategy& strategy) {
  if (kind_of(from).owner != winner) return all_moves(from);
  return {move_to(from, strategy.choose(from))};
}

}  // namespace munu
