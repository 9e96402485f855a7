#include "runtime/logic/data/numbers.hpp"

#include <gmpxx.h>

#include <algorithm>
#include <array>
#include <vector>

#include "runtime/base/diagnostics.hpp"

namespace munu::logic {
namespace {

constexpr std::int64_t kInfinity = Value::kUnbounded;

[[noreturn]] void refuse_huge_number() {
  throw LimitError("a number has more than " + std::to_string(kMaxNumberBits) + " bits, the limit");
}

std::size_t bits_of(const mpz_class& number) { return mpz_sizeinbase(number.get_mpz_t(), 2); }

mpz_class integer_of(Value value) {
  if (value.is_small()) return value.number();
  std::vector<std::uint32_t> digits;
  for (const Value digit : value.object().items())
    digits.push_back(static_cast<std::uint32_t>(digit.number()));
  mpz_class number;
  mpz_import(number.get_mpz_t(), digits.size(), 1, sizeof(std::uint32_t), 0, 0, digits.data());
  if (value.object().tag != 0) number = -number;
  return number;
}

Value interned(ValueStore& store, const mpz_class& number) {
  const std::size_t bits = bits_of(number);
  if (bits <= 61) return Value::small(number.get_si());
  if (bits > kMaxNumberBits) refuse_huge_number();
  std::vector<std::uint32_t> digits((bits + 31) / 32);
  mpz_export(digits.data(), nullptr, 1, sizeof(std::uint32_t), 0, 0, number.get_mpz_t());
  std::vector<Value> items(digits.size());
  std::transform(digits.begin(), digits.end(), items.begin(), Value::small);
  return store.make(Shape::kBig, number < 0 ? 1 : 0, items);
}

mpz_class power_of(const mpz_class& base, mpz_class exponent) {
  // The powers of 0, 1 and -1 depend on little of the exponent.
  if (bits_of(base) == 1 && exponent > 2) exponent = 2 - exponent % 2;
  if (bits_of(exponent) > 31 || (bits_of(base) - 1) * exponent.get_ui() > kMaxNumberBits)
    refuse_huge_number();
  mpz_class power;
  mpz_pow_ui(power.get_mpz_t(), base.get_mpz_t(), exponent.get_ui());
  return power;
}

mpz_class floor_quotient(const mpz_class& left, const mpz_class& right) {
  mpz_class quotient;
  mpz_fdiv_q(quotient.get_mpz_t(), left.get_mpz_t(), right.get_mpz_t());
  return quotient;
}

Value calculate_big(ValueStore& store, Op op, Value left_value, Value right_value) {
  const mpz_class left = integer_of(left_value);
  const mpz_class right = integer_of(right_value);
  mpz_class result;
  switch (op) {
    case Op::kAdd: result = left + right; break;
    case Op::kSubtract: result = left - right; break;
    case Op::kMultiply: result = left * right; break;
    case Op::kDivide: result = floor_quotient(left, right); break;
    case Op::kModulo: mpz_fdiv_r(result.get_mpz_t(), left.get_mpz_t(), right.get_mpz_t()); break;
    case Op::kPower: result = power_of(left, right); break;
    case Op::kRoot: result = sqrt(left); break;
    default: result = abs(left); break;
  }
  return interned(store, result);
}

Value numerator_of(Value number) { return has_shape(number, Shape::kRatio) ? number.object()[0] : number; }
Value denominator_of(Value number) {
  return has_shape(number, Shape::kRatio) ? number.object()[1] : Value::small(1);
}

mpq_class ratio_of(Value value) {
  mpq_class ratio;
  ratio.get_num() = integer_of(numerator_of(value));
  ratio.get_den() = integer_of(denominator_of(value));
  return ratio;
}

Value real_power(ValueStore& store, Value base, Value exponent) {
  const Value size = calculate(store, Op::kAbsolute, exponent, exponent);
  const Value above = calculate(store, Op::kPower, numerator_of(base), size);
  const Value below = calculate(store, Op::kPower, denominator_of(base), size);
  return size == exponent ? calculate(store, Op::kQuotient, above, below)
                          : calculate(store, Op::kQuotient, below, above);
}

Value calculate_ratio(ValueStore& store, Op op, Value left, Value right) {
  if (op == Op::kRealPower) return real_power(store, left, right);
  if (op == Op::kFloor) return calculate(store, Op::kDivide, numerator_of(left), denominator_of(left));
  mpq_class result = ratio_of(left);
  switch (op) {
    case Op::kAdd: result += ratio_of(right); break;
    case Op::kSubtract: result -= ratio_of(right); break;
    case Op::kMultiply: result *= ratio_of(right); break;
    case Op::kQuotient: result /= ratio_of(right); break;
    default: result = abs(result); break;
  }
  const std::array parts = {interned(store, result.get_num()), interned(store, result.get_den())};
  return parts[1] == Value::small(1) ? parts[0] : store.make(Shape::kRatio, 0, parts);
}

std::int64_t floor_quotient(std::int64_t left, std::int64_t right) {
  return left / right - (left % right < 0 ? 1 : 0);
}

std::optional<std::int64_t> calculate_small(Op op, std::int64_t left, std::int64_t right) {
  std::int64_t result = 0;
  switch (op) {
    case Op::kAdd: result = left + right; break;
    case Op::kSubtract: result = left - right; break;
    case Op::kMultiply:
      if (__builtin_mul_overflow(left, right, &result)) return std::nullopt;
      break;
    case Op::kDivide: return floor_quotient(left, right);
    case Op::kModulo: return left - right * floor_quotient(left, right);
    case Op::kAbsolute: return std::abs(left);
    default: return std::nullopt;
  }
  if (result > Value::kMaxSmall || result < -Value::kMaxSmall) return std::nullopt;
  return result;
}

// Bounds that do not fit are rounded outwards.
Value widened_range(std::int64_t low, std::int64_t high) {
  return Value::range(std::clamp(low, -kInfinity, kInfinity - 1), std::clamp(high, 1 - kInfinity, kInfinity));
}

// Interval arithmetic, in which a bound beyond kFar stands for infinity.
constexpr std::int64_t kFar = std::int64_t{1} << 61;

struct Interval {
  std::int64_t low;
  std::int64_t high;

