// Numbers that fit a machine word, or two. PRIVATE, as language.hpp is.
#pragma once

#include <cstdint>

namespace munu::glue {

// An element of a lattice without keys. Bottom is 0, and on a chain a higher element is a greater number.
using Value = std::int64_t;
// Wide enough for the product of two 64-bit integers.
__extension__ using Integer = __int128;

// Above every number. It leaves room in an Integer to add or subtract a Value.
inline constexpr Integer kInfinite = Integer{7} << 124;

constexpr bool is_narrow(Integer number) { return number == static_cast<Value>(number); }
constexpr bool is_infinite(Integer number) { return number == kInfinite || number == -kInfinite; }
constexpr Integer saturated(Integer number) { return number; }
constexpr Integer least(Integer left, Integer right) { return left < right ? left : right; }
constexpr Integer greatest(Integer left, Integer right) { return left < right ? right : left; }
constexpr Integer finite_or(Integer number, Integer other) { return is_infinite(number) ? other : number; }

// Rounds down. The divisor is not 0.
constexpr Integer quotient(Integer dividend, Integer divisor) {
  if (is_narrow(dividend) && is_narrow(divisor) && dividend >= 0 && divisor > 0)
    return static_cast<Value>(dividend) / static_cast<Value>(divisor);
  return dividend / divisor - (dividend % divisor != 0 && (dividend < 0) != (divisor < 0) ? 1 : 0);
}
template <class Word>
constexpr Value clamped(Word number, Value top) {
  return number < 0 ? 0 : number > top ? top : static_cast<Value>(number);
}
constexpr Value to_value(Integer number) { return clamped(number, INT64_MAX); }

constexpr Value lower(Value left, Value right) { return left < right ? left : right; }
constexpr Value higher(Value left, Value right) { return left < right ? right : left; }

// For a test that holds up to some level, which may be 0, and from there on fails.
template <class Test>
Value highest_level(Value top, Test holds) {
  Value reached = 0;
  while (reached < top) {
    const Value middle = top - (top - reached) / 2;
    if (holds(middle)) {
      reached = middle;
    } else {
      top = middle - 1;
    }
  }
  return reached;
}

}  // namespace munu::glue
