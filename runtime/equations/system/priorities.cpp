#include "runtime/equations/system/priorities.hpp"

#include "runtime/games/ranking.hpp"

namespace munu {

Digraph equation_graph(const System& system) {
  Digraph graph;
  for (const Equation& equation : system.equations) {
    for (TermId term = equation.first_term; term <= equation.body; ++term) {
      if (system.terms[term].kind == TermKind::kVariable) graph.targets.push_back(system.terms[term].index);
    }
    graph.end_vertex();
  }
  return graph;
}

Array<Priority> equation_priorities(const System& system, Ranking ranking) {
  Array<Priority> by_place;
  std::vector<std::optional<Player>> winners;
  for (const Equation& equation : system.equations) {
    const Player winner = equation.sign == Sign::kLeast ? Player::kOdd : Player::kEven;
    by_place.push_back(raised_for(by_place.empty() ? 0 : by_place.back(), winner));
    winners.emplace_back(winner);
  }
  if (ranking == Ranking::kByPlace || by_place.front() == by_place.back()) return by_place;
  return rank_equations(equation_graph(system), winners, {.is_layered = ranking == Ranking::kLayered});
}

}  // namespace munu
