#include "runtime/solving/settings.hpp"

#include "runtime/base/memory.hpp"
#include "runtime/base/parallel.hpp"

namespace munu::solving {

EngineOptions Settings::engine_options() const {
  const bool shows_strategy = wants_strategy || wants_reasons || take_solution;
  return {.want_strategy = verify || shows_strategy,
          .check_suffices = verify && !shows_strategy,
          .threads = thread_count(),
          .memory_bytes = memory_bytes != 0 ? memory_bytes : usable_memory() / 2,
          .iteration = iteration,
          .exploration = exploration,
          .order = order,
          .statistics = &current_run().statistics,
          .detailed_statistics = detailed_statistics};
}

}  // namespace munu::solving
