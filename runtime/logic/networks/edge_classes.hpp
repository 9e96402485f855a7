// The operators of a network see only actions, so they work on classes of edges with the same actions. That
// keeps a barrier among many components one step, however many places each may wait at.
#pragma once

#include <optional>
#include <vector>

#include "runtime/logic/networks/network.hpp"

namespace munu::logic {

// One class of each component that takes part. The assignments say what the variables of those classes, which
// stand for the sum variables in their actions, have been fixed to.
struct JointStep {
  std::vector<std::uint32_t> classes;
  Summand summand;
};
using JointSteps = std::vector<JointStep>;

void add_variables_and_assignments(Summand& summand, const Summand& other);

class EdgeClasses {
 public:
  // Takes the network's edges, each of which moves one component.
  EdgeClasses(Specializer& specializer, Network& network);

  const JointSteps& steps_of(std::uint32_t component) const { return steps_[component]; }
  // The step, still without an action, with which all components terminate.
  std::optional<JointStep> ending() const;
  // Adds an edge for each combination within a step's classes, or one cluster where those are too many.
  void expand(const JointSteps& steps, Network& network) const;

 private:
  struct Member {
    Edge edge;
    TermList variables;  // its own for those of the class
  };
  struct Class {
    TermList variables;
    std::vector<Member> members;
  };

  void add(std::uint32_t component, Edge edge);
  std::uint64_t combinations(const JointStep& step) const;
  bool is_worth_listing(const JointStep& step) const;
  std::pair<TermId, TermId> split_guard(const JointStep& step, std::uint32_t id, const Member& member) const;
  void add_edges(const JointStep& step, std::vector<const Member*>& picked, std::vector<Edge>& edges) const;
  void add_cluster(const JointStep& step, std::vector<Cluster>& clusters) const;

  Specializer& specializer_;
  std::vector<Class> classes_;
  std::map<std::vector<std::uint32_t>, std::uint32_t> by_actions_;
  std::map<std::tuple<std::uint32_t, std::size_t, SortId>, VariableId> stand_ins_;
  // By component.
  std::vector<JointSteps> steps_;
  std::vector<std::uint32_t> endings_;
};

}  // namespace munu::logic
