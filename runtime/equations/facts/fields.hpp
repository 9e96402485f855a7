// Values as other programs write them into a table.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "runtime/equations/system/system.hpp"

namespace munu {

// munu's spelling of a whole number or a truth value such as 40.0, 1e+05, 12 500, 0x1F or TRUE.
std::optional<std::string> respelled_field(std::string_view field);
// Why such a field is not taken for a number, where its look misleads.
std::string_view doubt_about_number(std::string_view field);

// Whether a column of this sort takes any name.
bool takes_any_name(const System& system, int sort);
bool takes_only_names(const System& system, int relation);
bool suits_column(const System& system, int sort, std::string_view field);

}  // namespace munu
