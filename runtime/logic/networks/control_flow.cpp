#include "runtime/logic/networks/control_flow.hpp"

#include <algorithm>
#include <map>
#include <numeric>

#include "runtime/base/stack.hpp"

namespace munu::logic {
namespace {

// Applies `update` to every point, and again to the predecessors of each for which it reports a change.
void propagate_backwards(const ControlFlow& flow, const std::function<bool(PointId)>& update) {
  std::vector<std::vector<PointId>> predecessors(flow.points.size());
  for (PointId id = 0; id < flow.points.size(); ++id) {
    for (const PointId successor : flow.points[id].successors) predecessors[successor].push_back(id);
  }
  std::deque<PointId> pending(flow.points.size());
  std::iota(pending.begin(), pending.end(), 0);
  std::vector<bool> is_pending(flow.points.size(), true);
  for (; !pending.empty(); pending.pop_front()) {
    is_pending[pending.front()] = false;
    if (!update(pending.front())) continue;
    for (const PointId predecessor : predecessors[pending.front()]) {
      if (!is_pending[predecessor]) pending.push_back(predecessor);
      is_pending[predecessor] = true;
    }
  }
}

void find_returning_points(ControlFlow& flow) {
  propagate_backwards(flow, [&](PointId id) {
    Point& point = flow.points[id];
    if (point.returns) return false;
    const auto returns = [&](PointId successor) { return flow.points[successor].returns; };
    const bool needs_all = point.op == ProcessOp::kCall || point.op == ProcessOp::kSequence;
    point.returns = needs_all ? std::ranges::all_of(point.successors, returns)
                              : std::ranges::any_of(point.successors, returns);
    return point.returns;
  });
}

class FlowBuilder {
 public:
  explicit FlowBuilder(const ProcessTerms& processes) : processes_(processes) {
    flow_.points.resize(2);
    flow_.points[kReturnPoint].op = ProcessOp::kSequence;
    flow_.entries.assign(processes.equations.size(), kNone);
    is_called_.resize(processes.equations.size());
  }

  ControlFlow run(std::span<const ProcessTermId> roots) {
    for (const ProcessTermId root : roots) flow_.starts.push_back(build(root, kReturnPoint));
    while (!unbuilt_.empty()) {
      owner_ = unbuilt_.back();
      unbuilt_.pop_back();
      by_key_.clear();
      flow_.entries[owner_] = build(processes_.equations[owner_].body, kReturnPoint);
    }
    for (Point& point : flow_.points) {
      if (point.op == ProcessOp::kCall)
        point.successors.insert(point.successors.begin(), flow_.entries[point.term->item]);
    }
    visits_.assign(flow_.points.size(), Visit::kNew);
    for (PointId id = 0; id < flow_.points.size(); ++id) require_guarded(id, id);
    return std::move(flow_);
  }

 private:
  enum class Visit : std::uint8_t { kNew, kOpen, kDone };

  PointId build(ProcessTermId id, PointId next) {
    require_stack_room();
    const ProcessTerm& term = processes_.terms[id];
    std::vector<PointId> successors;
    switch (term.op) {
      case ProcessOp::kDeadlock: return kDeadlockPoint;
      case ProcessOp::kSequence:
        for (std::size_t index = term.operands.size(); index-- > 0;) next = build(term.operands[index], next);
        return next;
      case ProcessOp::kCall:
        if (!is_called_[term.item]) unbuilt_.push_back(term.item);
        is_called_[term.item] = true;
        return add(term, {next});
      case ProcessOp::kStep: return add(term, {next});
      case ProcessOp::kParallel:
      case ProcessOp::kActionOperator:
        term.node.token_place().fail("'" + std::string(term.node.token()) +
                                     "' is not supported within a sequential process: it cannot stand under "
                                     "'.', '+', a sum, a condition or recursion");
      default:
        for (const ProcessTermId operand : term.operands) successors.push_back(build(operand, next));
        if (term.op == ProcessOp::kCondition) successors.resize(2, kDeadlockPoint);
        return add(term, std::move(successors));
    }
  }

