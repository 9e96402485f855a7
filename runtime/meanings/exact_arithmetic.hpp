// What glue::Arithmetic leaves to the runtime: numbers past 128 bits.
#pragma once

#include <string>

#include "runtime/glue/arithmetic.hpp"

namespace munu {

using glue::ExactRange;
using glue::Number;

Number compute_large(const Number& left, glue::Arithmetic::Calculation calculation, const Number& right);
std::string decimal_of(const Number& number);

// `Base` is glue::Arithmetic, or derives from it.
template <class Base>
class WithLargeNumbers : public Base {
 protected:
  Number compute(const Number& left, glue::Arithmetic::Calculation calculation,
                 const Number& right) const final {
    return compute_large(left, calculation, right);
  }
};

inline constexpr WithLargeNumbers<glue::Arithmetic> kExact = {};

}  // namespace munu
