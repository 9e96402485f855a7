#include "runtime/values/demand.hpp"

#include "runtime/base/progress.hpp"
#include "runtime/equations/evaluation/mishaps.hpp"
#include "runtime/values/agenda.hpp"

namespace munu::values {
namespace {

// A gate takes about as long as fifty cells of a whole solution, so this wastes some tens of milliseconds.
constexpr std::size_t kMostGatesSearched = 100'000;

}  // namespace

Tables find_demand(const System& system, const Plan& plan, NodeId goal, std::span<const Key> keys) {
  Tables demand;
  for (const Node& node : plan.nodes) {
    const Term& term = system.terms[node.term];
    demand.push_back(std::make_shared<Table>(system.key_count(term.lattice), 0));
    if (node.kind != Node::Kind::kApplication) continue;
    const Function& op = system.function_of(term);
    if (!op.scans.empty() || may_lose_keys(system, op) || op.has_settled_parameter()) return {};
  }
  std::vector<Cell> unvisited;
  const auto need = [&](NodeId node, Key key) {
    const bool is_new = demand[node]->set(key, 1) == 0;
    if (is_new) unvisited.push_back({key, node});
  };
  for (const Key key : keys) need(goal, key);
  for (std::size_t gates = 0; !unvisited.empty(); ++gates) {
    check_stop();
    const auto [key, id] = unvisited.back();
    unvisited.pop_back();
    const Node& node = plan.nodes[id];
    if (gates > kMostGatesSearched) return {};
    if (node.kind != Node::Kind::kApplication) {
      for (const NodeId operand : node.operands) need(operand, key);
      continue;
    }
    Application application(system, system.terms[node.term]);
    application.evaluator().budget = kMostGatesSearched;
    try {
      const Circuit circuit = application.circuit(key, Circuit::Purpose::kReads);
      for (const Gate& gate : circuit.gates()) {
        if (gate.is(Operation::kRead)) need(node.operands[static_cast<std::size_t>(gate.value)], gate.key);
      }
      // Only the whole solution shows whether a failure counts.
      if (application.evaluator().failures != 0) return {};
      gates += circuit.gates().size();
    } catch (const InputError&) {
      // It is too large, or undefined for values that the solution may never take.
      return {};
    }
  }
  return demand;
}

}  // namespace munu::values
