// Random monotone operators, and the solutions of systems by nested Kleene iteration on the
// lattice itself. Nothing here knows of bases, moves or games.
#pragma once

#include "tests/support/languages/plain_lattices.hpp"

namespace munu::test {

struct PlainOperator {
  std::size_t arity = 0;
  std::string meaning;  // over x0, x1, ...
  std::function<std::size_t(const Elements&)> apply;
};

PlainOperator random_table(Chance& chance, const PlainLattice& lattice, std::size_t arity);
PlainOperator random_polynomial(Chance& chance, const PlainLattice& lattice, std::size_t arity);
// On a chain. Without `only_monotone`, it may be monotone or not.
PlainOperator random_arithmetic(Chance& chance, std::size_t top, std::size_t arity, bool only_monotone);

// Its operators are f0, f1, ...
std::string language_text(const std::string& lattice, const std::vector<PlainOperator>& operators);

// A value has an element for each key.
struct PlainEquation {
  bool is_greatest = false;
  std::string text;
  std::function<Elements(const std::vector<Elements>&)> apply;
};

// The last equation is outermost. Each starts from the bottom or the top of its lattice.
std::vector<Elements> kleene_solution(const std::vector<PlainEquation>& equations,
                                      const std::vector<Elements>& starts);

}  // namespace munu::test
