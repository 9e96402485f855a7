// A sound input in the wrong place fails as bad syntax, which is no help to its author.
#pragma once

#include "runtime/driver/invocation.hpp"

namespace munu {

// After a command has refused its input: throws a better InputError, if that is why.
void refuse_misplaced_input(const Invocation& invocation);

}  // namespace munu
