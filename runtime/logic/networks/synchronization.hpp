// The steps that parallel operands take together, after communication.
#pragma once

#include <vector>

#include "runtime/logic/networks/action_filter.hpp"
#include "runtime/logic/networks/edge_classes.hpp"

namespace munu::logic {

ActionName name_of_action(const Specification& spec, ActionId action);
// The action of that name with the other's sorts. It is declared if need be, as mCRL2 does.
ActionId renamed_action(Specification& spec, ActionId action, ActionName name);

// At least the steps of `comm(op, operands[0] || operands[1] || ...)` that the filter admits. `comm` may be
// null. The others are never built, so the work follows the size of the result.
JointSteps synchronize(Specializer& specializer, const std::vector<JointSteps>& operands,
                       const ActionOperator* comm, const ActionFilter& filter, Place place);

}  // namespace munu::logic