  // Equal endings within one equation become one point, and so one state.
  PointId add(const ProcessTerm& term, std::vector<PointId> successors) {
    std::vector<std::uint32_t> key = successors;
    key.insert(key.end(), {kNone, static_cast<std::uint32_t>(term.op), term.item});
    key.insert(key.end(), term.variables.begin(), term.variables.end());
    for (const auto [variable, value] : term.assignments) key.insert(key.end(), {variable, value});
    for (const ActionTerm& action : term.actions) {
      key.push_back(action.action);
      key.insert(key.end(), action.arguments.begin(), action.arguments.end());
    }
    const auto [entry, is_new] =
        by_key_.try_emplace(std::move(key), static_cast<PointId>(flow_.points.size()));
    if (is_new) {
      flow_.points.push_back({term.op,
                              std::move(successors),
                              &term,
                              term.op == ProcessOp::kCondition ? term.item : kTrueTerm,
                              term.assignments,
                              term.node.place(),
                              owner_,
                              false,
                              {}});
    }
    return entry->second;
  }

  void require_guarded(PointId id, PointId last_call) {
    require_stack_room();
    const Point& point = flow_.points[id];
    if (visits_[id] == Visit::kOpen) {
      const Node call = flow_.points[last_call].term->node;
      call.fail("this call of '" + std::string(call.head().token()) +
                "' can be reached from itself without an action in between; recursion must be guarded");
    }
    if (visits_[id] == Visit::kDone || point.op == ProcessOp::kStep) return;
    visits_[id] = Visit::kOpen;
    if (point.op == ProcessOp::kCall) {
      require_guarded(point.successors[0], id);
    } else {
      for (const PointId successor : point.successors) require_guarded(successor, last_call);
    }
    visits_[id] = Visit::kDone;
  }

  const ProcessTerms& processes_;
  ControlFlow flow_;
  EquationId owner_ = kNone;
  std::vector<bool> is_called_;
  std::vector<EquationId> unbuilt_;
  std::map<std::vector<std::uint32_t>, PointId> by_key_;
  std::vector<Visit> visits_;
};

VariableSet live_at_call(Terms& terms, const ControlFlow& flow, const Point& call) {
  const Point& callee = flow.points[call.successors[0]];
  TermList values;
  TermList assigned;
  for (const auto [variable, value] : call.assignments) {
    assigned.push_back(variable);
    if (contains(callee.live, variable)) values.push_back(value);
  }
  const VariableSet live =
      united(terms.free_variables(values), without(callee.live, set_of(std::move(assigned))));
  return callee.returns ? united(live, flow.points[call.successors[1]].live) : live;
}

VariableSet live_at(Terms& terms, const ControlFlow& flow, const Point& point) {
  if (point.op == ProcessOp::kCall) return live_at_call(terms, flow, point);
  TermList used = {point.condition};
  for (std::size_t index = 0; point.op == ProcessOp::kStep && index < point.term->actions.size(); ++index) {
    const TermList& arguments = point.term->actions[index].arguments;
    used.insert(used.end(), arguments.begin(), arguments.end());
  }
  for (const PointId successor : point.successors)
    used.insert(used.end(), flow.points[successor].live.begin(), flow.points[successor].live.end());
  const VariableSet live = terms.free_variables(used);
  return point.op == ProcessOp::kSum ? without(live, set_of(point.term->variables)) : live;
}

}  // namespace

void find_live_variables(Terms& terms, ControlFlow& flow) {
  for (Point& point : flow.points) point.live.clear();
  propagate_backwards(flow, [&](PointId id) {
    Point& point = flow.points[id];
    const std::size_t before = point.live.size();
    point.live = live_at(terms, flow, point);
    return point.live.size() != before;
  });
}

ControlFlow build_control_flow(Specification& spec, const ProcessTerms& processes,
                               std::span<const ProcessTermId> roots) {
  ControlFlow flow = FlowBuilder(processes).run(roots);
  find_returning_points(flow);
  find_live_variables(spec.terms, flow);
  keep_return_points_as_data(spec, flow);
  return flow;
}

}  // namespace munu::logic
