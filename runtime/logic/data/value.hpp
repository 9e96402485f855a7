// Data values in one word. A value does not know its sort: `false`, 0, `[]` and a struct's first constant
// are the same word. Larger values are interned, so equal words mean equal values.
#pragma once

#include <atomic>
#include <cstdint>
#include <span>

namespace munu::logic {

struct Object;
struct Thunk;

class Value {
 public:
  static constexpr std::int64_t kMaxSmall = (std::int64_t{1} << 61) - 1;
  // As the bound of a range, it and its negation stand for infinity.
  static constexpr std::int64_t kUnbounded = (std::int64_t{1} << 30) - 1;

  // Uninitialised, so that frames cost nothing.
  Value() = default;
  static constexpr Value small(std::int64_t number) {
    return Value(static_cast<std::uint64_t>(number) << 2 | kSmallTag);
  }
  static constexpr Value truth(bool holds) { return small(holds ? 1 : 0); }
  // Some number from `low` to `high`. Enumeration evaluates guards on such open values.
  static constexpr Value range(std::int64_t low, std::int64_t high) {
    return Value(static_cast<std::uint64_t>(low + kUnbounded) << 33 |
                 static_cast<std::uint64_t>(high + kUnbounded) << 2 | kRangeTag);
  }
  static Value of(const Object* object) { return Value(reinterpret_cast<std::uintptr_t>(object)); }
  static Value of(Thunk* thunk) { return Value(reinterpret_cast<std::uintptr_t>(thunk) | kThunkTag); }
  static constexpr Value from_bits(std::uint64_t bits) { return Value(bits); }

  bool is_object() const { return (bits_ & 3) == 0; }
  bool is_small() const { return (bits_ & 3) == kSmallTag; }
  bool is_thunk() const { return (bits_ & 3) == kThunkTag; }
  bool is_range() const { return (bits_ & 3) == kRangeTag; }

  std::int64_t number() const { return static_cast<std::int64_t>(bits_) >> 2; }
  std::int64_t low() const { return static_cast<std::int64_t>(bits_ >> 33) - kUnbounded; }
  std::int64_t high() const { return static_cast<std::int64_t>(bits_ >> 2 & 0x7fffffff) - kUnbounded; }
  // NOLINTBEGIN(performance-no-int-to-ptr): the word is a tagged pointer
  const Object& object() const { return *reinterpret_cast<const Object*>(bits_); }
  Thunk& thunk() const { return *reinterpret_cast<Thunk*>(bits_ - kThunkTag); }
  // NOLINTEND(performance-no-int-to-ptr)
  std::uint64_t bits() const { return bits_; }

  // A range lies somewhere inside.
  bool is_open() const;
  // It differs from every other exact value. Functions and terms without a value are not exact.
  bool is_exact() const;

  bool operator==(const Value&) const = default;

 private:
  static constexpr std::uint64_t kSmallTag = 1;
  static constexpr std::uint64_t kThunkTag = 2;
  static constexpr std::uint64_t kRangeTag = 3;
  explicit constexpr Value(std::uint64_t bits) : bits_(bits) {}
  std::uint64_t bits_;
};

inline constexpr Value kZeroValue = Value::small(0);
inline constexpr Value kFalseValue = Value::truth(false);
inline constexpr Value kTrueValue = Value::truth(true);
inline constexpr Value kEmptyList = Value::small(0);
// Any value of any sort.
inline constexpr Value kUnknown = Value::range(-Value::kUnbounded, Value::kUnbounded);

using Values = std::span<const Value>;

enum class Shape : std::uint8_t {
  kBig,     // tag: negative; items: 32-bit digits
  kRatio,   // items: the numerator, and a denominator above 1 without a common factor
  kRecord,  // tag: the constructor's position in its struct; items: its arguments
  kCons,    // tag: the length of the list; items: head, tail
  // A set, a bag or an updated function: a base, then sorted keys, each with a value that differs from the
  // base's. The base is a function, or zero for the constant one. A set maps its members to 1.
  kTable,
  kClosure,    // tag: the lambda; items: what it captures
  kPointwise,  // tag: an operator; items: the two bases that it combines
  kTerm,       // tag: a function that no rule rewrites on these items: a `cons`, too few arguments or stuck
  kStuck,      // tag: a built-in operator without a value; items: the sort and the value of each operand
};

struct Object {
  std::uint32_t hash;
  std::uint32_t tag;
  std::uint32_t size;
  Shape shape;
  bool open;
  bool exact;
  mutable std::atomic<bool> is_kept;

  Values items() const { return {reinterpret_cast<const Value*>(this + 1), size}; }
  Value operator[](std::size_t index) const { return items()[index]; }
};
static_assert(sizeof(Object) % alignof(Value) == 0);

inline bool Value::is_open() const { return is_range() || (is_object() && object().open); }
inline bool Value::is_exact() const { return is_small() || (is_object() && object().exact); }
// Lets the value, with all its parts, outlast the store's collections.
inline void keep(Value value) {
  if (value.is_object()) value.object().is_kept.store(true, std::memory_order_relaxed);
}
inline bool has_shape(Value value, Shape shape) { return value.is_object() && value.object().shape == shape; }
inline bool is_number(Value value) {
  return value.is_small() || has_shape(value, Shape::kBig) || has_shape(value, Shape::kRatio);
}
// A constant, a struct or a list.
inline bool is_constructed(Value value) {
  return value.is_small() || has_shape(value, Shape::kRecord) || has_shape(value, Shape::kCons);
}

// A total order by structure, the same in every process. On exact values without sets it is mCRL2's `<`.
int compare_structure(Value left, Value right);

}  // namespace munu::logic
