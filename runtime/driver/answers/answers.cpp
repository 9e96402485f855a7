#include "runtime/driver/answers/answers.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "runtime/base/memory.hpp"

namespace munu {
namespace {

Statistics::Entries final_statistics() {
  Statistics& statistics = current_run().statistics;
  statistics.set("total_seconds", current_run().elapsed_seconds());
  statistics.set("peak_memory_bytes", peak_memory());
  return statistics.entries();
}

}  // namespace

void print_answer(const Options& options, const std::function<void(Output&)>& write_text,
                  const std::function<void(nlohmann::ordered_json&)>& fill_json,
                  const std::function<void(Output&)>& write_json) {
  if (options.solution == "-" && options.output == "-") return;
  Output output(options.output);
  if (options.json) {
    auto answer = nlohmann::ordered_json::object();
    output << '{';
    if (write_json) write_json(output);
    if (fill_json) fill_json(answer);
    auto& figures = answer["statistics"];
    for (const auto& entry : final_statistics()) {
      std::visit([&](const auto& value) { figures[entry.first] = value; }, entry.second);
    }
    output << answer.dump(-1, ' ', false, nlohmann::ordered_json::error_handler_t::replace).substr(1) << '\n';
  } else {
    write_text(output);
  }
  output.commit();
}

void print_statistics() {
  for (const auto& [name, value] : final_statistics()) {
    const auto* real = std::get_if<double>(&value);
    const std::string text =
        real != nullptr && name.ends_with("_seconds")
            ? fmt::format("{:.3f}", *real)
            : std::visit([](const auto& figure) { return fmt::format("{}", figure); }, value);
    print_message(fmt::format("{}: {}", name, text));
  }
}

}  // namespace munu
