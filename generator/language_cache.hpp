// Languages that are compiled on first use and kept under $XDG_CACHE_HOME/munu.
//
// An entry is a shared object, followed by the definitions and the build of munu that it was made from, and
// by a checksum. It appears at once, by renaming, so runs need no lock. An entry that does not verify is
// made again, and a folder that is not this user's alone is not used.
#pragma once

#include "runtime/base/source.hpp"
#include "runtime/glue/language.hpp"
#include "runtime/solving/ask.hpp"

namespace munu::generator {

// The language stays loaded until the process ends.
const glue::Language& load_language(const Source& definitions);
// The same in a run of its own. One that is stopped leaves no process and no file.
solving::Answer<const glue::Language*> ask_for_language(const Source& definitions,
                                                        const RunSettings& settings);

}  // namespace munu::generator
