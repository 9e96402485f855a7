#include "runtime/engines/colouring/plan.hpp"

#include <fmt/format.h>

#include <utility>

#include "runtime/base/diagnostics.hpp"

namespace munu::colouring {
namespace {

std::string fixpoint_name(const Kind& kind) {
  return fmt::format("{} ({})", kind.name, favoured_by(kind.priority) == Player::kEven ? "nu" : "mu");
}

void mark_trunk(const Game& graph, Plan& plan) {
  const Components::Index root = plan.kinds[graph.initial].component;
  std::vector<Vertex> outside;
  for (Vertex kind = 0; kind < graph.size(); ++kind) {
    Plan::KindFacts& facts = plan.kinds[kind];
    facts.is_trunk = facts.component == root && facts.owner != plan.components.winner[root];
    if (!facts.is_trunk) outside.push_back(kind);
  }
  while (!outside.empty()) {
    const Vertex kind = outside.back();
    outside.pop_back();
    for (const Vertex successor : graph.successors(kind)) {
      if (std::exchange(plan.kinds[successor].is_trunk, false)) outside.push_back(successor);
    }
  }
}

void mark_leaves(const Game& graph, Plan& plan) {
  for (Vertex kind = 0; kind < graph.size(); ++kind)
    plan.kinds[kind].is_leaf = !plan.kinds[kind].is_sink && graph.successors(kind).empty();
  // Many moves may lead to one position of any other, and each would decide it again.
  for (const Group& group : plan.game.shape().groups) {
    for (const Coordinate target : group.target_kinds) plan.kinds[target].is_leaf &= group.writes.empty();
  }
}

}  // namespace

Plan::Plan(const ImplicitGame& its_game, Order its_order, bool wants_depths)
    : game(its_game),
      order(its_order),
      keeps_depths(wants_depths),
      root_owner(game.shape().kinds[game.shape().initial[0]].owner) {
  const GameShape& shape = game.shape();
  const Game graph = kind_graph(shape);
  const CycleWinners cycles = find_cycle_winners(graph);
  if (const auto& alternation = cycles.alternation) {
    throw AlternationError(engine_name(order), fixpoint_name(shape.kinds[alternation->outer]) + " and " +
                                                   fixpoint_name(shape.kinds[alternation->inner]));
  }
  components =
      order == Order::kTopDown ? split_into_components(graph, cycles) : split_into_levels(graph, cycles);
  kinds.reserve(shape.kinds.size());
  for (const Kind& kind : shape.kinds) {
    kinds.push_back({components.component[kinds.size()], kind.owner, kind.groups.empty(), false});
  }
  if (order == Order::kTopDown && !keeps_depths) mark_trunk(graph, *this);
  if (!keeps_depths && shape.slots.size() > 1) mark_leaves(graph, *this);
}

const char* engine_name(Order order) { return order == Order::kTopDown ? "top-down" : "bottom-up"; }

}  // namespace munu::colouring
