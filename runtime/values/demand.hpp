// The cells that some keys of a goal depend on, so that a query solves no others.
#pragma once

#include "runtime/values/node_code.hpp"

namespace munu::values {

// By node, a set of keys. Empty where they are so many that solving everything is quicker, or where an
// operator finds its reads by the values themselves.
Tables find_demand(const System& system, const Plan& plan, NodeId goal, std::span<const Key> keys);

}  // namespace munu::values
