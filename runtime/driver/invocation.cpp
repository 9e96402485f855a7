#include "runtime/driver/invocation.hpp"

namespace munu {

EngineOptions Invocation::engine_options() {
  EngineOptions result;
  const bool shows_strategy = !options.solution.empty() || !options.evidence.empty() ||
                              options.command == Command::kExplain || options.command == Command::kPlay;
  result.want_strategy = options.verify || shows_strategy;
  result.check_suffices = options.verify && !shows_strategy;
  result.threads = options.threads;
  if (options.memory_bytes != 0) result.memory_bytes = options.memory_bytes;
  result.iteration = options.iteration;
  result.exploration = options.exploration;
  result.order = options.order;
  result.statistics = &statistics;
  result.detailed_statistics = options.stats || options.json;
  return result;
}

}  // namespace munu
