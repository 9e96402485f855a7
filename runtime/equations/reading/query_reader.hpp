// The text after --query.
#pragma once

#include <optional>

#include "runtime/equations/system/system.hpp"

namespace munu {

// `VALUE <= VARIABLE`, `VARIABLE(KEY)` or `VARIABLE`.
struct Question {
  std::uint32_t equation = 0;
  std::string text;
  // The VALUE: a constant term that was added to the system, or else a table.
  std::optional<TermId> lower_term = {};
  std::shared_ptr<const Table> lower = {};
  std::optional<Key> key = {};

  bool is_comparison() const { return lower_term || lower; }
};

std::vector<std::string> variable_names(const System& system);
Question read_question(System& system, const std::string& text);
// Throws. `column` is past the names where their number is wrong.
using KeyRefusal = std::function<void(std::size_t column, const std::string& message)>;
Key find_key(const System& system, int lattice, std::span<const std::string_view> names,
             const KeyRefusal& refuse);
// `place` says where the name stands, for a message.
std::uint32_t find_equation(const System& system, std::string_view name, const Source& place,
                            std::size_t offset);

}  // namespace munu
