// Warnings about systems whose answer is right by the manual, but hardly what was meant.
#pragma once

#include "runtime/equations/system/system.hpp"

namespace munu {

// Rounding that an outer fixpoint of the other kind can turn into an error of any size.
void warn_of_rounding(System& system);
// Facts that a `sum` cannot tell apart, in the indexes that are built.
void warn_of_merged_facts(System& system);

}  // namespace munu
