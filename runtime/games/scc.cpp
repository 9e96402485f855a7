#include "runtime/games/scc.hpp"

#include <boost/graph/graph_traits.hpp>
#include <boost/iterator/counting_iterator.hpp>
#include <utility>

namespace munu::scc_adaptor {

// Flat arrays as a graph of Boost.Graph. Tarjan's algorithm asks an edge only for its target, so an edge is
// just that, and the search's stack stays small.
struct FlatGraph {
  struct traversal_category_tags : boost::incidence_graph_tag, boost::vertex_list_graph_tag {};  // NOLINT
  using vertex_descriptor = Vertex;
  using edge_descriptor = Vertex;
  using directed_category = boost::directed_tag;
  using edge_parallel_category = boost::allow_parallel_edge_tag;
  using traversal_category = traversal_category_tags;
  using out_edge_iterator = const Vertex*;
  using vertex_iterator = boost::counting_iterator<Vertex>;
  using vertices_size_type = Vertex;
  using degree_size_type = EdgeIndex;
  static Vertex null_vertex() { return kNoVertex; }

  std::span<const EdgeIndex> first_edge;
  std::span<const Vertex> targets;
};

Vertex num_vertices(const FlatGraph& graph) { return static_cast<Vertex>(graph.first_edge.size() - 1); }
std::pair<FlatGraph::vertex_iterator, FlatGraph::vertex_iterator> vertices(const FlatGraph& graph) {
  return {Vertex{0}, num_vertices(graph)};
}
std::pair<const Vertex*, const Vertex*> out_edges(Vertex vertex, const FlatGraph& graph) {
  return {graph.targets.data() + graph.first_edge[vertex],
          graph.targets.data() + graph.first_edge[vertex + 1]};
}
Vertex target(Vertex edge, const FlatGraph& /*graph*/) { return edge; }
// Named by the concept checks, and never called.
Vertex source(Vertex edge, const FlatGraph& graph);
EdgeIndex out_degree(Vertex vertex, const FlatGraph& graph);

}  // namespace munu::scc_adaptor

#include <boost/graph/strong_components.hpp>

namespace munu {

Sccs find_sccs(std::span<const EdgeIndex> first_edge, std::span<const Vertex> targets) {
  const scc_adaptor::FlatGraph graph{first_edge, targets};
  const Vertex size = num_vertices(graph);
  Sccs sccs;
  if (size == 0) return sccs;
  sccs.component.resize(size);
  Array<Vertex> roots(size);
  Array<Vertex> times(size);
  Array<boost::default_color_type> colours(size);
  const Sccs::Index count =
      boost::strong_components(graph, sccs.component.data(),
                               boost::root_map(roots.data())
                                   .discover_time_map(times.data())
                                   .color_map(colours.data())
                                   .vertex_index_map(boost::typed_identity_property_map<Vertex>()));

  sccs.first_vertex.assign(std::size_t{count} + 1, 0);
  for (const Sccs::Index index : sccs.component) ++sccs.first_vertex[index];
  for (Sccs::Index index = 0; index < count; ++index)
    sccs.first_vertex[index + 1] += sccs.first_vertex[index];
  sccs.vertices = std::move(roots);
  for (Vertex vertex = size; vertex-- > 0;)
    sccs.vertices[--sccs.first_vertex[sccs.component[vertex]]] = vertex;
  return sccs;
}

Sccs find_sccs_within(std::span<const EdgeIndex> first_edge, std::span<const Vertex> targets,
                      std::span<const Vertex> members, Array<Vertex>& places) {
  places.resize(first_edge.size() - 1, kNoVertex);
  for (Vertex at = 0; at < members.size(); ++at) places[members[at]] = at;
  Array<EdgeIndex> first_inner_edge = {0};
  Array<Vertex> inner_targets;
  for (const Vertex member : members) {
    for (const Vertex target :
         targets.subspan(first_edge[member], first_edge[member + 1] - first_edge[member])) {
      if (places[target] != kNoVertex) inner_targets.push_back(places[target]);
    }
    first_inner_edge.push_back(static_cast<EdgeIndex>(inner_targets.size()));
  }
  for (const Vertex member : members) places[member] = kNoVertex;
  Sccs sccs = find_sccs(first_inner_edge, inner_targets);
  for (Vertex& vertex : sccs.vertices) vertex = members[vertex];
  return sccs;
}

}  // namespace munu
