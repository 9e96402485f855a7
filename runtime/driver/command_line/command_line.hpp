#pragma once

#include <optional>
#include <string>
#include <vector>

#include "runtime/driver/command_line/options.hpp"
#include "runtime/driver/driver.hpp"

namespace munu {

// Nothing when --help or --version was answered. Bad usage is an InputError.
std::optional<Options> parse_command_line(const std::vector<std::string>& arguments, const Tool& tool);

}  // namespace munu
