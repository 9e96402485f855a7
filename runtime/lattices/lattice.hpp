// A lattice without keys: the whole of a lattice, or what a set or a map holds at each key.
//
// Each constructor is one file of this folder and one row in constructors.cpp.
#pragma once

#include <memory>
#include <mutex>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "runtime/data/sort.hpp"

namespace munu {

using glue::Integer;
using glue::Key;
using glue::Range;
using glue::Value;

// A lattice as a language declares it. Each constructor uses the fields that its operands need.
struct LatticeForm {
  std::string constructor;
  bool is_dual = false;  // the parts of a dual product are dual already
  Value number = 0;      // with a sort, the most members that an input can give it
  int sort = -1;
  std::vector<int> parts = {};  // earlier lattices
  std::vector<std::string> names = {};
  std::vector<std::pair<Value, Value>> covers = {};  // a lower and an upper element, numbered upwards
  bool operator==(const LatticeForm&) const = default;
};

// Counts of elements, keys and inputs stop here, far past every limit.
inline constexpr Integer kCountless = Integer{1} << 100;

constexpr Integer product_of_counts(Integer left, Integer right) {
  return right != 0 && left > kCountless / right ? kCountless : left * right;
}

// The numbers that a meaning computes with on a lattice.
enum class Numbers : std::uint8_t { kNone, kChain, kFlat, kIntervals };

struct LatticeTraits {
  std::string description;
  Value top = 1;
  unsigned bits = 1;   // of an element, for every input
  Integer size = 2;    // at most kCountless
  Integer height = 1;  // likewise
  Numbers numbers = Numbers::kNone;
  int sort = -1;          // whose members are elements too
  bool is_chain = false;  // the elements are 0 to top, in that order
  bool is_dual = false;
  bool is_fixed = true;  // the generator's elements are those of every input; top and bottom always are
};

class Lattice : public glue::Elements {
 public:
  explicit Lattice(LatticeTraits traits) : traits_(std::move(traits)) {}
  virtual ~Lattice() = default;

  const LatticeTraits& traits() const { return traits_; }
  Value top() const { return traits_.top; }
  bool is_chain() const { return traits_.is_chain; }
  // An element is stored in 2^log_bits bits.
  unsigned log_bits() const;
  virtual std::span<const Lattice* const> parts() const { return {}; }
  // All elements, for `place` from 0 to below the size.
  virtual Value element_at(Value place) const { return place; }

  // Only the lattices that have numbers, members or parts give these a meaning.
  Range exact(Value element) const override;
  Value admit(Range range) const override;
  Value embed(Member member) const override;
  Value part(Value element, std::size_t index) const override;
  Value tuple(const Value* parts) const override;

  // As a system writes it.
  virtual void append_spelling(Value element, std::string& text) const = 0;
  std::string spelling(Value element) const;
  // From its spelling, or `top` or `bottom`.
  std::optional<Value> find(std::string_view text) const;
  // The same, but an interval's bounds move outwards to those that it may have.
  virtual std::optional<Value> enclose(std::string_view text) const { return find(text); }
  // Whether `text` is enclosed by an element, once open sorts have the members that it names, which this
  // adds.
  bool mention(std::string_view text, std::vector<Sort>& sorts) const;
  virtual std::vector<std::string> names() const { return {}; }
  // "'x' is not ...".
  virtual std::string complaint_about(std::string_view text) const;

  // The basis is the join-irreducible elements, and a level is a place among them. By default it is found by
  // trying every element, which throws a LimitError for a large lattice.
  Value levels() const override { return static_cast<Value>(basis().size()); }
  Value at_level(Value level) const override { return basis()[static_cast<std::size_t>(level)]; }
  // Negative for an element that is not in the basis.
  virtual Value level_of(Value element) const;
  // The maximal basis elements below it.
  virtual std::vector<Value> generators(Value element) const;
  // Greater elements, by way of which every greater one is reached.
  virtual std::vector<Value> steps_above(Value element) const;
  virtual bool has_listable_basis() const;
  virtual bool is_distributive() const;

 protected:
  virtual std::optional<Value> find_proper(std::string_view text) const = 0;
  virtual bool mention_proper(std::string_view text, std::vector<Sort>& /*sorts*/) const {
    return find_proper(text).has_value();
  }

 private:
  const std::vector<Value>& basis() const;

  LatticeTraits traits_;
  mutable std::once_flag has_basis_;
  mutable std::vector<Value> basis_;  // ascending
};

using Lattices = std::vector<std::unique_ptr<const Lattice>>;

}  // namespace munu
