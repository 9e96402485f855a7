// How a shard propagates full and light colours. No cycle is ever looked for: what propagation leaves white
// in a component is won by the player who wins endless plays there.
#include <algorithm>
#include <array>
#include <utility>

#include "runtime/engines/colouring/shard.hpp"

namespace munu::colouring {
namespace {

// Lists of predecessors are walked side by side, so that their cache misses overlap.
constexpr std::size_t kListsInFlight = 32;
constexpr std::size_t kNoticesAhead = 16;

}  // namespace

void Shard::paint(Vertex position, Player winner, std::uint32_t depth) {
  Node& node = nodes_[position];
  node.colour = static_cast<Colour>(winner);
  if (plan_.keeps_depths) depths_[position] = depth;
  Part& part = parts_[facts(store_.key(position)).component];
  --part.white;
  if (node.is_wanted) --part.wanted;
  news_.push_back(position);
}

// Passes on the colour of a position that touches the trunk, if it is light or the trunk's owner has won.
void Shard::tell_root(Vertex position) {
  if (nodes_[position].colour == static_cast<Colour>(opponent(plan_.root_owner))) return;
  Array<Notice>& notices = outboxes_[*root_shard_].notices;
  const Notice notice = notice_from(position, 0);
  if (notices.empty() || notices.back().position != 0 || notices.back().winner != notice.winner)
    notices.push_back(notice);
}

std::size_t Shard::announce_some() {
  struct Walk {
    EdgeIndex edge;
    Notice notice;
  };
  std::array<Walk, kListsInFlight> walks;
  std::size_t active = 0;
  const std::size_t end = std::min(news_.size(), announced_ + kListsInFlight);
  std::size_t work = end - announced_;
  for (; announced_ < end; ++announced_) {
    const Vertex position = news_[announced_];
    const Node& node = nodes_[position];
    if (node.touches_trunk) tell_root(position);
    if (node.last_edge != EdgeLog::kEnd) walks[active++] = {node.last_edge, notice_from(position, 0)};
  }
  if (announced_ == news_.size()) {
    news_.clear();
    announced_ = 0;
  }
  own_notices_.clear();
  while (active > 0) {
    work += 2 * active;
    const std::size_t count = std::exchange(active, 0);
    for (std::size_t at = 0; at < count; ++at) {
      Walk walk = walks[at];
      const EdgeLog::Edge edge = edges_[walk.edge];
      walk.notice.position = edge.source;
      walk.edge = edge.previous;
      (edge.shard == seat_.index ? own_notices_ : outboxes_[edge.shard].notices).push_back(walk.notice);
      if (walk.edge == EdgeLog::kEnd) continue;
      __builtin_prefetch(&edges_[walk.edge]);
      walks[active++] = walk;
    }
  }
  take_notices(own_notices_);
  return work;
}

inline void Shard::take_colour(const Notice& notice) {
  Node& node = nodes_[notice.position];
  if (node.colour != Colour::kWhite) return;
  const auto winner = static_cast<Player>(notice.winner);
  std::uint32_t depth = notice.depth;
  if (node.owner != winner) {
    if (plan_.keeps_depths) depth = depths_[notice.position] = std::max(depth, depths_[notice.position]);
    if (--node.open_moves > 0) return;
  }
  MUNU_ASSERT(depth < UINT32_MAX);
  paint(notice.position, winner, depth + 1);
}

inline void Shard::take_light(Vertex position) {
  Node& node = nodes_[position];
  if (node.colour != Colour::kWhite || node.is_light) return;
  if (facts(store_.key(position)).component != task_.component) return;
  const bool resists = node.owner == plan_.components.winner[task_.component];
  if (resists && ++light_moves_[position] < node.open_moves) return;
  node.is_light = true;
  news_.push_back(position);
}

void Shard::take_notices(std::span<const Notice> notices) {
  const bool are_light = task_.type == Task::Type::kSpreadLight;
  for (std::size_t at = 0; at < notices.size(); ++at) {
    if (at + kNoticesAhead < notices.size())
      __builtin_prefetch(&nodes_[notices[at + kNoticesAhead].position]);
    if (are_light) {
      take_light(notices[at].position);
    } else {
      take_colour(notices[at]);
    }
  }
}

// Unknown are the escapes without a colour, and the component's own positions that are not expanded yet.
void Shard::seed_light() {
  if (parts_[task_.component].choices > 0) light_moves_.resize(nodes_.size(), 0);
  const auto seed_waiting = [&](const Part& part, bool all) {
    Vertex position = part.first_waiting;
    for (std::uint32_t left = part.waiting; left > 0; --left, position = nodes_[position].next) {
      if (all || nodes_[position].is_wanted) news_.push_back(position);
    }
  };
  seed_waiting(parts_[task_.component], true);
  for (const Components::Index child : plan_.components.children[task_.component]) {
    if (parts_[child].wanted == 0) continue;
    seed_waiting(parts_[child], false);
    for (Vertex* link = &parts_[child].first_open; *link != kNoVertex;) {
      Node& node = nodes_[*link];
      if (node.colour != Colour::kWhite) {
        *link = node.next;
        continue;
      }
      if (node.is_wanted) news_.push_back(*link);
      link = &node.next;
    }
  }
}

void Shard::recolour() {
  const Player winner = plan_.components.winner[task_.component];
  for (Vertex* link = &parts_[task_.component].first_open; *link != kNoVertex;) {
    Node& node = nodes_[*link];
    if (*link < light_moves_.size()) light_moves_[*link] = 0;
    if (node.is_light) {
      node.is_light = false;
      link = &node.next;
      continue;
    }
    if (node.colour == Colour::kWhite) paint(*link, winner, 1);
    *link = node.next;
  }
}

}  // namespace munu::colouring
