#include "runtime/driver/invocation.hpp"

#include "runtime/formats/pgsolver.hpp"

namespace munu {

Invocation::Invocation(Options its_options) : options(std::move(its_options)), input(options.input) {
  options.owns_process = true;
  options.on_warning = print_message;
  options.detailed_statistics = options.stats || options.json;
  options.wants_reasons = options.command == Command::kExplain;
  options.wants_strategy =
      !options.evidence.empty() || options.command == Command::kPlay || options.command == Command::kConvert;
  if (options.solution.empty()) return;
  options.take_solution = [path = options.solution](const Solution& solution, const VertexLabels& labels) {
    const Phase phase("write");
    Output output(path);
    write_solution(solution, labels, output);
    output.commit();
  };
}

}  // namespace munu
