// Integers of any size, and intervals of them. PRIVATE, as language.hpp is.
#pragma once

#include "word.hpp"

namespace munu::glue {

// A number of this magnitude or more is kept by the runtime.
inline constexpr Integer kLarge = kInfinite - 1;

constexpr bool is_small(Integer number) { return -kLarge < number && number < kLarge; }

// A large number, which the Numbers of one thread share.
class Digits {
 public:
  virtual ~Digits() = default;
  virtual int compare(const Digits& other) const = 0;

  mutable unsigned users = 1;
};

// An integer of any size, or an infinity.
class Number {
 public:
  Number(Integer small = 0) : word_(small) {}
  // Takes over the digits.
  Number(bool is_negative, const Digits* digits) : word_(is_negative ? -kLarge : kLarge), digits_(digits) {}
  Number(const Number& other) : word_(other.word_), digits_(other.digits_) {
    if (digits_ != nullptr) ++digits_->users;
  }
  Number& operator=(Number other) {
    const Digits* const own = digits_;
    word_ = other.word_;
    digits_ = other.digits_;
    other.digits_ = own;
    return *this;
  }
  ~Number() {
    if (digits_ != nullptr && --digits_->users == 0) delete digits_;
  }  // NOLINT(clang-analyzer-cplusplus.NewDeleteLeaks): the analyser does not follow the count of users

  // Null unless it is large.
  const Digits* digits() const { return digits_; }
  // A large number gives kLarge with its sign, which lies outside every lattice and sort as it does.
  friend Integer saturated(const Number& number) { return number.word_; }

  friend bool operator==(const Number& left, const Number& right) { return left.compare(right) == 0; }
  friend bool operator<(const Number& left, const Number& right) { return left.compare(right) < 0; }
  friend bool operator<=(const Number& left, const Number& right) { return left.compare(right) <= 0; }

 private:
  int compare(const Number& other) const {
    if (word_ != other.word_) return word_ < other.word_ ? -1 : 1;
    return digits_ == nullptr || other.digits_ == nullptr ? 0 : digits_->compare(*other.digits_);
  }

  Integer word_;
  const Digits* digits_ = nullptr;
};

inline bool is_infinite(const Number& number) { return is_infinite(saturated(number)); }
inline Number least(const Number& left, const Number& right) { return left < right ? left : right; }
inline Number greatest(const Number& left, const Number& right) { return left < right ? right : left; }
inline Number finite_or(const Number& number, const Number& other) {
  return is_infinite(number) ? other : number;
}

// An interval of Integers or of Numbers. A flat number is one that is empty, a single number, or everything.
template <class N>
struct Interval {
  N low = 0;
  N high = 0;

  bool is_empty() const { return high < low; }
  bool operator==(const Interval&) const = default;
  operator Interval<Number>() const requires(sizeof(N) == sizeof(Integer)) { return {low, high}; }
};
using Range = Interval<Integer>;
using ExactRange = Interval<Number>;

inline constexpr Range kNothing = {kInfinite, -kInfinite};
inline constexpr Range kEverything = {-kInfinite, kInfinite};

inline Range saturated(const ExactRange& range) { return {saturated(range.low), saturated(range.high)}; }

template <class N>
Interval<N> between(const N& low, const N& high) {
  if (high < low) return kNothing;
  return {low, high};
}
template <class N>
Interval<N> just(const N& number) {
  return {number, number};
}
template <class N>
bool within(const Interval<N>& inner, const Interval<N>& outer) {
  return outer.low <= inner.low && inner.high <= outer.high;
}
template <class N>
Interval<N> hull(const Interval<N>& left, const Interval<N>& right) {
  return {least(left.low, right.low), greatest(left.high, right.high)};
}
template <class N>
Interval<N> flat_hull(const Interval<N>& left, const Interval<N>& right) {
  Interval<N> both = hull(left, right);
  if (both.low < both.high) return kEverything;
  return both;
}
template <class N>
Interval<N> overlap(const Interval<N>& left, const Interval<N>& right) {
  return between(greatest(left.low, right.low), least(left.high, right.high));
}

}  // namespace munu::glue
