// Strongly connected components, by Tarjan's algorithm: linear time, no recursion, no copy of the graph.
#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "runtime/games/game.hpp"

namespace munu {

// Components are numbered bottom first: no edge leads to a component with a higher number.
struct Sccs {
  using Index = std::uint32_t;

  Array<Index> component;                   // of each vertex
  Array<Vertex> vertices;                   // by component, and ascending within each
  Array<std::uint32_t> first_vertex = {0};  // one more than there are components

  Index count() const { return static_cast<Index>(first_vertex.size() - 1); }
  std::span<const Vertex> members(Index index) const {
    return {vertices.data() + first_vertex[index], vertices.data() + first_vertex[index + 1]};
  }
};

// Any graph in the layout of Game: `first_edge` has one more entry than there are vertices.
Sccs find_sccs(std::span<const EdgeIndex> first_edge, std::span<const Vertex> targets);

inline Sccs find_sccs(const Game& game) { return find_sccs(game.first_edge, game.targets); }

// Those of the subgraph on `members`, in time linear in their edges. Sccs::members gives vertices of the
// whole graph, in the order of `members`; Sccs::component goes by the place in `members`. `places` is room to
// work in, which starts empty and is passed again with the same graph.
Sccs find_sccs_within(std::span<const EdgeIndex> first_edge, std::span<const Vertex> targets,
                      std::span<const Vertex> members, Array<Vertex>& places);

template <class Graph>
bool has_cycle(const Graph& graph, std::span<const Vertex> component) {
  const std::span<const Vertex> next = graph.successors(component[0]);
  return component.size() > 1 || std::find(next.begin(), next.end(), component[0]) != next.end();
}

}  // namespace munu
