#include "tests/support/languages/oracle.hpp"

#include <algorithm>
#include <map>

namespace munu::test {
namespace {

struct Arithmetic {
  std::string text;
  std::function<long(const Elements&)> value;
};

long floor_quotient(long dividend, long divisor) {
  return (dividend - (dividend % divisor + divisor) % divisor) / divisor;
}

Arithmetic random_sum(Chance& chance, std::size_t top, std::size_t arity, bool only_monotone, int depth) {
  const long number = static_cast<long>(chance.below(top + 1));
  if (depth == 0) {
    if (chance.below(5) == 0) return {std::to_string(number), [=](const Elements&) { return number; }};
    const std::size_t place = chance.below(arity);
    return {"x" + std::to_string(place), [=](const Elements& x) { return static_cast<long>(x[place]); }};
  }
  const Arithmetic a = random_sum(chance, top, arity, only_monotone, depth - 1);
  const Arithmetic b = random_sum(chance, top, arity, only_monotone,
                                  static_cast<int>(chance.below(static_cast<std::size_t>(depth))));
  const long factor = static_cast<long>(chance.below(3)) + 2;
  const auto infix = [&](const std::string& sign, const std::string& right) {
    return "(" + a.text + sign + right + ")";
  };
  switch (chance.below(only_monotone ? 7 : 10)) {
    case 0: return {infix(" + ", b.text), [=](const Elements& x) { return a.value(x) + b.value(x); }};
    case 1:
      return {infix(" - ", std::to_string(number)), [=](const Elements& x) { return a.value(x) - number; }};
    case 2:
      return {infix(" * ", std::to_string(factor)), [=](const Elements& x) { return a.value(x) * factor; }};
    case 3:
      return {infix(" / ", std::to_string(factor)),
              [=](const Elements& x) { return floor_quotient(a.value(x), factor); }};
    case 4:
      return {"min" + infix(", ", b.text),
              [=](const Elements& x) { return std::min(a.value(x), b.value(x)); }};
    case 5:
      return {infix(" join ", b.text), [=](const Elements& x) { return std::max(a.value(x), b.value(x)); }};
    case 6:
      return {"(if " + a.text + " >= " + std::to_string(number) + " then max(0, " + b.text + ") else 0)",
              [=](const Elements& x) { return a.value(x) >= number ? std::max(0L, b.value(x)) : 0; }};
    case 7: return {infix(" - ", b.text), [=](const Elements& x) { return a.value(x) - b.value(x); }};
    case 8: return {infix(" * ", b.text), [=](const Elements& x) { return a.value(x) * b.value(x); }};
    default:
      return {"(if " + a.text + " != " + b.text + " then " + a.text + " else top)", [=](const Elements& x) {
                return a.value(x) != b.value(x) ? a.value(x) : static_cast<long>(top);
              }};
  }
}

PlainOperator random_bound(Chance& chance, const PlainLattice& lattice, std::size_t arity, std::size_t leaves,
                           std::size_t& next) {
  if (leaves == 1 && chance.below(8) == 0) {
    const std::size_t element = chance.below(lattice.size());
    return {arity, lattice.names[element], [=](const Elements&) { return element; }};
  }
  if (leaves == 1) {
    const std::size_t place = next++ % arity;
    return {arity, "x" + std::to_string(place), [=](const Elements& x) { return x[place]; }};
  }
  const std::size_t left_leaves = 1 + chance.below(leaves - 1);
  const PlainOperator a = random_bound(chance, lattice, arity, left_leaves, next);
  const PlainOperator b = random_bound(chance, lattice, arity, leaves - left_leaves, next);
  const bool is_join = chance.below(3) != 0;
  return {arity, "(" + a.meaning + (is_join ? " join " : " meet ") + b.meaning + ")",
          [=, &lattice](const Elements& x) {
            return is_join ? lattice.join(a.apply(x), b.apply(x)) : lattice.meet(a.apply(x), b.apply(x));
          }};
}

void solve_inner(const std::vector<PlainEquation>& equations, std::size_t count,
                 const std::vector<Elements>& starts, std::vector<Elements>& values) {
  if (count == 0) return;
  values[count - 1] = starts[count - 1];
  for (;;) {
    solve_inner(equations, count - 1, starts, values);
    Elements next = equations[count - 1].apply(values);
    if (next == values[count - 1]) return;
    values[count - 1] = std::move(next);
  }
}

}  // namespace

PlainOperator random_table(Chance& chance, const PlainLattice& lattice, std::size_t arity) {
  std::map<Elements, std::size_t> results;
  std::string cases;
  for_each_tuple(arity, lattice.size(), [&](const Elements& tuple) {
    std::size_t result = chance.below(2 * arity) == 0
                             ? lattice.meet(chance.below(lattice.size()), tuple[chance.below(arity)])
                             : 0;
    if (chance.below(lattice.size() * arity * arity) == 0) result = chance.below(lattice.size());
    for (std::size_t place = 0; place < arity; ++place) {
      for (Elements lower = tuple; lower[place]-- > 0;)
        result = lattice.below[lower[place]][tuple[place]] ? lattice.join(result, results[lower]) : result;
      cases += (place == 0 ? "(" : ", ") + lattice.names[tuple[place]];
    }
    results[tuple] = result;
    cases += ") -> " + lattice.names[result] + "\n";
  });
  return {arity, "table { " + cases + "}", [results](const Elements& tuple) { return results.at(tuple); }};
}

PlainOperator random_polynomial(Chance& chance, const PlainLattice& lattice, std::size_t arity) {
  std::size_t next = 0;
  return random_bound(chance, lattice, arity, arity + chance.below(3), next);
}

PlainOperator random_arithmetic(Chance& chance, std::size_t top, std::size_t arity, bool only_monotone) {
  const Arithmetic sum =
      random_sum(chance, top, arity, only_monotone, 1 + static_cast<int>(chance.below(2 + arity / 2)));
  return {arity, sum.text, [=](const Elements& x) {
            return static_cast<std::size_t>(std::clamp(sum.value(x), 0L, static_cast<long>(top)));
          }};
}

std::string language_text(const std::string& lattice, const std::vector<PlainOperator>& operators) {
  std::string text = "language random\nlattice " + lattice + "\n";
  for (std::size_t op = 0; op < operators.size(); ++op) {
    text += "operator f" + std::to_string(op);
    for (std::size_t place = 0; place < operators[op].arity; ++place)
      text += (place == 0 ? "(x" : ", x") + std::to_string(place);
    text += ")\n  means " + operators[op].meaning + "\n";
  }
  return text;
}

std::vector<Elements> kleene_solution(const std::vector<PlainEquation>& equations,
                                      const std::vector<Elements>& starts) {
  std::vector<Elements> values(equations.size());
  solve_inner(equations, equations.size(), starts, values);
  return values;
}

}  // namespace munu::test
