// A network as one linear process. A variable holds its sort's default value wherever it is dead.
#include <algorithm>
#include <map>

#include "runtime/logic/data/default_terms.hpp"
#include "runtime/logic/networks/network.hpp"

namespace munu::logic {
namespace {

class LinearFormBuilder {
 public:
  LinearFormBuilder(Specializer& specializer, Network& network)
      : specializer_(specializer),
        terms_(specializer.spec().terms),
        network_(network),
        defaults_(specializer.spec()) {}

  Process run() {
    std::vector<Edge> edges;
    for (const Edge& edge : network_.edges) add_solved(specializer_, edge, edges);
    moves_.resize(network_.components.size());
    note_moves(edges);
    for (const Cluster& cluster : network_.clusters) {
      for (const std::vector<Edge>& choice : cluster.choices) note_moves(choice);
    }
    for (std::uint32_t component = 0; component < moves_.size(); ++component) add_component(component);
    for (const Edge& edge : edges) process_.summands.push_back(summand_of(edge));
    for (const Cluster& cluster : network_.clusters) process_.summands.push_back(summand_of(cluster));
    return std::move(process_);
  }

 private:
  void note_moves(const std::vector<Edge>& edges) {
    for (const Edge& edge : edges) {
      for (const Edge::Hop hop : edge.hops) {
        if (hop.from != hop.to) moves_[network_.locations[hop.from].component] = true;
      }
    }
  }

  TermId is_at(LocationId location) {
    const std::uint32_t component = network_.locations[location].component;
    return moves_[component] ? terms_.equality(network_.components[component].control, number_of(location))
                             : kTrueTerm;
  }

  TermId default_of(VariableId variable) {
    return defaults_.of(terms_.sort(variable), terms_.variable(variable).place);
  }

  TermId number_of(LocationId location) {
    const LocationId start = network_.components[network_.locations[location].component].start;
    return terms_.literal(Value::small(location - start + 1), kPosSort);
  }

  void add_component(std::uint32_t index) {
    const NetworkComponent& component = network_.components[index];
    Component shown{component.name, moves_[index] ? component.control : kNoTerm, {}};
    TermList variables;
    for (LocationId id = component.start;
         id < network_.locations.size() && network_.locations[id].component == index; ++id) {
      Location& location = network_.locations[id];
      variables.insert(variables.end(), location.variables.begin(), location.variables.end());
      shown.locations.push_back(std::move(location.text));
    }
    Substitution initial = substitution_of(component.initial);
    initial[component.control] = number_of(component.start);
    if (moves_[index]) variables.push_back(component.control);
    for (const VariableId variable : set_of(std::move(variables))) {
      process_.parameters.push_back(variable);
      process_.initial.push_back(initial.contains(variable) ? initial[variable] : default_of(variable));
    }
    process_.components.push_back(std::move(shown));
  }

  Summand summand_of(const Edge& edge) {
    Summand summand = edge.summand;
    TermList guards;
    VariableSet live;
    for (const Edge::Hop hop : edge.hops) live = united(live, network_.locations[hop.from].variables);
    std::erase_if(summand.assignments, [&](const Assignment& given) {
      return given.value == (contains(live, given.variable) ? given.variable : default_of(given.variable));
    });
    for (const Edge::Hop hop : edge.hops) {
      const Location& from = network_.locations[hop.from];
      const VariableId control = network_.components[from.component].control;
      summand.components.push_back(from.component);
      guards.push_back(is_at(hop.from));
      if (hop.to != hop.from) summand.assignments.push_back({control, number_of(hop.to)});
      for (const VariableId dying : without(from.variables, network_.locations[hop.to].variables))
        summand.assignments.push_back({dying, default_of(dying)});
    }
    guards.push_back(summand.guard);
    summand.guard = terms_.conjunction(terms_.conjuncts(terms_.conjunction(std::move(guards))));
    return summand;
  }

  Summand summand_of(const Cluster& cluster) {
    Summand summand = cluster.shared;
    TermList guards;
    for (const std::vector<Edge>& choice : cluster.choices) add_choice(choice, summand, guards);
    guards.push_back(summand.guard);
    summand.guard = specializer_.conjunction(std::move(guards));
    summand.variables = set_of(std::move(summand.variables));
    return summand;
  }

  // Edges that exclude each other share a lane, so a deterministic component needs only one.
  std::vector<std::int64_t> lanes_of(const std::vector<Edge>& edges) {
    std::map<LocationId, std::vector<TermList>> guards_by_lane;
    std::vector<std::int64_t> lanes;
    for (const Edge& edge : edges) {
      std::vector<TermList>& known = guards_by_lane[edge.hops[0].from];
      auto lane = std::find_if(known.begin(), known.end(), [&](const TermList& guards) {
        return std::all_of(guards.begin(), guards.end(), [&](TermId guard) {
          return specializer_.conjunction({guard, edge.summand.guard}) == kFalseTerm;
        });
      });
      if (lane == known.end()) lane = known.emplace(lane);
      lane->push_back(edge.summand.guard);
      lanes.push_back(lane - known.begin() + 1);
    }
    return lanes;
  }

  // Lets the summand take any one of the edges: a new variable picks the lane, and the guards the edge in it.
  void add_choice(const std::vector<Edge>& edges, Summand& summand, TermList& guards) {
    const std::vector<std::int64_t> lanes = lanes_of(edges);
    const auto number = [&](std::int64_t lane) { return terms_.literal(Value::small(lane), kPosSort); };
    TermId picked = number(1);
    if (const std::int64_t count = *std::max_element(lanes.begin(), lanes.end()); count > 1) {
      picked = terms_.new_variable("choice", kPosSort, summand.place);
      summand.variables.push_back(picked);
      guards.push_back(terms_.make(Op::kAtMost, kBoolSort, {picked, number(count)}));
    }
    TermList enabled;
    TermList possible;  // without the variables, so that a disabled summand enumerates nothing
    std::map<VariableId, std::map<TermId, TermList>> cases;
    for (std::size_t index = 0; index < edges.size(); ++index) {
      const Summand own = summand_of(edges[index]);
      summand.variables.insert(summand.variables.end(), own.variables.begin(), own.variables.end());
      possible.push_back(split_by_dependence(terms_, {summand.variables, own.guard, {}}).first);
      enabled.push_back(specializer_.conjunction(
          {is_at(edges[index].hops[0].from), terms_.equality(picked, number(lanes[index])), own.guard}));
      for (const auto [variable, value] : own.assignments) cases[variable][value].push_back(enabled.back());
    }
    guards.insert(guards.end(),
                  {terms_.disjunction(std::move(possible)), terms_.disjunction(std::move(enabled))});
    for (auto& [variable, values] : cases) {
      TermId chosen = variable;
      for (auto& [value, tests] : values)
        chosen = terms_.make(Op::kIf, terms_.sort(variable),
                             {terms_.disjunction(std::move(tests)), value, chosen});
      summand.assignments.push_back({variable, chosen});
    }
    summand.components.push_back(network_.locations[edges[0].hops[0].from].component);
  }

  Specializer& specializer_;
  Terms& terms_;
  Network& network_;
  DefaultTerms defaults_;
  std::vector<bool> moves_;  // by component: it has more than one location
  Process process_;
};

}  // namespace

Process as_linear_process(Specializer& specializer, Network network) {
  return LinearFormBuilder(specializer, network).run();
}

}  // namespace munu::logic
