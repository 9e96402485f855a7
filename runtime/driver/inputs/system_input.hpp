// A system together with the other files that the options name.
#pragma once

#include "runtime/driver/invocation.hpp"
#include "runtime/equations/system/system.hpp"

namespace munu {

// Linked, unless the command only rewrites it and the basis is not given.
System load_system(Invocation& invocation, const glue::Language& language);

}  // namespace munu
