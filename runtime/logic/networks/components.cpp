// Linearises each sequential component on its own. A location is a stack of points of the control flow: the
// one that runs, above those to which calls will return.
#include <algorithm>
#include <map>
#include <memory>

#include "runtime/base/stack.hpp"
#include "runtime/logic/networks/control_flow.hpp"
#include "runtime/logic/networks/network.hpp"

namespace munu::logic {
namespace {

// A step that leads to a choice between calls, as in `a . (c -> P <> Q)`, becomes an edge to each of them,
// if they are no more than this. That spares a location that would repeat all their edges.
constexpr std::uint32_t kMostOutcomes = 16;

// `P` at the start of an equation, and `P@12:5` within it.
class PointNames {
 public:
  PointNames(const ProcessTerms& processes, const ControlFlow& flow) : processes_(processes), flow_(flow) {
    const std::string_view text = processes.terms[processes.initial].node.place().source->text();
    for (std::size_t at = text.find('\n'); at != std::string_view::npos; at = text.find('\n', at + 1))
      line_starts_.push_back(at + 1);
  }

  const std::string& of(PointId id) {
    const auto [entry, is_new] = names_.try_emplace(id);
    if (!is_new) return entry->second;
    entry->second = plain_name(id);
    while (!taken_.insert(entry->second).second) entry->second += '\'';
    return entry->second;
  }

  // The live variables: the parameters of the point's process, and then the others.
  TermList in_written_order(PointId id) const {
    const Point& point = flow_.points[id];
    TermList variables = point.owner == kNone ? TermList() : processes_.equations[point.owner].parameters;
    const VariableSet others = without(point.live, set_of(variables));
    std::erase_if(variables, [&](VariableId variable) { return !contains(point.live, variable); });
    variables.insert(variables.end(), others.begin(), others.end());
    return variables;
  }

 private:
  std::string plain_name(PointId id) const {
    if (id <= kReturnPoint) return id == kReturnPoint ? "terminated" : "delta";
    const Point& point = flow_.points[id];
    std::string name(point.owner == kNone ? "init" : processes_.equations[point.owner].node.token());
    if (point.owner != kNone && flow_.entries[point.owner] == id) return name;
    const auto next_line = std::upper_bound(line_starts_.begin(), line_starts_.end(), point.place.offset);
    return name + "@" + std::to_string(next_line - line_starts_.begin()) + ":" +
           std::to_string(point.place.offset - next_line[-1] + 1);
  }

  const ProcessTerms& processes_;
  const ControlFlow& flow_;
  std::vector<std::size_t> line_starts_ = {0};
  std::unordered_map<PointId, std::string> names_;
  std::unordered_set<std::string> taken_;
};

class ComponentBuilder {
 public:
  ComponentBuilder(Specializer& specializer, const ProcessTerms& processes, const ControlFlow& flow)
      : specializer_(specializer),
        terms_(specializer.spec().terms),
        flow_(flow),
        names_(processes, flow),
        outcomes_(flow.points.size(), kNone) {}

  void add(const Composition::Leaf& leaf, PointId start, Place place, bool is_alone) {
    prefix_ = is_alone ? "" : leaf.name + ".";
    place_ = place;
    numbers_.clear();
    slots_.clear();
    const auto first = static_cast<LocationId>(network_.locations.size());
    network_.components.push_back({leaf.name, terms_.new_variable(leaf.name, kPosSort, place), first, {}});
    arrive({{start, std::make_shared<const Substitution>(leaf.values)}}, false,
           [&](LocationId /*first*/, Assignments values) {
             network_.components.back().initial = std::move(values);
           });
    for (from_ = first; from_ < network_.locations.size(); ++from_) depart(Stack(stacks_[from_]), place);
  }

  Network release() { return std::move(network_); }

 private:
  struct Activation {
    PointId point;
    std::shared_ptr<const Substitution> values;  // of at least its live variables
  };
  // The last one runs. It is empty once the component has terminated.
  using Stack = std::vector<Activation>;
  using Arrival = std::function<void(LocationId, Assignments)>;

  static Stack moved_to(Stack stack, PointId point) {
    stack.back().point = point;
    if (point == kReturnPoint) stack.pop_back();
    return stack;
  }

