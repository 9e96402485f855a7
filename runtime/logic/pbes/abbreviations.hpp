// A term holds each repeated part once, so its text can be exponentially longer than the term.
#pragma once

#include "runtime/logic/data/specification.hpp"

namespace munu::logic {

// Declares mappings for the parts of such terms, in the text for printing too, and puts calls in their place.
// Unlike a `whr`, a call is evaluated only where the part was.
void abbreviate(Specification& spec, const std::vector<TermId*>& terms);

}  // namespace munu::logic
