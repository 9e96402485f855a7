// Linear processes.
#pragma once

#include <string>
#include <vector>

#include "runtime/logic/formulas/actions.hpp"

namespace munu::logic {

struct Summand {
  TermList variables;
  TermId guard = kTrueTerm;
  std::vector<ActionTerm> actions;        // none for tau
  Assignments assignments;                // of the parameters that may change
  Place place;                            // of the guard
  std::vector<std::uint32_t> components;  // those that take part
};

// The arguments of the actions, and then the values of the assignments.
TermList results_of(const Summand& summand);
std::vector<TermId*> results_in(Summand& summand);

// A process of the specification, in the middle of its run.
struct RunningProcess {
  std::string name;
  Assignments values;  // of its variables that matter: each is a parameter or a closed term
};
// The one that runs, then those that it returns to.
using LocationText = std::vector<RunningProcess>;

// A sequential part of the specification that the process was made from.
struct Component {
  std::string name;
  VariableId control = kNoTerm;  // the number of its location, from 1; none if it never leaves the first
  std::vector<LocationText> locations;
};

struct Process {
  TermList parameters;
  TermList initial;
  std::vector<Summand> summands;      // without the deadlocks
  std::vector<Component> components;  // none for a process that was written as a linear one
};

// Warns about the patterns that no summand carries.
Occurrences find_occurrences(const std::vector<ActionPattern>& patterns, const Process& process);

}  // namespace munu::logic
