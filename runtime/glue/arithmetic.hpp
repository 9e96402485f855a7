// Exact arithmetic. PRIVATE, as language.hpp is.
//
// The generator bounds every number. It computes with Values or Integers where they cannot overflow, and else
// with Numbers, which call the runtime only once they outgrow an Integer.
#pragma once

#include "number.hpp"

namespace munu::glue {

class Arithmetic {
 public:
  enum class Calculation : std::uint8_t { kPlus, kMinus, kTimes, kOver };

  static Integer add(Integer left, Integer right) { return left + right; }
  static Integer subtract(Integer left, Integer right) { return left - right; }
  static Integer multiply(Integer left, Integer right) { return left * right; }

  Number add(const Number& left, const Number& right) const {
    Integer sum = 0;
    const bool overflows = __builtin_add_overflow(saturated(left), saturated(right), &sum);
    if (overflows || !are_small(left, right) || !is_small(sum))
      return compute(left, Calculation::kPlus, right);
    return sum;
  }
  Number subtract(const Number& left, const Number& right) const {
    if (!are_small(left, right)) return compute(left, Calculation::kMinus, right);
    return add(left, -saturated(right));
  }
  Number multiply(const Number& left, const Number& right) const {
    const Integer first = saturated(left);
    const Integer second = saturated(right);
    if (is_narrow(first) && is_narrow(second))
      return Integer{static_cast<Value>(first)} * static_cast<Value>(second);
    const double estimate = static_cast<double>(first) * static_cast<double>(second);
    if (__builtin_fabs(estimate) >= 0x1p126) return compute(left, Calculation::kTimes, right);
    return first * second;
  }
  // Rounds down. The divisor is not 0.
  Number quotient(const Number& dividend, const Number& divisor) const {
    if (!are_small(dividend, divisor)) return compute(dividend, Calculation::kOver, divisor);
    return glue::quotient(saturated(dividend), saturated(divisor));
  }

  template <class N>
  Interval<N> add_ranges(const Interval<N>& left, const Interval<N>& right) const {
    if (left.is_empty() || right.is_empty()) return kNothing;
    return {is_infinite(left.low) || is_infinite(right.low) ? -kInfinite : add(left.low, right.low),
            is_infinite(left.high) || is_infinite(right.high) ? kInfinite : add(left.high, right.high)};
  }
  template <class N>
  Interval<N> subtract_ranges(const Interval<N>& left, const Interval<N>& right) const {
    if (left.is_empty() || right.is_empty()) return kNothing;
    return {is_infinite(left.low) || is_infinite(right.high) ? -kInfinite : subtract(left.low, right.high),
            is_infinite(left.high) || is_infinite(right.low) ? kInfinite : subtract(left.high, right.low)};
  }
  template <class N>
  Interval<N> multiply_ranges(const Interval<N>& left, const Interval<N>& right) const {
    if (left.is_empty() || right.is_empty()) return kNothing;
    const auto scaled = [&](const N& factor) {
      return hull(just(multiply_bounds(left.low, factor)), just(multiply_bounds(left.high, factor)));
    };
    return hull(scaled(right.low), scaled(right.high));
  }
  // Unlike an interval's, top times 0 is top.
  template <class N>
  Interval<N> multiply_flats(const Interval<N>& left, const Interval<N>& right) const {
    const bool has_top = left.low < left.high || right.low < right.high;
    return has_top ? add_ranges(left, right) : multiply_ranges(left, right);
  }

 protected:
  ~Arithmetic() = default;
  virtual Number compute(const Number& left, Calculation calculation, const Number& right) const = 0;

 private:
  static bool are_small(const Number& left, const Number& right) {
    return is_small(saturated(left)) && is_small(saturated(right));
  }
  template <class N>
  N multiply_bounds(const N& left, const N& right) const {
    if (!is_infinite(left) && !is_infinite(right)) return multiply(left, right);
    if (left == 0 || right == 0) return 0;
    return (left < 0) == (right < 0) ? kInfinite : -kInfinite;
  }
};

}  // namespace munu::glue
