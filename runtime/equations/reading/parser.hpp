// The runtime's side of a generated parser.
#pragma once

#include "runtime/equations/system/system.hpp"

namespace munu {

// Parses `source`, which need not be the system's own, as one expression of that lattice over a linked
// system, and adds its terms to the system.
TermId parse_expression(System& system, const Source& source, Span part, int lattice);
// Links the terms from `first` on, which come from `source`.
void link_later_terms(System& system, const Source& source, TermId first);

}  // namespace munu
