// Lists what may go wrong in a meaning, each with a search for a match at which it does.
//
// Computations are total, so their order is free. One that fails is an error only if the other conditions of
// its match hold, which the runtime asks once the system is solved.
#pragma once

#include "generator/definitions/definition.hpp"

namespace munu::generator {

void list_mishaps(Definition& definition, Operator& op);

}  // namespace munu::generator
