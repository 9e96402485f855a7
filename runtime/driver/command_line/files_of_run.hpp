// The files that a command line names.
#pragma once

#include <string>
#include <vector>

#include "runtime/driver/command_line/options.hpp"

namespace munu {

// Those of --facts-dir that could hold facts, in the order in which a relation looks for its own.
std::vector<std::string> facts_files_named(const std::string& folder, const std::string& relation);
// Of --facts-dir, every file that could hold facts, other than the output.
std::vector<std::string> input_files(const Options& options);

// No output may replace an input or another output, and standard input can be read once.
void protect_files(const Options& options);
// For an input that only the language makes known.
void protect_file(const Options& options, const std::string& input);

}  // namespace munu
