#include "runtime/equations/system/strata.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "runtime/data/spelling.hpp"
#include "runtime/equations/system/priorities.hpp"

namespace munu {
namespace {

// Such as `a -> b -> a`, by a shortest way.
std::string cycle_through(const System& system, const Digraph& graph, Vertex user, Vertex used) {
  constexpr std::size_t kMostNames = 20;
  Array<Vertex> previous(system.equations.size(), kNoVertex);
  std::vector<Vertex> queue = {used};
  previous[used] = user;
  for (std::size_t next = 0; previous[user] == kNoVertex; ++next) {
    for (const Vertex further : graph.successors(queue[next])) {
      if (previous[further] != kNoVertex) continue;
      previous[further] = queue[next];
      queue.push_back(further);
    }
  }
  std::vector<Vertex> path = {user};
  while (path.size() == 1 || path.back() != user) path.push_back(previous[path.back()]);
  std::reverse(path.begin(), path.end());
  std::string text;
  for (std::size_t at = 0; at < path.size(); ++at) {
    if (at < kMostNames || at + 1 == path.size())
      text += (at == 0 ? "" : " -> ") + spell(system.name_of(system.equations[path[at]]));
    if (at == kMostNames && at + 1 < path.size()) text += " -> ...";
  }
  return text;
}

}  // namespace

std::vector<TermId> settled_arguments(const System& system) {
  std::vector<TermId> found;
  const auto has_one = [](const Function& op) { return op.has_settled_parameter(); };
  if (std::none_of(system.functions.begin(), system.functions.end(), has_one)) return found;
  for (const Term& term : system.terms) {
    for (std::size_t at = 0;
         term.kind == TermKind::kApplication && at < system.function_of(term).parameters.size(); ++at) {
      if (system.function_of(term).parameters[at].is_settled) found.push_back(system.operand_of(term, at));
    }
  }
  return found;
}

void require_settled_arguments(const System& system) {
  const std::vector<TermId> arguments = settled_arguments(system);
  if (arguments.empty()) return;
  std::vector<bool> is_settled(system.terms.size(), false);
  for (const TermId argument : arguments) is_settled[argument] = true;
  const Digraph graph = equation_graph(system);
  const Sccs sccs = graph.components();
  for (Vertex equation = 0; equation < system.equations.size(); ++equation) {
    for (TermId id = system.equations[equation].body + 1; id-- > system.equations[equation].first_term;) {
      const Term& term = system.terms[id];
      if (!is_settled[id]) continue;
      for (std::size_t at = 0;
           term.kind == TermKind::kApplication && at < system.function_of(term).parameters.size(); ++at)
        is_settled[system.operand_of(term, at)] = true;
      if (term.kind != TermKind::kVariable || sccs.component[term.index] != sccs.component[equation])
        continue;
      system.refuse(
          term,
          fmt::format("this argument must be settled first, but it depends on the equation that uses it: {}",
                      cycle_through(system, graph, equation, term.index)));
    }
  }
}

}  // namespace munu
