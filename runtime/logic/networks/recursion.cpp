// Turns the calls that may nest without bound into jumps. Each set of equations that call one another gets a
// list of return points and a list for each variable that must outlive a call. Their ends become a choice,
// on the head of the first list, of where to go on.
#include <map>

#include "runtime/games/scc.hpp"
#include "runtime/logic/networks/control_flow.hpp"

namespace munu::logic {
namespace {

class CallStack {
 public:
  CallStack(Specification& spec, ControlFlow& flow, const std::vector<PointId>& nesting_calls)
      : spec_(spec), terms_(spec.terms), flow_(flow), like_(flow.points[nesting_calls[0]]) {
    returns_ = new_list("returns", kPosSort);
    for (const PointId call : nesting_calls) {
      const PointId next = flow.points[call].successors[1];
      numbers_.try_emplace(next, terms_.literal(Value::small(std::ssize(numbers_) + 1), kPosSort));
      for (const VariableId variable : flow.points[next].live) {
        if (!saved_.contains(variable))
          saved_[variable] = new_list("saved_" + terms_.variable(variable).name, terms_.sort(variable));
      }
    }
  }

  void start_empty(Point& call) {
    call.assignments.push_back({returns_, empty(returns_)});
    for (const auto& [variable, list] : saved_) call.assignments.push_back({list, empty(list)});
  }

  void push(Point& call) {
    const PointId next = std::exchange(call.successors[1], kReturnPoint);
    const auto prepend = [&](TermId head, VariableId list) {
      call.assignments.push_back({list, terms_.make(Op::kPrepend, terms_.sort(list), {head, list})});
    };
    prepend(numbers_.at(next), returns_);
    for (const VariableId variable : flow_.points[next].live) prepend(variable, saved_.at(variable));
  }

  // The point that takes the place of the equations' ends.
  PointId add_dispatch() {
    PointId rest = kNone;
    for (const auto& [next, number] : numbers_) {
      Assignments popped = {{returns_, tail(returns_)}};
      for (const VariableId variable : flow_.points[next].live) {
        const VariableId list = saved_.at(variable);
        popped.insert(popped.end(), {{variable, head(list)}, {list, tail(list)}});
      }
      const PointId jump = add(ProcessOp::kCall, {next, kReturnPoint}, kTrueTerm, std::move(popped));
      rest = rest == kNone
                 ? jump
                 : add(ProcessOp::kCondition, {jump, rest}, terms_.equality(head(returns_), number), {});
    }
    return add(ProcessOp::kCondition, {kReturnPoint, rest}, terms_.equality(returns_, empty(returns_)), {});
  }

 private:
  VariableId new_list(std::string name, SortId element) {
    return terms_.new_variable(std::move(name), spec_.sorts.compose(SortKind::kList, {element}), like_.place);
  }
  TermId empty(VariableId list) { return terms_.make(Op::kList, terms_.sort(list), {}); }
  TermId head(VariableId list) { return terms_.make(Op::kHead, spec_.sort_of(list).parts[0], {list}); }
  TermId tail(VariableId list) { return terms_.make(Op::kTail, terms_.sort(list), {list}); }

  PointId add(ProcessOp op, std::vector<PointId> successors, TermId condition, Assignments assignments) {
    flow_.points.push_back({op,
                            std::move(successors),
                            nullptr,
                            condition,
                            std::move(assignments),
                            like_.place,
                            like_.owner,
                            true,
                            {}});
    return static_cast<PointId>(flow_.points.size() - 1);
  }

  Specification& spec_;
  Terms& terms_;
  ControlFlow& flow_;
  Point like_;
  VariableId returns_;
  std::map<PointId, TermId> numbers_;
  std::map<VariableId, VariableId> saved_;
};

// After any other call the caller never reaches its end, so no return point needs to be kept.
bool is_returning_call(const Point& point) {
  return point.op == ProcessOp::kCall && point.returns && point.owner != kNone;
}

Sccs find_recursive_equations(const ControlFlow& flow) {
  std::vector<std::vector<Vertex>> callees(flow.entries.size());
  for (const Point& point : flow.points) {
    if (is_returning_call(point)) callees[point.owner].push_back(point.term->item);
  }
  std::vector<EdgeIndex> first_edge = {0};
  std::vector<Vertex> targets;
  for (const std::vector<Vertex>& called : callees) {
    targets.insert(targets.end(), called.begin(), called.end());
    first_edge.push_back(static_cast<EdgeIndex>(targets.size()));
  }
  return find_sccs(first_edge, targets);
}

}  // namespace

void keep_return_points_as_data(Specification& spec, ControlFlow& flow) {
  const Sccs sccs = find_recursive_equations(flow);
  const auto is_recursive = [&](const Point& point) {
    return is_returning_call(point) && sccs.component[point.owner] == sccs.component[point.term->item];
  };
  const auto written = static_cast<PointId>(flow.points.size());
  std::map<Sccs::Index, std::vector<PointId>> nesting_calls;
  for (PointId id = 0; id < written; ++id) {
    const Point& point = flow.points[id];
    if (is_recursive(point) && point.successors[1] != kReturnPoint)
      nesting_calls[sccs.component[point.owner]].push_back(id);
  }
  if (nesting_calls.empty()) return;

  std::map<Sccs::Index, CallStack> stacks;
  std::map<Sccs::Index, PointId> dispatches;
  for (const auto& [scc, calls] : nesting_calls)
    dispatches[scc] = stacks.try_emplace(scc, spec, flow, calls).first->second.add_dispatch();
  for (PointId id = 0; id < written; ++id) {
    Point& point = flow.points[id];
    const auto stack =
        point.op == ProcessOp::kCall ? stacks.find(sccs.component[point.term->item]) : stacks.end();
    if (is_recursive(point)) {
      if (point.successors[1] != kReturnPoint) stack->second.push(point);
      continue;
    }
    if (stack != stacks.end()) stack->second.start_empty(point);
    const auto dispatch =
        point.owner == kNone ? dispatches.end() : dispatches.find(sccs.component[point.owner]);
    if (dispatch != dispatches.end() && point.successors.back() == kReturnPoint)
      point.successors.back() = dispatch->second;
  }
  find_live_variables(spec.terms, flow);
}

}  // namespace munu::logic
