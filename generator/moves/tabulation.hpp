// Least selections by enumeration. The function is worked out for every tuple of arguments and compared with
// its value at each tuple just below, which checks monotonicity and shows for which basis elements the tuple
// is minimal. The cost is the number of tuples, times the arity.
#pragma once

#include <cstdint>
#include <variant>

#include "generator/definitions/definition.hpp"
#include "runtime/meanings/evaluator.hpp"

namespace munu::generator {

inline constexpr std::uint64_t kMaxTuples = std::uint64_t{1} << 24;
inline constexpr Value kMaxTabledTop = 2'000'000'000;  // so that tables hold 32-bit numbers
inline constexpr std::uint64_t kMaxTableRows = std::uint64_t{1} << 21;
inline constexpr std::size_t kMaxTableNumbers = 4'000'000;

// An argument or a datum that takes the values 0..top, which stand for lowest..lowest+top.
struct Axis {
  unsigned argument = 0;
  Value top = 0;
  Integer lowest = 0;
};

struct Domain {
  std::vector<Axis> data;
  std::vector<Axis> arguments;

  // Stops counting past kMaxTuples.
  std::uint64_t size() const;
};

struct Tabulated {
  std::shared_ptr<const SelectionRuns> selections;
  Integer lowest = 0;
  Value top = 0;
};

struct NotMonotone {
  std::vector<Number> lower;  // by argument
  std::vector<Number> upper;
};

struct NoValue {
  std::vector<Number> arguments;
  std::string reason;
};

struct TooLarge {};

using Tabulation = std::variant<Tabulated, NotMonotone, NoValue, TooLarge>;

// `scalar` is a chain or an order. A result is clamped to the lattice; an intermediate value on a chain keeps
// its own range.
Tabulation tabulate(const Lattice& scalar, Evaluator& evaluator, const Expression& function,
                    const Domain& domain, bool is_result);

// The same for the intermediate value `left + right` on a chain, without enumerating.
Tabulation tabulate_sum(const Axis& left, const Axis& right);

// The minimal tuples in one row.
std::vector<std::vector<Value>> tuples_in_row(const SelectionRuns& selections, std::size_t arity, Value row);

}  // namespace munu::generator
