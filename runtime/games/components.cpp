#include "runtime/games/components.hpp"

#include <algorithm>
#include <iterator>
#include <span>
#include <utility>

namespace munu {
namespace {

// The search for an opposing cycle may pass over the graph this many times, and over small ones far more.
// Longer searches find more games free of alternation, and delay those that are not.
constexpr std::size_t kDecompositionPasses = 32;
constexpr std::size_t kDecompositionAllowance = std::size_t{1} << 22;
constexpr Components::Index kNoComponent = UINT32_MAX;
constexpr Components::Index kSeveralComponents = UINT32_MAX - 1;

Vertex highest_of(const Game& graph, std::span<const Vertex> vertices) {
  return *std::max_element(vertices.begin(), vertices.end(), [&](Vertex left, Vertex right) {
    return graph.priority[left] < graph.priority[right];
  });
}

// Looks inside an SCC for a cycle that the player of its highest priority loses.
class OpposingCycleSearch {
 public:
  explicit OpposingCycleSearch(const Game& graph)
      : graph_(graph),
        allowance_(kDecompositionAllowance + kDecompositionPasses * (graph.size() + graph.edge_count())) {}

  // The highest vertex of such a cycle, or kNoVertex.
  Vertex find(std::span<const Vertex> scc, Player player) {
    Vertex found = examine(scc, player);
    while (found == kNoVertex && !parts_.empty()) {
      const std::vector<Vertex> part = std::move(parts_.back());
      parts_.pop_back();
      found = examine(part, player);
    }
    return found;
  }

 private:
  Vertex examine(std::span<const Vertex> scc, Player player) {
    Vertex rival = kNoVertex;
    for (const Vertex vertex : scc) {
      if (favoured_by(graph_.priority[vertex]) == player) continue;
      if (rival == kNoVertex || graph_.priority[vertex] > graph_.priority[rival]) rival = vertex;
    }
    if (rival == kNoVertex) return kNoVertex;
    std::vector<Vertex> below;
    std::copy_if(scc.begin(), scc.end(), std::back_inserter(below),
                 [&](Vertex vertex) { return graph_.priority[vertex] <= graph_.priority[rival]; });
    if (below.size() == scc.size() || work_ > allowance_) return rival;
    push_cyclic_parts(below);
    return kNoVertex;
  }

  void push_cyclic_parts(const std::vector<Vertex>& vertices) {
    for (const Vertex vertex : vertices) work_ += 1 + graph_.successors(vertex).size();
    const Sccs sccs = find_sccs_within(graph_.first_edge, graph_.targets, vertices, places_);
    for (Sccs::Index index = 0; index < sccs.count(); ++index) {
      const std::span<const Vertex> part = sccs.members(index);
      if (has_cycle(graph_, part)) parts_.emplace_back(part.begin(), part.end());
    }
  }

  const Game& graph_;
  std::size_t allowance_;
  std::size_t work_ = 0;
  Array<Vertex> places_;
  std::vector<std::vector<Vertex>> parts_;
};

void link_children(const Game& graph, Components& components) {
  components.children.resize(components.count());
  for (Vertex vertex = 0; vertex < graph.size(); ++vertex) {
    const Components::Index parent = components.component[vertex];
    for (const Vertex successor : graph.successors(vertex)) {
      const Components::Index child = components.component[successor];
      std::vector<Components::Index>& children = components.children[parent];
      if (child != parent && (children.empty() || children.back() != child)) children.push_back(child);
    }
  }
  std::vector<Components::Index> last_parent(components.count(), kNoComponent);
  for (Components::Index parent = 0; parent < components.count(); ++parent) {
    std::erase_if(components.children[parent], [&](Components::Index child) {
      return std::exchange(last_parent[child], parent) == parent;
    });
  }
}

}  // namespace

AlternationError::AlternationError(const char* its_engine, const std::string& culprits,
                                   std::optional<Alternation> its_vertices)
    : InputError(std::string("the ") + its_engine + " engine needs an alternation-free game, but " +
                 culprits + " alternate; use --engine auto"),
      engine(its_engine),
      vertices(its_vertices) {}

Game kind_graph(const GameShape& shape) {
  Game graph;
  std::vector<Vertex> targets;
  std::vector<Vertex> last_source(shape.kinds.size(), kNoVertex);
  for (const Kind& kind : shape.kinds) {
    targets.clear();
    for (const GroupIndex group : kind.groups) {
      for (const Coordinate target : shape.groups[group].target_kinds) {
        const bool is_new = std::exchange(last_source[target], graph.size()) != graph.size();
        if (is_new && !shape.kinds[target].groups.empty()) targets.push_back(target);
      }
    }
    graph.add_vertex(kind.owner, kind.priority, targets);
  }
  graph.initial = shape.initial[0];
  return graph;
}

CycleWinners find_cycle_winners(const Game& graph) {
  CycleWinners cycles{find_sccs(graph), {}, {}};
  cycles.winner.resize(cycles.sccs.count());
  OpposingCycleSearch search(graph);
  for (Sccs::Index index = 0; index < cycles.sccs.count(); ++index) {
    const std::span<const Vertex> scc = cycles.sccs.members(index);
    if (!has_cycle(graph, scc)) continue;
    const Vertex highest = highest_of(graph, scc);
    const Player winner = favoured_by(graph.priority[highest]);
    cycles.winner[index] = winner;
    if (const Vertex rival = search.find(scc, winner); rival != kNoVertex) {
      cycles.alternation = {highest, rival};
      break;
    }
  }
  return cycles;
}

bool is_alternation_free(const GameShape& shape) {
  return !find_cycle_winners(kind_graph(shape)).alternation;
}

Components split_into_components(const Game& graph, const CycleWinners& cycles) {
  const Sccs& sccs = cycles.sccs;
  Components components;
  components.component.resize(graph.size());
  std::vector<Components::Index> above(sccs.count(), kNoComponent);
  std::vector<bool> has_cycles;
  for (Sccs::Index index = sccs.count(); index-- > 0;) {
    const std::optional<Player> winner = cycles.winner[index];
    Components::Index home = above[index];
    if (home >= kSeveralComponents || (winner && has_cycles[home])) {
      home = components.count();
      components.winner.push_back(Player::kOdd);
      has_cycles.push_back(false);
    }
    if (winner) {
      components.winner[home] = *winner;
      has_cycles[home] = true;
    }
    for (const Vertex vertex : sccs.members(index)) {
      components.component[vertex] = home;
      for (const Vertex successor : graph.successors(vertex)) {
        Components::Index& parent = above[sccs.component[successor]];
        parent = parent == kNoComponent || parent == home ? home : kSeveralComponents;
      }
    }
  }
  link_children(graph, components);
  return components;
}

Components split_into_levels(const Game& graph, const CycleWinners& cycles) {
  Components levels;
  levels.component.assign(graph.size(), 0);
  Components::Index top = 0;
  for (Sccs::Index index = 0; index < cycles.sccs.count(); ++index) {
    Components::Index level = 0;
    for (const Vertex vertex : cycles.sccs.members(index)) {
      for (const Vertex successor : graph.successors(vertex))
        level = std::max(level, levels.component[successor]);
    }
    if (cycles.winner[index] && cycles.winner[index] != favoured_by(level)) ++level;
    for (const Vertex vertex : cycles.sccs.members(index)) levels.component[vertex] = level;
    top = std::max(top, level);
  }
  for (Components::Index level = 0; level <= top; ++level) levels.winner.push_back(favoured_by(level));
  link_children(graph, levels);
  return levels;
}

}  // namespace munu