  TermId evaluated(TermId term, const Stack& stack) {
    return specializer_.specialize(term, *stack.back().values);
  }

  Stack called(const Stack& stack, const Point& call) {
    const Point& callee = flow_.points[call.successors[0]];
    Substitution values;
    for (const auto [variable, value] : call.assignments) {
      if (contains(callee.live, variable)) values[variable] = evaluated(value, stack);
    }
    for (const VariableId variable : callee.live) {
      if (!values.contains(variable)) values[variable] = stack.back().values->at(variable);
    }
    Stack result = callee.returns ? moved_to(stack, call.successors[1]) : Stack();
    result.push_back({call.successors[0], std::make_shared<const Substitution>(std::move(values))});
    return result;
  }

  // Runs `visit` on both branches of a condition that may hold, each under its guard.
  void branch(const Stack& stack, const Point& point, const std::function<void(const Stack&)>& visit) {
    const TermId condition = evaluated(point.condition, stack);
    for (const bool holds : {true, false}) {
      guards_.push_back(holds ? condition : terms_.negation(condition));
      if (guards_.back() != kFalseTerm) visit(moved_to(stack, point.successors[holds ? 0 : 1]));
      guards_.pop_back();
    }
  }

  // Adds an edge for each first step.
  void depart(const Stack& stack, Place place) {
    require_stack_room();
    if (stack.empty()) return add_edges({{kDeadlockPoint, nullptr}}, {}, place, true);
    const Point& point = flow_.points[stack.back().point];
    switch (point.op) {
      case ProcessOp::kCall: return depart(called(stack, point), place);
      case ProcessOp::kCondition:
        return branch(stack, point, [&](const Stack& taken) { depart(taken, point.place); });
      case ProcessOp::kSum: return depart_from_sum(stack, point, place);
      case ProcessOp::kStep: {
        std::vector<ActionTerm> actions = point.term->actions;
        for (ActionTerm& action : actions) {
          for (TermId& argument : action.arguments) argument = evaluated(argument, stack);
        }
        return add_edges(moved_to(stack, point.successors[0]), actions, guards_.empty() ? point.place : place,
                         false);
      }
      default:
        for (const PointId choice : point.successors) depart(moved_to(stack, choice), place);
    }
  }

  void depart_from_sum(Stack stack, const Point& sum, Place place) {
    Substitution values = *stack.back().values;
    const std::size_t outer = variables_.size();
    for (const Node declaration : sum.term->node[0]) {
      for (const Node name : declaration[0]) {
        const VariableId variable = sum.term->variables[variables_.size() - outer];
        values[variable] =
            terms_.new_variable(std::string(name.token()), terms_.sort(variable), name.place());
        variables_.push_back(values[variable]);
      }
    }
    stack.back() = {sum.successors[0], std::make_shared<const Substitution>(std::move(values))};
    depart(stack, place);
    variables_.resize(outer);
  }

  void add_edges(const Stack& target, const std::vector<ActionTerm>& actions, Place place, bool terminates) {
    if (specializer_.conjunction(guards_) == kFalseTerm) return;
    arrive(target, true, [&](LocationId to, Assignments values) {
      const TermId guard = specializer_.conjunction(guards_);
      if (guard == kFalseTerm) return;
      network_.edges.push_back(
          {{{from_, to}}, {variables_, guard, actions, std::move(values), place, {}}, terminates});
      require_network_size(network_.edges.size(), place_, "steps of sequential processes");
    });
  }

  // How many locations a step to this point leads to; 0 for one that holds no call and is a location itself.
  std::uint32_t outcomes(PointId id) {
    require_stack_room();
    if (outcomes_[id] != kNone) return outcomes_[id];
    const Point& point = flow_.points[id];
    std::uint32_t count = id == kReturnPoint ? 1 : 0;
    if (point.op == ProcessOp::kCall) count = std::max(1U, outcomes(point.successors[0]));
    if (point.op == ProcessOp::kCondition) {
      const std::uint32_t first = outcomes(point.successors[0]);
      const std::uint32_t second = outcomes(point.successors[1]);
      count = first + second == 0 ? 0 : std::max(1U, first) + std::max(1U, second);
    }
    return outcomes_[id] = count <= kMostOutcomes ? count : 0;
  }

