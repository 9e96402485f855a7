// Which variables have one known value at a location, and which have no bearing on what follows it.
#include <algorithm>
#include <deque>

#include "runtime/logic/networks/network.hpp"

namespace munu::logic {
namespace {

// The edges that are waiting for another look, each at most once.
class EdgeQueue {
 public:
  EdgeQueue(const Network& network, LocationId Edge::Hop::*end)
      : by_location_(network.locations.size()), is_waiting_(network.edges.size()) {
    for (std::uint32_t edge = 0; edge < network.edges.size(); ++edge) {
      for (const Edge::Hop& hop : network.edges[edge].hops) by_location_[hop.*end].push_back(edge);
    }
  }

  void add_edges_at(LocationId location) {
    for (const std::uint32_t edge : by_location_[location]) {
      if (!is_waiting_[edge]) waiting_.push_back(edge);
      is_waiting_[edge] = true;
    }
  }

  void drain(const std::function<void(std::uint32_t)>& visit) {
    for (; !waiting_.empty(); waiting_.pop_front()) {
      is_waiting_[waiting_.front()] = false;
      visit(waiting_.front());
    }
  }

 private:
  std::vector<std::vector<std::uint32_t>> by_location_;
  std::vector<bool> is_waiting_;
  std::deque<std::uint32_t> waiting_;
};

// Takes from the initial values and the edges the assignments to variables that their locations have lost.
void drop_stale_assignments(Network& network) {
  for (NetworkComponent& component : network.components) {
    std::erase_if(component.initial, [&](const Assignment& assignment) {
      return !contains(network.locations[component.start].variables, assignment.variable);
    });
  }
  for (Edge& edge : network.edges) {
    std::erase_if(edge.summand.assignments, [&](const Assignment& assignment) {
      return std::none_of(edge.hops.begin(), edge.hops.end(), [&](Edge::Hop hop) {
        return contains(network.locations[hop.to].variables, assignment.variable);
      });
    });
  }
}

class ConstantPropagation {
 public:
  ConstantPropagation(Specializer& specializer, Network& network)
      : specializer_(specializer),
        network_(network),
        queue_(network, &Edge::Hop::from),
        constants_(network.locations.size()) {}

  void run() {
    for (const NetworkComponent& component : network_.components)
      reach(component.start, component.initial, {});
    queue_.drain([&](std::uint32_t index) {
      const Edge& edge = network_.edges[index];
      const std::optional<Substitution> known = known_if_enabled(edge);
      if (!known) return;
      for (const Edge::Hop hop : edge.hops) reach(hop.to, edge.summand.assignments, *known);
    });
    std::erase_if(network_.edges, [&](Edge& edge) { return !specialize(edge); });
    for (LocationId id = 0; id < constants_.size(); ++id) specialize(network_.locations[id], constants_[id]);
    drop_stale_assignments(network_);
  }

 private:
  std::optional<Substitution> known_if_enabled(const Edge& edge) {
    Substitution known;
    for (const Edge::Hop hop : edge.hops) {
      const std::optional<Substitution>& constants = constants_[hop.from];
      if (!constants) return std::nullopt;
      known.insert(constants->begin(), constants->end());
    }
    if (guard_of(edge, known) == kFalseTerm) return std::nullopt;
    return known;
  }

  TermId guard_of(const Edge& edge, const Substitution& known) {
    return specializer_.conjunction({substitute(specializer_.spec(), edge.summand.guard, known)});
  }

  void reach(LocationId location, const Assignments& assignments, const Substitution& known) {
    std::optional<Substitution>& entry = constants_[location];
    const bool is_first = !entry;
    Substitution& constants = entry ? *entry : entry.emplace();
    const std::size_t before = constants.size();
    for (const auto [variable, value] : assignments) {
      if (is_first ? !contains(network_.locations[location].variables, variable)
                   : !constants.contains(variable))
        continue;
      const TermId term = specializer_.specialize(value, known);
      const std::optional<Value> constant = specializer_.value_of(term);
      if (is_first && constant) constants[variable] = term;
      if (!is_first && constant != specializer_.value_of(constants[variable])) constants.erase(variable);
    }
    if (is_first || constants.size() != before) queue_.add_edges_at(location);
  }

  bool specialize(Edge& edge) {
    const std::optional<Substitution> known = known_if_enabled(edge);
    if (!known) return false;
    edge.summand.guard = guard_of(edge, *known);
    for (TermId* result : results_in(edge.summand)) *result = specializer_.specialize(*result, *known);
    return true;
  }

  void specialize(Location& location, const std::optional<Substitution>& constants) {
    if (!constants) return location.variables.clear();
    std::erase_if(location.variables, [&](VariableId variable) { return constants->contains(variable); });
    for (RunningProcess& process : location.text) {
      for (Assignment& shown : process.values)
        shown.value = substitute(specializer_.spec(), shown.value, *constants);
    }
  }

  Specializer& specializer_;
  Network& network_;
  EdgeQueue queue_;
  std::vector<std::optional<Substitution>> constants_;  // nothing for a location that is not reached
};

}  // namespace

void propagate_constants(Specializer& specializer, Network& network) {
  ConstantPropagation(specializer, network).run();
}

void drop_dead_variables(Terms& terms, Network& network) {
  std::vector<VariableSet> live(network.locations.size());
  EdgeQueue queue(network, &Edge::Hop::to);
  for (LocationId location = 0; location < live.size(); ++location) queue.add_edges_at(location);
  queue.drain([&](std::uint32_t index) {
    const Edge& edge = network.edges[index];
    TermList used = {edge.summand.guard};
    for (const ActionTerm& action : edge.summand.actions)
      used.insert(used.end(), action.arguments.begin(), action.arguments.end());
    for (const Assignment& assignment : edge.summand.assignments) {
      const auto is_live = [&](Edge::Hop hop) { return contains(live[hop.to], assignment.variable); };
      if (std::any_of(edge.hops.begin(), edge.hops.end(), is_live)) used.push_back(assignment.value);
    }
    const VariableSet read = terms.free_variables(used);
    for (const Edge::Hop hop : edge.hops) {
      const VariableSet& own = network.locations[hop.from].variables;
      const VariableSet added = without(common_to(own, read), live[hop.from]);
      if (added.empty()) continue;
      live[hop.from] = united(live[hop.from], added);
      queue.add_edges_at(hop.from);
    }
  });
  for (LocationId id = 0; id < live.size(); ++id) {
    Location& location = network.locations[id];
    location.variables = std::move(live[id]);
    for (RunningProcess& process : location.text) {
      std::erase_if(process.values, [&](const Assignment& shown) {
        return terms[shown.value].op == Op::kVariable && !contains(location.variables, shown.value);
      });
    }
  }
  drop_stale_assignments(network);
}

}  // namespace munu::logic
