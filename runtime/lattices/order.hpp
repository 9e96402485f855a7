// `order { ... }`. Elements are numbered upwards from bottom, 0.
#pragma once

#include <utility>

#include "runtime/lattices/lattice.hpp"

namespace munu {

class Order final : public Lattice {
 public:
  using Pair = std::pair<Value, Value>;

  // The order that `pairs` of a lower and a higher-numbered upper element generate. It is a lattice if it
  // has one minimal element and find_pair_without_join finds nothing.
  Order(std::vector<std::string> names, std::vector<Pair> pairs);

  std::optional<Pair> find_pair_without_join() const;
  const std::vector<Value>& lower_covers(Value element) const { return lower_covers_[index(element)]; }

  bool below(Value lower, Value upper) const override {
    return ((up_set(lower)[index(upper) / 64] >> (index(upper) % 64)) & 1U) != 0;
  }
  // Negative where an order that is no lattice has no bound at all.
  Value join(Value left, Value right) const override;
  Value meet(Value left, Value right) const override;

  void append_spelling(Value element, std::string& text) const override;
  std::vector<std::string> names() const override { return names_; }

  Value levels() const override { return static_cast<Value>(irreducibles_.size()); }
  Value at_level(Value level) const override { return irreducibles_[index(level)]; }
  Value level_of(Value element) const override { return levels_[index(element)]; }
  std::vector<Value> generators(Value element) const override { return generators_[index(element)]; }
  // Its upper covers.
  std::vector<Value> steps_above(Value element) const override { return upper_covers_[index(element)]; }

 private:
  static std::size_t index(Value value) { return static_cast<std::size_t>(value); }
  static LatticeTraits traits_of(const std::vector<std::string>& names, std::vector<Pair> pairs);
  std::optional<Value> find_proper(std::string_view text) const override;
  const std::uint64_t* up_set(Value element) const { return &up_sets_[index(element) * words_]; }
  const std::uint64_t* down_set(Value element) const { return &down_sets_[index(element) * words_]; }
  void close_order(std::vector<Pair>& pairs);
  void find_basis();

  std::vector<std::string> names_;
  std::size_t words_;  // of a set of elements
  std::vector<std::uint64_t> up_sets_;
  std::vector<std::uint64_t> down_sets_;
  std::vector<Value> irreducibles_;
  std::vector<Value> levels_;
  std::vector<std::vector<Value>> generators_;
  std::vector<std::vector<Value>> lower_covers_;
  std::vector<std::vector<Value>> upper_covers_;
};

}  // namespace munu
