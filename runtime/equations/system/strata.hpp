// Settled arguments, which are solved before the equations that use them.
#pragma once

#include "runtime/equations/system/system.hpp"

namespace munu {

// Refuses a system in which a settled argument depends on the equation that uses it, and shows the cycle.
void require_settled_arguments(const System& system);
std::vector<TermId> settled_arguments(const System& system);

}  // namespace munu
