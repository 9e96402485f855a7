// How an answer and the statistics of its run get out.
#pragma once

#include <functional>
#include <nlohmann/json_fwd.hpp>

#include "runtime/base/output.hpp"
#include "runtime/driver/command_line/options.hpp"

namespace munu {

// Prints the answer with `write_text`; under --json, the object that `fill_json` fills, with statistics.
// Prints nothing where `--solution -` has taken the answer's place.
// Members too large to hold come first, from `write_json`, each with a comma after it.
void print_answer(const Options& options, const std::function<void(Output&)>& write_text,
                  const std::function<void(nlohmann::ordered_json&)>& fill_json,
                  const std::function<void(Output&)>& write_json = {});

// For --stats.
void print_statistics();

}  // namespace munu
