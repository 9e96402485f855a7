// Removes the sum variables that equalities fix.
#include "runtime/logic/networks/network.hpp"

namespace munu::logic {

std::vector<Summand> without_fixed_sums(Specializer& specializer, const Summand& summand) {
  const Selection selection{summand.variables, summand.guard, results_of(summand)};
  std::vector<Summand> summands;
  for (Selection& solved : solve_equalities(specializer.spec(), selection, Inversion::kAll)) {
    const TermId guard = specializer.conjunction({solved.guard});
    if (guard == kFalseTerm) continue;
    Summand& added = summands.emplace_back(summand);
    added.variables = std::move(solved.variables);
    added.guard = guard;
    const std::vector<TermId*> results = results_in(added);
    for (std::size_t index = 0; index < results.size(); ++index)
      *results[index] = specializer.specialize(solved.results[index]);
  }
  return summands;
}

void add_solved(Specializer& specializer, const Edge& edge, std::vector<Edge>& edges) {
  for (Summand& solved : without_fixed_sums(specializer, edge.summand))
    edges.push_back({edge.hops, std::move(solved), edge.terminates});
}

}  // namespace munu::logic
