#include "runtime/logic/networks/edge_classes.hpp"

#include <algorithm>
#include <numeric>

#include "runtime/base/stack.hpp"

namespace munu::logic {
namespace {

// An edge reads and writes less than a cluster, but each is tried in every state. So a step is listed if that
// takes at most so many times the edges of its classes, and while the network's edges stay below a total.
constexpr std::uint64_t kMostEdgeGrowth = 16;
constexpr std::uint64_t kMostListedEdges = 50'000;

}  // namespace

void add_variables_and_assignments(Summand& summand, const Summand& other) {
  summand.variables.insert(summand.variables.end(), other.variables.begin(), other.variables.end());
  summand.assignments.insert(summand.assignments.end(), other.assignments.begin(), other.assignments.end());
}

EdgeClasses::EdgeClasses(Specializer& specializer, Network& network)
    : specializer_(specializer),
      steps_(network.components.size()),
      endings_(network.components.size(), kNone) {
  std::vector<Edge> solved;
  for (const Edge& edge : std::exchange(network.edges, {})) add_solved(specializer, edge, solved);
  for (Edge& edge : solved) {
    const std::uint32_t component = network.locations[edge.hops[0].from].component;
    add(component, std::move(edge));
  }
}

void EdgeClasses::add(std::uint32_t component, Edge edge) {
  Terms& terms = specializer_.spec().terms;
  const VariableSet summed = set_of(edge.summand.variables);
  TermList own;
  Summand shared;
  Substitution renaming;
  std::vector<std::uint32_t> key = {component, edge.terminates};
  shared.actions = edge.summand.actions;
  for (ActionTerm& action : shared.actions) {
    key.push_back(action.action);
    for (TermId& argument : action.arguments) {
      for (const VariableId variable : terms.free_variables(argument)) {
        if (!contains(summed, variable) || renaming.contains(variable)) continue;
        const auto [entry, is_new] = stand_ins_.try_emplace({component, own.size(), terms.sort(variable)});
        if (is_new) entry->second = terms.fresh_copy(variable);
        renaming[variable] = entry->second;
        own.push_back(variable);
        shared.variables.push_back(entry->second);
        shared.assignments.push_back({entry->second, entry->second});
      }
      argument = substitute(specializer_.spec(), argument, renaming);
      key.push_back(argument);
    }
  }
  const auto [entry, is_new] =
      by_actions_.try_emplace(std::move(key), static_cast<std::uint32_t>(classes_.size()));
  if (is_new) {
    classes_.push_back({shared.variables, {}});
    if (edge.terminates) endings_[component] = entry->second;
    if (!edge.terminates) steps_[component].push_back({{entry->second}, std::move(shared)});
  }
  classes_[entry->second].members.push_back({std::move(edge), std::move(own)});
}

std::optional<JointStep> EdgeClasses::ending() const {
  if (std::find(endings_.begin(), endings_.end(), kNone) != endings_.end()) return std::nullopt;
  return JointStep{endings_, {}};
}

std::uint64_t EdgeClasses::combinations(const JointStep& step) const {
  std::uint64_t count = 1;
  for (const std::uint32_t id : step.classes) count = size_product(count, classes_[id].members.size());
  return count;
}

bool EdgeClasses::is_worth_listing(const JointStep& step) const {
  std::uint64_t members = 0;
  for (const std::uint32_t id : step.classes) members += classes_[id].members.size();
  return combinations(step) <= kMostEdgeGrowth * members;
}

void EdgeClasses::expand(const JointSteps& steps, Network& network) const {
  for (const JointStep& step : steps) {
    const bool has_room = network.edges.size() < kMostListedEdges && is_worth_listing(step);
    if (has_room || step.classes.size() == 1 || combinations(step) == 1) {
      std::vector<const Member*> picked;
      add_edges(step, picked, network.edges);
    } else {
      add_cluster(step, network.clusters);
    }
  }
}

// The second part has the conjuncts on variables that the step fixes to a term that may lack a value, such
// as `head(q)`. The step's guard says when it has one, and must come first.
std::pair<TermId, TermId> EdgeClasses::split_guard(const JointStep& step, std::uint32_t id,
                                                   const Member& member) const {
  TermList partial;
  for (const auto [stand_in, value] : step.summand.assignments) {
    const auto at = std::ranges::find(classes_[id].variables, stand_in);
    if (at == classes_[id].variables.end() || specializer_.totality().is_total(value)) continue;
    partial.push_back(member.variables[static_cast<std::size_t>(at - classes_[id].variables.begin())]);
  }
  return split_by_dependence(specializer_.spec().terms, {partial, member.edge.summand.guard, {}});
}

void EdgeClasses::add_edges(const JointStep& step, std::vector<const Member*>& picked,
                            std::vector<Edge>& edges) const {
  require_stack_room();
  if (picked.size() < step.classes.size()) {
    for (const Member& member : classes_[step.classes[picked.size()]].members) {
      picked.push_back(&member);
      add_edges(step, picked, edges);
      picked.pop_back();
    }
    return;
  }
  Terms& terms = specializer_.spec().terms;
  const Substitution fixed = substitution_of(step.summand.assignments);
  Edge edge{{}, {step.summand.variables, kTrueTerm, step.summand.actions, {}, {}, {}}, false};
  // What protects a sender's term from having no value goes before the receiver's tests on it.
  TermList guards;
  TermList equalities;
  TermList later;
  TermList last = {step.summand.guard};
  for (std::size_t index = 0; index < picked.size(); ++index) {
    const Summand& own = picked[index]->edge.summand;
    if (index == 0 || own.guard != kTrueTerm) edge.summand.place = own.place;
    edge.hops.push_back(picked[index]->edge.hops[0]);
    add_variables_and_assignments(edge.summand, own);
    const auto [early, waiting] = split_guard(step, step.classes[index], *picked[index]);
    const auto [before, within] = split_by_dependence(terms, {own.variables, early, {}});
    guards.push_back(before);
    later.push_back(within);
    last.push_back(waiting);
    const TermList& stand_ins = classes_[step.classes[index]].variables;
    for (std::size_t at = 0; at < stand_ins.size(); ++at)
      equalities.push_back(terms.equality(fixed.at(stand_ins[at]), picked[index]->variables[at]));
  }
  guards.insert(guards.end(), equalities.begin(), equalities.end());
  guards.insert(guards.end(), later.begin(), later.end());
  guards.insert(guards.end(), last.begin(), last.end());
  edge.summand.guard = terms.conjunction(std::move(guards));
  add_solved(specializer_, edge, edges);
}

void EdgeClasses::add_cluster(const JointStep& step, std::vector<Cluster>& clusters) const {
  const Substitution fixed = substitution_of(step.summand.assignments);
  Cluster cluster{step.summand, {}};
  cluster.shared.assignments.clear();
  for (const std::uint32_t id : step.classes) {
    std::vector<Edge>& choice = cluster.choices.emplace_back();
    for (const Member& member : classes_[id].members) {
      Substitution values;
      Edge edge = member.edge;
      for (std::size_t at = 0; at < member.variables.size(); ++at) {
        values[member.variables[at]] = fixed.at(classes_[id].variables[at]);
        std::erase(edge.summand.variables, member.variables[at]);
      }
      edge.summand.actions.clear();
      if (const auto [early, waiting] = split_guard(step, id, member); waiting != kTrueTerm)
        edge.summand.guard = specializer_.spec().terms.conjunction({early, step.summand.guard, waiting});
      edge.summand.guard = specializer_.specialize(edge.summand.guard, values);
      for (TermId* result : results_in(edge.summand)) *result = specializer_.specialize(*result, values);
      add_solved(specializer_, edge, choice);
    }
    if (choice.empty()) return;
  }
  cluster.shared.place = cluster.choices[0][0].summand.place;
  clusters.push_back(std::move(cluster));
}

}  // namespace munu::logic
