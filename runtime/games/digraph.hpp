// A graph in the layout of Game, whose parts are cut into strongly connected components again and again.
#pragma once

#include "runtime/games/scc.hpp"

namespace munu {

class Digraph {
 public:
  Array<EdgeIndex> first_edge = {0};
  Array<Vertex> targets;

  Vertex size() const { return static_cast<Vertex>(first_edge.size() - 1); }
  std::span<const Vertex> successors(Vertex vertex) const {
    return {targets.data() + first_edge[vertex], targets.data() + first_edge[vertex + 1]};
  }
  void end_vertex() { first_edge.push_back(static_cast<EdgeIndex>(targets.size())); }

  Sccs components() const { return find_sccs(first_edge, targets); }
  Sccs components_within(std::span<const Vertex> members) {
    return find_sccs_within(first_edge, targets, members, places_);
  }
  bool is_cyclic(std::span<const Vertex> component) const { return has_cycle(*this, component); }

 private:
  Array<Vertex> places_;
};

}  // namespace munu
