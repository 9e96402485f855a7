// A specification on its way to a linear process: each component is a graph of locations, with variables of
// its own, and an edge moves one component or several at once.
#pragma once

#include <string>
#include <vector>

#include "runtime/logic/evaluation/specializer.hpp"
#include "runtime/logic/networks/process_terms.hpp"
#include "runtime/logic/processes/process.hpp"

namespace munu::logic {

// For the components, the locations and the edges of one specification.
inline constexpr std::size_t kMaxNetworkSize = 1'000'000;

using LocationId = std::uint32_t;

struct Location {
  std::uint32_t component;
  VariableSet variables;  // those whose values matter here
  LocationText text;
};

struct Edge {
  struct Hop {
    LocationId from;
    LocationId to;
  };
  std::vector<Hop> hops;
  Summand summand;  // assigns every variable of the locations that it leads to
  bool terminates = false;
};

// A step of several components that has too many combinations to list them as edges.
struct Cluster {
  Summand shared;                          // its actions, and the conditions for communication
  std::vector<std::vector<Edge>> choices;  // for each component, the edges of which it takes one
};

struct NetworkComponent {
  std::string name;
  VariableId control;  // holds the number of its location
  LocationId start;
  Assignments initial;
};

struct Network {
  std::vector<NetworkComponent> components;
  std::vector<Location> locations;  // by component
  std::vector<Edge> edges;
  std::vector<Cluster> clusters;
};

// The operators around the components.
struct Composition {
  struct Leaf {
    ProcessTermId term;
    Substitution values;  // of the parameters of the equations around it
    std::string name;
  };
  struct Part {
    std::uint32_t leaf = kNone;
    const ActionOperator* op = nullptr;  // with neither, the operands run in parallel
    std::vector<std::uint32_t> operands;
    Place place;
  };
  std::vector<Leaf> leaves;
  std::vector<Part> parts;  // the whole comes last
};

// The passes, in order.
Composition find_composition(Specializer& specializer, const ProcessTerms& processes);
// An edge for each step of each component.
Network build_components(Specializer& specializer, const ProcessTerms& processes,
                         const Composition& composition);
// Replaces those by the edges and clusters of the whole. `terminate` is the action that shows that all have
// ended.
void compose(Specializer& specializer, const Composition& composition, ActionId terminate, Network& network);
Process as_linear_process(Specializer& specializer, Network network);

// Both are for a network without clusters. The first also drops the edges that are never taken.
void propagate_constants(Specializer& specializer, Network& network);
void drop_dead_variables(Terms& terms, Network& network);

// The summand without the variables that its guard fixes: as several, or as none if it is never taken.
std::vector<Summand> without_fixed_sums(Specializer& specializer, const Summand& summand);
void add_solved(Specializer& specializer, const Edge& edge, std::vector<Edge>& edges);
// Throws a LimitError at `place` if `count` exceeds kMaxNetworkSize.
void require_network_size(std::size_t count, Place place, std::string_view what);

}  // namespace munu::logic
