#include <algorithm>
#include <numeric>

#include "runtime/games/ranking.hpp"
#include "runtime/logic/pbes/normal_form.hpp"

namespace munu::logic {
namespace {

// An equation stands for many positions, so a priority less is worth this many passes over the equations.
constexpr int kThoroughDepth = 8;

void empty_unreachable_equations(NormalForm& form) {
  std::vector<bool> reached(form.equations.size());
  for (const EquationId id : reachable_equations(form)) reached[id] = true;
  for (EquationId id = 0; id < reached.size(); ++id) {
    if (!reached[id]) form.equations[id].branches.clear();
  }
}

std::optional<Player> winner_of_cycles(Sign sign) {
  if (sign == Sign::kNeither) return std::nullopt;
  return sign == Sign::kLeast ? Player::kOdd : Player::kEven;
}

}  // namespace

void assign_priorities(NormalForm& form) {
  empty_unreachable_equations(form);
  std::vector<NormalEquation>& equations = form.equations;
  std::vector<EquationId> innermost_first(equations.size());
  std::iota(innermost_first.begin(), innermost_first.end(), 0);
  const auto nesting_of = [&](EquationId id) {
    return std::pair(equations[id].sign != Sign::kNeither, equations[id].significance);
  };
  std::stable_sort(innermost_first.begin(), innermost_first.end(),
                   [&](EquationId left, EquationId right) { return nesting_of(left) < nesting_of(right); });
  std::vector<Vertex> vertex_of(equations.size());
  for (Vertex vertex = 0; vertex < equations.size(); ++vertex) vertex_of[innermost_first[vertex]] = vertex;
  Digraph uses;
  std::vector<std::optional<Player>> winners;
  for (const EquationId id : innermost_first) {
    for (const Branch& branch : equations[id].branches) uses.targets.push_back(vertex_of[branch.target]);
    uses.end_vertex();
    winners.push_back(winner_of_cycles(equations[id].sign));
  }
  const Array<Priority> priorities =
      rank_equations(std::move(uses), winners, {.thorough_depth = kThoroughDepth});
  for (EquationId id = 0; id < equations.size(); ++id) equations[id].priority = priorities[vertex_of[id]];
}

}  // namespace munu::logic
