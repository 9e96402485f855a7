// `chain(N)`, upright or dual, and `boolean`. On a dual chain the element e stands for the number N - e.
#include <fmt/format.h>

#include <algorithm>
#include <bit>

#include "runtime/data/spelling.hpp"
#include "runtime/lattices/constructors.hpp"

namespace munu {
namespace {

constexpr Value kHighestChainTop = Value{1} << 62;

class Chain : public Lattice {
 public:
  Chain(std::string description, Value top, Numbers numbers, bool is_dual)
      : Lattice({.description = std::move(description),
                 .top = top,
                 .bits = static_cast<unsigned>(std::bit_width(static_cast<std::uint64_t>(top))),
                 .size = Integer{top} + 1,
                 .height = top,
                 .numbers = numbers,
                 .is_chain = true,
                 .is_dual = is_dual}) {}

  bool below(Value lower, Value upper) const final { return lower <= upper; }
  Value join(Value left, Value right) const final { return std::max(left, right); }
  Value meet(Value left, Value right) const final { return std::min(left, right); }

  Value levels() const final { return top(); }
  Value at_level(Value level) const final { return level + 1; }
  Value level_of(Value element) const final { return element - 1; }
  std::vector<Value> generators(Value element) const final {
    return element == 0 ? std::vector<Value>() : std::vector{element};
  }
  std::vector<Value> steps_above(Value element) const final {
    return element == top() ? std::vector<Value>() : std::vector{element + 1};
  }
  bool has_listable_basis() const final { return true; }
  bool is_distributive() const final { return true; }
};

class NumberChain final : public Chain {
 public:
  NumberChain(Value top, bool is_dual)
      : Chain(is_dual ? fmt::format("dual(chain({}))", top) : fmt::format("chain({})", top), top,
              Numbers::kChain, is_dual) {}

  void append_spelling(Value element, std::string& text) const override {
    append_number(text, turned(element));
  }
  std::string complaint_about(std::string_view text) const override {
    return fmt::format("'{}' is not on the chain 0..{}", excerpt(unquote(text)), top());
  }

 private:
  Value turned(Value number) const { return traits().is_dual ? top() - number : number; }
  std::optional<Value> find_proper(std::string_view text) const override {
    const std::optional<Value> number = parse_integer(unquote(text));
    return number && *number >= 0 && *number <= top() ? std::optional(turned(*number)) : std::nullopt;
  }
};

class Boolean final : public Chain {
 public:
  Boolean() : Chain("boolean", 1, Numbers::kNone, false) {}

  void append_spelling(Value element, std::string& text) const override {
    text += element != 0 ? "true" : "false";
  }
  std::vector<std::string> names() const override { return {"false", "true"}; }

 private:
  std::optional<Value> find_proper(std::string_view text) const override {
    const std::string name = unquote(text);
    return name == "true" ? 1 : name == "false" ? std::optional<Value>(0) : std::nullopt;
  }
};

}  // namespace

MadeLattice make_boolean(const Ingredients& /*ingredients*/) { return std::make_unique<Boolean>(); }

MadeLattice make_chain(const Ingredients& ingredients) {
  const Value top = ingredients.form.number;
  if (top < 1) throw LatticeFault("a chain runs from 0 to a number that is at least 1", false);
  if (top > kHighestChainTop) throw LatticeFault("a chain runs to at most 2^62", true);
  return std::make_unique<NumberChain>(top, ingredients.form.is_dual);
}

}  // namespace munu