  // Follows calls, and conditions on calls, up to locations.
  void arrive(const Stack& stack, bool may_split, const Arrival& visit) {
    require_stack_room();
    if (!stack.empty()) {
      const Point& point = flow_.points[stack.back().point];
      if (point.op == ProcessOp::kCall) return arrive(called(stack, point), may_split, visit);
      if (point.op == ProcessOp::kCondition && outcomes(stack.back().point) != 0 &&
          (may_split || evaluated(point.condition, stack) <= kTrueTerm)) {
        return branch(stack, point, [&](const Stack& taken) { arrive(taken, may_split, visit); });
      }
    }
    // Nothing returns to what lies under a point that does not.
    std::size_t bottom = stack.empty() ? 0 : stack.size() - 1;
    while (bottom > 0 && flow_.points[stack[bottom].point].returns) --bottom;
    std::vector<PointId> points;
    Assignments values;
    for (const Activation& activation : std::span(stack).subspan(bottom)) {
      for (const VariableId variable : flow_.points[activation.point].live)
        values.push_back({slot(points.size(), variable), activation.values->at(variable)});
      points.push_back(activation.point);
    }
    visit(location_of(points), std::move(values));
  }

  // The processes of a component share a slot where they have a name in common.
  VariableId slot(std::size_t depth, VariableId variable) {
    const auto [entry, is_new] = slots_.try_emplace({depth, variable});
    if (is_new) {
      const Variable& written = terms_.variable(variable);
      entry->second = terms_.new_variable(prefix_ + written.name, terms_.sort(variable), written.place);
    }
    return entry->second;
  }

  LocationId location_of(const std::vector<PointId>& points) {
    const auto [entry, is_new] =
        numbers_.try_emplace(points, static_cast<LocationId>(network_.locations.size()));
    if (!is_new) return entry->second;
    Location location{static_cast<std::uint32_t>(network_.components.size() - 1), {}, {}};
    Stack& stack = stacks_.emplace_back();
    for (const PointId point : points) {
      Substitution values;
      RunningProcess& shown = location.text.emplace_back(RunningProcess{names_.of(point), {}});
      for (const VariableId variable : names_.in_written_order(point)) {
        values[variable] = slot(stack.size(), variable);
        location.variables.push_back(values[variable]);
        shown.values.push_back({variable, values[variable]});
      }
      stack.push_back({point, std::make_shared<const Substitution>(std::move(values))});
    }
    if (points.empty()) location.text.push_back({names_.of(kReturnPoint), {}});
    std::reverse(location.text.begin(), location.text.end());
    location.variables = set_of(std::move(location.variables));
    network_.locations.push_back(std::move(location));
    require_network_size(network_.locations.size(), place_,
                         "places between the steps of sequential processes");
    return entry->second;
  }

  Specializer& specializer_;
  Terms& terms_;
  const ControlFlow& flow_;
  PointNames names_;
  std::vector<std::uint32_t> outcomes_;
  Network network_;
  std::vector<Stack> stacks_;  // by location

  // Of the component at hand.
  std::string prefix_;
  Place place_;
  std::map<std::vector<PointId>, LocationId> numbers_;
  std::map<std::pair<std::size_t, VariableId>, VariableId> slots_;
  // Of the edge at hand.
  LocationId from_ = 0;
  TermList variables_;
  TermList guards_;
};

}  // namespace

Network build_components(Specializer& specializer, const ProcessTerms& processes,
                         const Composition& composition) {
  std::vector<ProcessTermId> roots;
  roots.reserve(composition.leaves.size());
  for (const Composition::Leaf& leaf : composition.leaves) roots.push_back(leaf.term);
  const ControlFlow flow = build_control_flow(specializer.spec(), processes, roots);
  ComponentBuilder builder(specializer, processes, flow);
  for (std::size_t index = 0; index < roots.size(); ++index) {
    builder.add(composition.leaves[index], flow.starts[index], processes.terms[roots[index]].node.place(),
                roots.size() == 1);
  }
  return builder.release();
}

}  // namespace munu::logic
