#include "tests/support/languages/plain_lattices.hpp"

#include <algorithm>
#include <numeric>
#include <regex>
#include <set>

namespace munu::test {
namespace {

constexpr long kInfinity = 1000;

// Numbers the elements upwards. The functions know them by their places among `names`.
PlainLattice ordered(std::string declaration, const std::vector<std::string>& names,
                     const std::function<bool(std::size_t, std::size_t)>& below,
                     const PlainLattice::Binary& combine) {
  Elements order(names.size());
  std::iota(order.begin(), order.end(), 0);
  Elements lower_count(names.size(), 0);
  for_each_tuple(2, names.size(),
                 [&](const Elements& pair) { lower_count[pair[1]] += below(pair[0], pair[1]) ? 1U : 0U; });
  std::stable_sort(order.begin(), order.end(), [&](std::size_t left, std::size_t right) {
    return lower_count[left] < lower_count[right];
  });
  PlainLattice lattice{std::move(declaration), {}, {}};
  for (const std::size_t lower : order) {
    lattice.names.push_back(names[lower]);
    lattice.below.emplace_back();
    for (const std::size_t upper : order) lattice.below.back().push_back(below(lower, upper));
  }
  if (!combine) return lattice;
  lattice.combine = [order, combine](std::size_t left, std::size_t right) {
    return static_cast<std::size_t>(
        std::find(order.begin(), order.end(), combine(order[left], order[right])) - order.begin());
  };
  return lattice;
}

}  // namespace

std::size_t PlainLattice::join(std::size_t left, std::size_t right) const {
  std::size_t element = std::max(left, right);
  while (!below[left][element] || !below[right][element]) ++element;
  return element;
}

std::size_t PlainLattice::meet(std::size_t left, std::size_t right) const {
  std::size_t element = std::min(left, right);
  while (!below[element][left] || !below[element][right]) --element;
  return element;
}

bool PlainLattice::is_distributive() const {
  bool holds = true;
  for_each_tuple(3, size(), [&](const Elements& x) {
    holds = holds && meet(x[0], join(x[1], x[2])) == join(meet(x[0], x[1]), meet(x[0], x[2]));
  });
  return holds;
}

PlainLattice plain_chain(std::size_t top) {
  PlainLattice chain{"chain(" + std::to_string(top) + ")", {}, {}};
  for (std::size_t element = 0; element <= top; ++element) {
    chain.names.push_back(std::to_string(element));
    chain.below.emplace_back(element, false).resize(top + 1, true);
  }
  chain.is_chain = true;
  chain.combination = "a + b";
  chain.combine = [top](std::size_t left, std::size_t right) { return std::min(top, left + right); };
  return chain;
}

PlainLattice random_lattice(Chance& chance) {
  std::set<std::size_t> family = {15, chance.below(15)};
  for (std::size_t count = 1 + chance.below(5); count > 0; --count) {
    const std::size_t added = chance.below(15);
    for (const std::size_t set : std::set(family)) family.insert(set & added);
  }
  PlainLattice lattice;
  std::vector<std::string> pairs;
  for (const std::size_t lower : family) {
    lattice.names.push_back("e" + std::to_string(lower));
    lattice.below.emplace_back();
    for (const std::size_t upper : family) {
      lattice.below.back().push_back((lower & upper) == lower);
      if (lower == upper || (lower & upper) != lower) continue;
      const auto place = static_cast<std::ptrdiff_t>(chance.below(pairs.size() + 1));
      pairs.insert(pairs.begin() + place, lattice.names.back() + " < e" + std::to_string(upper));
    }
  }
  lattice.declaration = "order { ";
  for (const std::string& pair : pairs) lattice.declaration += pair + "; ";
  lattice.declaration += "}";
  return lattice;
}

PlainLattice plain_dual(const PlainLattice& lattice) {
  std::vector<std::string> names;
  for (const std::string& name : lattice.names) {
    const std::string marked =
        std::regex_replace(std::regex_replace(name, std::regex("top"), "#"), std::regex("bottom"), "top");
    names.push_back(std::regex_replace(marked, std::regex("#"), "bottom"));
  }
  PlainLattice dual = ordered(
      "dual(" + lattice.declaration + ")", names,
      [&](std::size_t lower, std::size_t upper) -> bool { return lattice.below[upper][lower]; },
      lattice.combine);
  dual.is_chain = lattice.is_chain;
  dual.has_ranges = lattice.has_ranges;
  dual.is_dual = !lattice.is_dual;
  dual.combination = lattice.combination;
  return dual;
}

PlainLattice plain_flat() {
  constexpr std::size_t kBottom = 3;
  constexpr std::size_t kTop = 4;
  PlainLattice flat = ordered(
      "flat(Digit)", {"0", "1", "2", "bottom", "top"},
      [](std::size_t lower, std::size_t upper) {
        return lower == upper || lower == kBottom || upper == kTop;
      },
      [](std::size_t left, std::size_t right) {
        return left == kBottom || right == kBottom ? kBottom : left + right > 2 ? kTop : left + right;
      });
  flat.combination = "a + b";
  flat.has_ranges = true;
  return flat;
}

PlainLattice plain_interval() {
  const std::vector<long> bounds = {-kInfinity, -1, 0, 2, kInfinity};
  const auto spelling = [](long bound) {
    return bound == kInfinity ? "inf" : bound == -kInfinity ? "-inf" : std::to_string(bound);
  };
  std::vector<std::pair<long, long>> spans = {{kInfinity, -kInfinity}};
  std::vector<std::string> names = {"bottom"};
  for_each_tuple(2, bounds.size(), [&](const Elements& pair) {
    if (pair[0] > pair[1] || pair[0] + 1 == bounds.size() || pair[1] == 0) return;
    spans.emplace_back(bounds[pair[0]], bounds[pair[1]]);
    names.push_back(spelling(spans.back().first) + ".." + spelling(spans.back().second));
  });
  const auto difference = [=](std::size_t left, std::size_t right) -> std::size_t {
    if (left == 0 || right == 0) return 0;
    const long low = std::max(spans[left].first - spans[right].second, -kInfinity);
    const long high = std::min(spans[left].second - spans[right].first, kInfinity);
    const std::pair rounded(std::upper_bound(bounds.begin(), bounds.end(), low)[-1],
                            *std::lower_bound(bounds.begin(), bounds.end(), high));
    return static_cast<std::size_t>(std::find(spans.begin(), spans.end(), rounded) - spans.begin());
  };
  PlainLattice interval = ordered(
      "interval(Bound)", names,
      [&](std::size_t lower, std::size_t upper) {
        return spans[upper].first <= spans[lower].first && spans[lower].second <= spans[upper].second;
      },
      difference);
  interval.combination = "a - b";
  interval.has_ranges = true;
  return interval;
}

PlainLattice plain_product(const PlainLattice& left, const PlainLattice& right) {
  const std::size_t width = right.size();
  std::vector<std::string> names;
  for (std::size_t pair = 0; pair < left.size() * width; ++pair)
    names.push_back("(" + left.names[pair / width] + ", " + right.names[pair % width] + ")");
  PlainLattice product = ordered(
      "product(" + left.declaration + ", " + right.declaration + ")", names,
      [&](std::size_t lower, std::size_t upper) {
        return left.below[lower / width][upper / width] && right.below[lower % width][upper % width];
      },
      [width](std::size_t first, std::size_t second) { return first / width * width + second % width; });
  product.combination = "(part(a, 1), part(b, 2))";
  return product;
}

void for_each_tuple(std::size_t arity, std::size_t size, const std::function<void(const Elements&)>& visit) {
  for (Elements tuple(arity, 0);;) {
    visit(tuple);
    std::size_t place = arity;
    while (place > 0 && ++tuple[place - 1] == size) tuple[--place] = 0;
    if (place == 0) return;
  }
}

}  // namespace munu::test