  explicit Interval(Value range)
      : low(range.low() == -kInfinity ? -kFar : range.low()),
        high(range.high() == kInfinity ? kFar : range.high()) {}
};

std::int64_t bound_product(std::int64_t left, std::int64_t right) {
  if (left == 0 || right == 0) return 0;
  if (std::abs(left) == kFar || std::abs(right) == kFar) return (left < 0) == (right < 0) ? kFar : -kFar;
  return left * right;
}

std::int64_t bound_power(std::int64_t base, std::int64_t exponent) {
  std::int64_t result = 1;
  if (base <= 1) return exponent == 0 ? 1 : base;
  for (; exponent > 0 && result < kInfinity; --exponent) result = bound_product(result, base);
  return result;
}

std::int64_t bound_root(std::int64_t square) {
  std::int64_t root = 0;
  if (square == kFar) return kFar;
  for (std::int64_t bit = 1 << 15; bit > 0; bit /= 2) root += (root + bit) * (root + bit) <= square ? bit : 0;
  return root;
}

Value calculate_range(Op op, Interval left, Interval right) {
  // Divisors are positive and exponents natural, by their sorts.
  const std::int64_t least = std::max<std::int64_t>(right.low, op == Op::kPower ? 0 : 1);
  const std::int64_t most = std::max(right.high, least);
  switch (op) {
    case Op::kAdd: return widened_range(left.low + right.low, left.high + right.high);
    case Op::kSubtract: return widened_range(left.low - right.high, left.high - right.low);
    case Op::kMultiply: {
      const auto [low, high] =
          std::minmax({bound_product(left.low, right.low), bound_product(left.low, right.high),
                       bound_product(left.high, right.low), bound_product(left.high, right.high)});
      return widened_range(low, high);
    }
    case Op::kDivide:
      return widened_range(floor_quotient(left.low, left.low < 0 ? least : most),
                           floor_quotient(left.high, left.high < 0 ? most : least));
    case Op::kQuotient:
      if (right.low < 1) return kUnknown;
      return widened_range(floor_quotient(left.low, left.low < 0 ? least : most),
                           -floor_quotient(-left.high, left.high < 0 ? most : least));
    case Op::kRealPower: return kUnknown;
    case Op::kFloor: return widened_range(left.low, left.high);
    case Op::kModulo: return widened_range(0, left.low >= 0 ? std::min(left.high, most - 1) : most - 1);
    case Op::kPower:
      if (left.low < 0) return kUnknown;
      return widened_range(left.low == 0 ? 0 : bound_power(left.low, least),
                           bound_power(std::max<std::int64_t>(left.high, 1), most));
    case Op::kMinimum: return widened_range(std::min(left.low, right.low), std::min(left.high, right.high));
    case Op::kMaximum: return widened_range(std::max(left.low, right.low), std::max(left.high, right.high));
    case Op::kRoot: return widened_range(bound_root(left.low), bound_root(left.high));
    default:
      return widened_range(std::max({left.low, -left.high, std::int64_t{0}}), std::max(-left.low, left.high));
  }
}

}  // namespace

Value parse_number(ValueStore& store, std::string_view digits) {
  if (digits.size() > kMaxNumberBits / 3) refuse_huge_number();
  return interned(store, mpz_class(std::string(digits), 10));
}

std::string number_text(Value number) {
  if (number.is_small()) return std::to_string(number.number());
  if (has_shape(number, Shape::kRatio))
    return number_text(numerator_of(number)) + " / " + number_text(denominator_of(number));
  return integer_of(number).get_str();
}

int compare_numbers(Value left, Value right) {
  if (left.is_small() && right.is_small()) return left.number() < right.number() ? -1 : left == right ? 0 : 1;
  return cmp(ratio_of(left), ratio_of(right));
}

Value hull_of(Value value) {
  if (value.is_range()) return value;
  if (has_shape(value, Shape::kRatio)) {
    const mpz_class below =
        floor_quotient(integer_of(numerator_of(value)), integer_of(denominator_of(value)));
    const std::int64_t low = bits_of(below) <= 61 ? below.get_si() : sgn(below) * kFar;
    return widened_range(low, low + 1);
  }
  const std::int64_t number = value.is_small() ? value.number() : value.object().tag != 0 ? -kFar : kFar;
  return widened_range(number, number);
}

bool is_defined(Op op, Value left, Value right) {
  if (op == Op::kQuotient) return right != kZeroValue;
  return op != Op::kRealPower || left != kZeroValue || hull_of(right).low() >= 0;
}

Value calculate(ValueStore& store, Op op, Value left, Value right) {
  if (left.is_range() || right.is_range()) {
    // The hull of a factor like 1/2 holds 0, which would lose every lower bound.
    if (op == Op::kMultiply && has_shape(left, Shape::kRatio)) std::swap(left, right);
    if ((op == Op::kMultiply || op == Op::kQuotient) && has_shape(right, Shape::kRatio)) {
      const std::size_t above = op == Op::kMultiply ? 0 : 1;
      return calculate(store, Op::kQuotient, calculate(store, Op::kMultiply, left, right.object()[above]),
                       right.object()[1 - above]);
    }
    const Value range = calculate_range(op, Interval(hull_of(left)), Interval(hull_of(right)));
    return range.low() == range.high() ? Value::small(range.low()) : range;
  }
  if (op == Op::kMinimum || op == Op::kMaximum) {
    return (compare_numbers(left, right) < 0) == (op == Op::kMinimum) ? left : right;
  }
  if (left.is_small() && right.is_small()) {
    if (const auto result = calculate_small(op, left.number(), right.number())) return Value::small(*result);
  }
  const bool is_rational = op == Op::kQuotient || op == Op::kRealPower || op == Op::kFloor ||
                           has_shape(left, Shape::kRatio) || has_shape(right, Shape::kRatio);
  return (is_rational ? calculate_ratio : calculate_big)(store, op, left, right);
}

}  // namespace munu::logic
