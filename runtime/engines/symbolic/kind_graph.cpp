#include "runtime/engines/symbolic/kind_graph.hpp"

#include <algorithm>
#include <utility>

namespace munu::symbolic {
namespace {

std::vector<std::uint32_t> reverse_postorder(const Game& graph) {
  std::vector<std::uint32_t> rank(graph.size());
  std::vector<bool> seen(graph.size());
  std::vector<std::pair<Vertex, EdgeIndex>> path;
  std::uint32_t next_rank = graph.size();
  const auto enter = [&](Vertex kind) {
    if (!seen[kind]) path.emplace_back(kind, graph.first_edge[kind]);
    seen[kind] = true;
  };
  for (Vertex offset = 0; offset < graph.size(); ++offset) {
    for (enter((graph.initial + offset) % graph.size()); !path.empty();) {
      const Vertex kind = path.back().first;
      if (const EdgeIndex edge = path.back().second++; edge < graph.first_edge[kind + 1]) {
        enter(graph.targets[edge]);
      } else {
        rank[kind] = --next_rank;
        path.pop_back();
      }
    }
  }
  return rank;
}

}  // namespace

KindGraph::KindGraph(const GameShape& shape) : blind(shape.kinds.size()) {
  Game graph;
  graph.initial = shape.initial[0];
  std::vector<Vertex> targets;
  for (const Kind& kind : shape.kinds) {
    targets.clear();
    for (const GroupIndex group : kind.groups) {
      targets.insert(targets.end(), shape.groups[group].target_kinds.begin(),
                     shape.groups[group].target_kinds.end());
    }
    graph.add_vertex(kind.owner, kind.priority, targets);
  }
  sccs = find_sccs(graph);
  rank = reverse_postorder(graph);

  const auto reads_nothing = [&](GroupIndex group) { return shape.groups[group].reads.empty(); };
  const auto sees_nothing = [&](Coordinate kind) {
    const auto& groups = shape.kinds[kind].groups;
    const auto next = graph.successors(kind);
    return std::all_of(groups.begin(), groups.end(), reads_nothing) &&
           std::all_of(next.begin(), next.end(),
                       [&](Coordinate target) { return blind[target] || together(kind, target); });
  };
  for (Sccs::Index component = 0; component < sccs.count(); ++component) {
    const auto members = sccs.members(component);
    if (!std::all_of(members.begin(), members.end(), sees_nothing)) continue;
    for (const Coordinate kind : members) blind[kind] = true;
  }
}

}  // namespace munu::symbolic
