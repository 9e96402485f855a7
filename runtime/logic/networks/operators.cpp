// Applies the operators of a network to the steps of its components, from the inside out.
#include <algorithm>

#include "runtime/base/stack.hpp"
#include "runtime/logic/networks/synchronization.hpp"

namespace munu::logic {
namespace {

class Composer {
 public:
  Composer(Specializer& specializer, const Composition& composition, const EdgeClasses& classes)
      : specializer_(specializer), spec_(specializer.spec()), composition_(composition), classes_(classes) {}

  JointSteps run() { return steps_of(composition_.parts.back(), ActionFilter(spec_.actions.size())); }

 private:
  NameBag names_of(const JointStep& step) const {
    NameBag names;
    for (const ActionTerm& action : step.summand.actions)
      names.push_back(name_of_action(spec_, action.action));
    std::sort(names.begin(), names.end());
    return names;
  }

  JointSteps steps_of(const Composition::Part& part, const ActionFilter& filter) {
    require_stack_room();
    JointSteps steps = unfiltered_steps_of(part, filter);
    std::erase_if(steps, [&](const JointStep& step) { return !filter.admits(names_of(step)); });
    return steps;
  }

  JointSteps unfiltered_steps_of(const Composition::Part& part, const ActionFilter& filter) {
    if (part.leaf != kNone) return classes_.steps_of(part.leaf);
    if (part.op == nullptr)
      return synchronize(specializer_, operands_of(part, filter), nullptr, filter, part.place);
    const Composition::Part& operand = composition_.parts[part.operands[0]];
    const ActionFilter below = filter.below(*part.op);
    if (part.op->kind == ActionOperator::kComm)
      return synchronize(specializer_, operands_of(operand, below), part.op, filter, part.place);
    // The filter below an `allow` or a `block` admits nothing that they drop.
    JointSteps steps = steps_of(operand, below);
    if (part.op->kind == ActionOperator::kHide || part.op->kind == ActionOperator::kRename)
      relabel(*part.op, steps);
    return steps;
  }

  // A part that is not parallel is its own only operand.
  std::vector<JointSteps> operands_of(const Composition::Part& part, const ActionFilter& filter) {
    std::vector<JointSteps> operands;
    if (part.leaf != kNone || part.op != nullptr) {
      operands.push_back(steps_of(part, filter));
      return operands;
    }
    const ActionFilter for_operand = filter.for_operand();
    for (const std::uint32_t operand : part.operands)
      operands.push_back(steps_of(composition_.parts[operand], for_operand));
    return operands;
  }

  void relabel(const ActionOperator& op, JointSteps& steps) {
    std::map<ActionName, const ActionOperator::Member*> members;
    for (const ActionOperator::Member& member : op.members) members[member.names[0]] = &member;
    for (JointStep& step : steps) {
      for (ActionTerm& action : std::exchange(step.summand.actions, {})) {
        if (const auto found = members.find(name_of_action(spec_, action.action)); found != members.end()) {
          if (op.kind == ActionOperator::kHide) continue;
          action.action = renamed_action(spec_, action.action, *found->second);
        }
        step.summand.actions.push_back(std::move(action));
      }
    }
  }

  Specializer& specializer_;
  Specification& spec_;
  const Composition& composition_;
  const EdgeClasses& classes_;
};

}  // namespace

void compose(Specializer& specializer, const Composition& composition, ActionId terminate, Network& network) {
  const EdgeClasses classes(specializer, network);
  JointSteps steps = Composer(specializer, composition, classes).run();
  // No operator affects termination.
  if (std::optional<JointStep> ending = classes.ending()) {
    ending->summand.actions = {{terminate, {}}};
    steps.push_back(std::move(*ending));
  }
  classes.expand(steps, network);
}

}  // namespace munu::logic
