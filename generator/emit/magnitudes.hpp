// Bounds on the numbers of an operator, by which its code computes in the narrowest type that cannot
// overflow.
#pragma once

#include <span>

#include "generator/definitions/definition.hpp"

namespace munu::generator {

enum class Width : std::uint8_t { kValue, kInteger, kNumber };

class Magnitudes {
 public:
  Magnitudes(const Definition& definition, const Operator& op);

  // Of a number, or of the finite bounds of a range. No operand is wider than the arithmetic on it.
  Width width_of(const Expression& expression);
  // Another operator may pass it any number for a parameter of `Int`.
  bool is_called() const { return is_called_; }

  // These two come before the expressions that use the variables, or the slots.
  void bind(std::span<const Step> steps);
  void bind_slots(const Expression& checked);

 private:
  double bound_of(const Expression& expression);
  double bound_of_fold(const Expression& fold);
  double bound_of_element(int lattice) const;

  const Definition& definition_;
  const Operator& op_;
  bool is_called_;
  std::vector<double> variables_;
  std::vector<double> slots_;
};

}  // namespace munu::generator
