// Small lattices of every constructor, as tables.
#pragma once

#include <cstdint>
#include <functional>
#include <random>
#include <string>
#include <vector>

namespace munu::test {

class Chance {
 public:
  explicit Chance(std::uint64_t seed) : engine_(seed) {}
  std::size_t below(std::size_t count) { return engine_() % count; }
  template <class T>
  T pick(const std::vector<T>& items) {
    return items[below(items.size())];
  }

 private:
  std::mt19937_64 engine_;
};

using Elements = std::vector<std::size_t>;

// Elements are numbered so that a lower one comes first.
struct PlainLattice {
  std::string declaration;
  std::vector<std::string> names;
  std::vector<std::vector<bool>> below;
  bool is_chain = false;  // of numbers
  bool is_dual = false;
  // A monotone operation of its own, if it has one, and its meaning over `a` and `b`.
  using Binary = std::function<std::size_t(std::size_t, std::size_t)>;
  Binary combine = {};
  std::string combination = {};
  bool has_ranges = false;  // its values are flat numbers or intervals

  std::size_t size() const { return names.size(); }
  std::size_t join(std::size_t left, std::size_t right) const;
  std::size_t meet(std::size_t left, std::size_t right) const;
  bool is_distributive() const;
};

PlainLattice plain_chain(std::size_t top);
// Some subsets of a small set, closed under intersection. Every finite lattice has that form.
PlainLattice random_lattice(Chance& chance);
PlainLattice plain_dual(const PlainLattice& lattice);
PlainLattice plain_product(const PlainLattice& left, const PlainLattice& right);
// These two need the sorts.
inline constexpr const char* kPlainSorts = "sort Digit = 0..2\nsort Bound = -1, 0, 2\n";
PlainLattice plain_flat();
PlainLattice plain_interval();

// Visits every tuple of numbers below `size`.
void for_each_tuple(std::size_t arity, std::size_t size, const std::function<void(const Elements&)>& visit);

}  // namespace munu::test
