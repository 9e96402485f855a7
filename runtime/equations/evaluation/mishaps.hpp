// Finds the mishaps of an operator that really happen: computations that fail, and keys that an open sort
// lacks.
#pragma once

#include "runtime/equations/system/system.hpp"

namespace munu {

// `operands` are solved; they are by parameter, and null for data. A failure is an InputError, and is looked
// for only where `has_failed`. A lost key is a warning.
void report_mishaps(System& system, const Term& term, std::vector<const Table*> operands, bool has_failed);

// For a game: the terms at which one would happen if all conditions on the arguments held. Those that are
// settled must be known.
std::vector<TermId> terms_at_risk(System& system);
bool may_lose_keys(const System& system, const Function& op);

}  // namespace munu
