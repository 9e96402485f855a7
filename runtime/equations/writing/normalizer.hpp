// The normaliser: an equivalent system with at most one operator in each equation, in linear time.
#pragma once

#include "runtime/base/output.hpp"
#include "runtime/equations/system/system.hpp"

namespace munu {

// Each nested application gets a fresh variable of the same sign, just inside its equation. All other text
// stays as it is. The system need not be linked.
void write_normalized(const System& system, Output& output);

}  // namespace munu
