// The steps that parallel operands take together, after communication.
#pragma once

#include <vector>

#include "runtime/logic/networks/action_filter.hpp"
#include "runtime/logic/networks/edge_classes.hpp"

namespace munu::logic {

ActionName name_of_action(const Specification& spec, ActionId action);
// The member's result, with the sorts of `action`. Where that is not declared, it is added to the
// specification's actions without a name that could find it.
ActionId renamed_action(Specification& spec, ActionId action, const ActionOperator::Member& member);

// At least the steps of `comm(op, operands[0] || operands[1] || ...)` that the filter admits. `comm` may be
// null. The others are never built, so the work follows the size of the result.
JointSteps synchronize(Specializer& specializer, const std::vector<JointSteps>& operands,
                       const ActionOperator* comm, const ActionFilter& filter, Place place);

}  // namespace munu::logic
