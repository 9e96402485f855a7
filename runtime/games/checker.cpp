// A solution is right when no play that follows the strategies leaves a region, and the highest priority of
// every cycle that is left favours the region's winner. The cycles are checked by divide and conquer on the
// priorities (King, Kupferman and Vardi), in O(m log d) time for m edges and d priorities.
#include "runtime/games/checker.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "runtime/base/progress.hpp"
#include "runtime/games/scc.hpp"

namespace munu {
namespace {

// A move from the vertex `origin`, in a graph whose nodes may each stand for several vertices.
struct PlayArc {
  Vertex from;
  Vertex to;
  Vertex origin;
};

class CycleCheck {
 public:
  CycleCheck(const Game& game, const Solution& solution) : game_(game), solution_(solution) {}

  // A vertex whose priority favours its loser and is the highest on some cycle, or kNoVertex.
  Vertex find_culprit() const {
    Array<PlayArc> arcs;
    for (Vertex vertex = 0; vertex < game_.size(); ++vertex) {
      if (game_.owner[vertex] == solution_.winner[vertex]) {
        arcs.push_back({vertex, solution_.strategy[vertex], vertex});
      } else {
        for (const Vertex successor : game_.successors(vertex)) arcs.push_back({vertex, successor, vertex});
      }
    }
    const Array<Vertex> component =
        components_up_to(arcs, game_.size(), std::numeric_limits<Priority>::max());
    std::erase_if(arcs, [&](const PlayArc& arc) { return component[arc.from] != component[arc.to]; });
    return search(std::move(arcs), game_.size(), 0);
  }

 private:
  Priority weight(const PlayArc& arc) const { return game_.priority[arc.origin]; }

  // Arcs lighter than `floor` are known to decide no cycle.
  bool is_suspect(const PlayArc& arc, std::uint64_t floor) const {
    return weight(arc) >= floor && favoured_by(weight(arc)) != solution_.winner[arc.origin];
  }

  std::optional<Priority> median_suspect(const Array<PlayArc>& arcs, std::uint64_t floor) const {
    Array<Priority> weights;
    for (const PlayArc& arc : arcs) {
      if (is_suspect(arc, floor)) weights.push_back(weight(arc));
    }
    if (weights.empty()) return std::nullopt;
    const auto middle = weights.begin() + std::ssize(weights) / 2;
    std::nth_element(weights.begin(), middle, weights.end());
    return *middle;
  }

  Array<Vertex> components_up_to(const Array<PlayArc>& arcs, Vertex nodes, Priority ceiling) const {
    Array<EdgeIndex> first(std::size_t{nodes} + 1, 0);
    for (const PlayArc& arc : arcs) first[arc.from] += weight(arc) <= ceiling ? 1U : 0U;
    std::partial_sum(first.begin(), first.end(), first.begin());
    Array<Vertex> targets(first.back());
    for (const PlayArc& arc : arcs) {
      if (weight(arc) <= ceiling) targets[--first[arc.from]] = arc.to;
    }
    return find_sccs(first, targets).component;
  }

  // Drops the nodes that no arc touches, and returns how many are left.
  static Vertex renumber(Array<PlayArc>& arcs, Vertex nodes) {
    Array<Vertex> renamed(nodes, kNoVertex);
    Vertex used = 0;
    for (PlayArc& arc : arcs) {
      for (Vertex* end : {&arc.from, &arc.to}) {
        if (renamed[*end] == kNoVertex) renamed[*end] = used++;
        *end = renamed[*end];
      }
    }
    return used;
  }

  // Each half has at most half of the suspects, so the depth stays below 33.
  Vertex search(Array<PlayArc> arcs, Vertex nodes, std::uint64_t floor) const {
    check_stop();
    const std::optional<Priority> pivot = median_suspect(arcs, floor);
    if (!pivot) return kNoVertex;
    nodes = renumber(arcs, nodes);
    Array<PlayArc> lighter;
    {
      const Array<Vertex> component = components_up_to(arcs, nodes, *pivot);
      std::size_t contracted = 0;
      for (const PlayArc arc : arcs) {
        if (component[arc.from] != component[arc.to]) {
          arcs[contracted++] = {component[arc.from], component[arc.to], arc.origin};
        } else if (weight(arc) < *pivot) {
          lighter.push_back(arc);
        } else if (is_suspect(arc, floor)) {
          return arc.origin;
        }
      }
      arcs.resize(contracted);
    }
    const Vertex culprit = search(std::move(lighter), nodes, floor);
    return culprit != kNoVertex ? culprit : search(std::move(arcs), nodes, std::uint64_t{*pivot} + 1);
  }

  const Game& game_;
  const Solution& solution_;
};

const char* checked_player_name(Player player) { return player == Player::kEven ? "even" : "odd"; }

std::optional<std::string> find_flaw_at(const Game& game, const Solution& solution, Vertex vertex,
                                        const std::function<std::string(Vertex)>& name) {
  const Player winner = solution.winner[vertex];
  const char* const who = checked_player_name(winner);
  const auto successors = game.successors(vertex);
  const Vertex move = solution.strategy[vertex];
  if (move != kNoVertex && std::find(successors.begin(), successors.end(), move) == successors.end()) {
    return fmt::format("the strategy moves from vertex {} to {}, but the game has no such edge", name(vertex),
                       move < game.size() ? name(move) : std::to_string(move));
  }
  if (game.owner[vertex] == winner) {
    if (move == kNoVertex)
      return fmt::format("{} is said to win vertex {}, but has no move there", who, name(vertex));
    if (solution.winner[move] == winner) return std::nullopt;
    return fmt::format("{}'s strategy leaves its region, from vertex {} to {}", who, name(vertex),
                       name(move));
  }
  for (const Vertex successor : successors) {
    if (solution.winner[successor] == winner) continue;
    return fmt::format("{} can leave {}'s region, from vertex {} to {}",
                       checked_player_name(opponent(winner)), who, name(vertex), name(successor));
  }
  return std::nullopt;
}

}  // namespace

std::optional<std::string> find_flaw(const Game& game, const Solution& solution,
                                     const std::function<std::string(Vertex)>& name) {
  if (!name) return find_flaw(game, solution, [](Vertex vertex) { return std::to_string(vertex); });
  const auto listed = static_cast<Vertex>(std::min(solution.winner.size(), solution.strategy.size()));
  if (listed < game.size()) return fmt::format("vertex {} lacks a winner or a strategy", name(listed));
  if (solution.winner.size() > game.size()) return fmt::format("the game has no vertex {}", game.size());
  for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
    if (auto flaw = find_flaw_at(game, solution, vertex, name)) return flaw;
  }
  const Vertex culprit = CycleCheck(game, solution).find_culprit();
  if (culprit == kNoVertex) return std::nullopt;
  const Player winner = solution.winner[culprit];
  return fmt::format("{}'s region has a cycle whose highest priority, at vertex {}, is {}",
                     checked_player_name(winner), name(culprit), checked_player_name(opponent(winner)));
}

}  // namespace munu
