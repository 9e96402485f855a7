// Least selections, read off the moves: the minimal tuples of arguments that put a basis element below an
// operator's result. There can be exponentially many, so the work on each is bounded.
#pragma once

#include <optional>
#include <tuple>
#include <vector>

#include "runtime/base/output.hpp"
#include "runtime/equations/system/system.hpp"

namespace munu {

struct Requirement {
  unsigned argument;
  Key key;
  Value value;
  bool operator==(const Requirement&) const = default;
  bool operator<(const Requirement& other) const {
    return std::tie(argument, key, value) < std::tie(other.argument, other.key, other.value);
  }
};

// Sorted tuples, each sorted and with one requirement for an argument and a key.
using Selection = std::vector<std::vector<Requirement>>;

// Of the language's own move for an operator without data, and of a `phi_` line. Nothing if it is too large.
std::optional<Selection> own_selection(const System& system, std::uint32_t op, Key key);
std::optional<Selection> given_selection(const System& system, std::uint32_t line);

// For every operator that the system uses, and every basis element.
void write_selections(const System& system, Output& output);

}  // namespace munu
