// Solves an equality for a variable inside a pattern: `n + 1 |> l == q` holds where q is not empty, n is
// `head(q) - 1` and l is `tail(q)`.
#pragma once

#include <optional>

#include "runtime/logic/data/specification.hpp"

namespace munu::logic {

enum class Inversion : std::uint8_t {
  kBuiltIns,  // lists and arithmetic
  // Also structs, whose missing accessors get declared, and conversions such as `Int2Nat`. All the user's
  // equations must have been read.
  kAll,
};

// Conditions that together mean `pattern == value`, the last of which has one of the variables alone on its
// left. The tests for the inverse to have a value come first. Nothing unless invertible operators lead to
// such a variable, with none of the variables in the value or in the other operand of a sum or a product.
std::optional<TermList> inverted(Specification& spec, TermId pattern, TermId value,
                                 const VariableSet& variables, Inversion inversion);

// Turns a number into one of the sort, and returns the condition for that to be possible.
TermId narrow(Terms& terms, TermId& number, SortId sort);

}  // namespace munu::logic
