#include "runtime/meanings/exact_arithmetic.hpp"

#include <gmpxx.h>

#include <utility>

namespace munu {
namespace {

constexpr unsigned kHalfOfAnInteger = 64;

class GmpDigits final : public glue::Digits {
 public:
  explicit GmpDigits(mpz_class its_value) : value(std::move(its_value)) {}
  int compare(const Digits& other) const override {
    return cmp(value, static_cast<const GmpDigits&>(other).value);
  }

  const mpz_class value;
};

mpz_class to_gmp(const Number& number) {
  if (number.digits() != nullptr) return static_cast<const GmpDigits*>(number.digits())->value;
  const mpz_class high = static_cast<std::int64_t>(saturated(number) >> kHalfOfAnInteger);
  return (high << kHalfOfAnInteger) + static_cast<std::uint64_t>(saturated(number));
}

Number from_gmp(mpz_class number) {
  const bool is_negative = number < 0;
  if (mpz_sizeinbase(number.get_mpz_t(), 2) < 2 * std::size_t{kHalfOfAnInteger}) {
    const mpz_class high = abs(number) >> kHalfOfAnInteger;
    const glue::Integer magnitude = glue::Integer{high.get_ui()} << kHalfOfAnInteger | number.get_ui();
    if (glue::is_small(magnitude)) return is_negative ? -magnitude : magnitude;
  }
  return {is_negative, new GmpDigits(std::move(number))};
}

}  // namespace

Number compute_large(const Number& left, glue::Arithmetic::Calculation calculation, const Number& right) {
  using enum glue::Arithmetic::Calculation;
  mpz_class result = to_gmp(left);
  const mpz_class other = to_gmp(right);
  switch (calculation) {
    case kPlus: result += other; break;
    case kMinus: result -= other; break;
    case kTimes: result *= other; break;
    case kOver: mpz_fdiv_q(result.get_mpz_t(), result.get_mpz_t(), other.get_mpz_t());
  }
  return from_gmp(std::move(result));
}

std::string decimal_of(const Number& number) { return to_gmp(number).get_str(); }

}  // namespace munu
