// What a beginner meant by a line that is no statement of a system.
#pragma once

#include <cstddef>
#include <string_view>

#include "runtime/base/diagnostics.hpp"
#include "runtime/data/name_table.hpp"

namespace munu {

// A fault that another language might not find, for a caller who chose the language by default.
class NotInLanguage : public InputError {
 public:
  using InputError::InputError;
};

// For a fault at `offset`; empty if the line shows no known mistake. `tokens` are the language's own.
std::string_view advice_on_statement(const Source& source, std::size_t offset, const NameTable& tokens);

}  // namespace munu
