// The sequential processes as one graph, in which each point names the point that follows it.
//
// A process that calls itself and then goes on would need any number of return points. Those are kept in
// lists that are passed along as data, so a walk through this graph meets finitely many stacks of points.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "runtime/logic/networks/process_terms.hpp"

namespace munu::logic {

using PointId = std::uint32_t;

inline constexpr PointId kDeadlockPoint = 0;
inline constexpr PointId kReturnPoint = 1;

struct Point {
  // kCall and kStep go on at their last successor; a call first runs the process at its first. A condition
  // has two successors. A sequence without any is the end of a process.
  ProcessOp op = ProcessOp::kDeadlock;
  std::vector<PointId> successors;
  const ProcessTerm* term = nullptr;  // has the actions of a step and the variables of a sum
  TermId condition = kTrueTerm;
  Assignments assignments;  // of a call; the other variables keep their values
  Place place;
  EquationId owner = kNone;
  bool returns = false;  // the end of its process may be reached
  VariableSet live;
};

struct ControlFlow {
  std::vector<Point> points;
  std::vector<PointId> entries;  // of the equations that are called
  std::vector<PointId> starts;   // of the roots
};

// Refuses unguarded recursion, and the operators of networks.
ControlFlow build_control_flow(Specification& spec, const ProcessTerms& processes,
                               std::span<const ProcessTermId> roots);

// Two of its passes. The second is in recursion.cpp.
void find_live_variables(Terms& terms, ControlFlow& flow);
void keep_return_points_as_data(Specification& spec, ControlFlow& flow);

}  // namespace munu::logic
