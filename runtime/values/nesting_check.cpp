// On every cycle, the outermost block must go the way that the outermost equation does.
#include <algorithm>
#include <numeric>

#include "runtime/base/stack.hpp"
#include "runtime/data/spelling.hpp"
#include "runtime/games/digraph.hpp"
#include "runtime/values/checker.hpp"

namespace munu::values {
namespace {

class NestingCheck {
 public:
  NestingCheck(const System& system, const Plan& plan)
      : system_(system), plan_(plan), depths_(plan.blocks.size(), 0) {
    for (const Node& node : plan.nodes) {
      // An export only passes on what it reads.
      for (const NodeId operand : node.operands) {
        if (operand != kNone)
          graph_.targets.push_back(
              plan.nodes[operand].kind == Node::Kind::kExport ? plan.nodes[operand].operands[0] : operand);
      }
      graph_.end_vertex();
    }
    for (BlockId block = 0; block < plan.blocks.size(); ++block) {
      for (BlockId outer = plan.blocks[block].parent; outer != kNone; outer = plan.blocks[outer].parent)
        ++depths_[block];
    }
  }

  // Every cycle through the outermost equation of a component has that equation's sign, so none of them may
  // reach into a block around its own. The other cycles are those of the rest.
  std::optional<std::string> check(std::span<const NodeId> nodes) {
    require_stack_room();
    const Sccs sccs = graph_.components_within(nodes);
    for (Sccs::Index index = 0; index < sccs.count(); ++index) {
      const std::span<const NodeId> component = sccs.members(index);
      if (!graph_.is_cyclic(component)) continue;
      const auto by_rank = [&](NodeId left, NodeId right) { return rank_of(left) < rank_of(right); };
      const Node& outermost = plan_.nodes[*std::max_element(component.begin(), component.end(), by_rank)];
      const Equation& equation = system_.equations[outermost.equation];
      const Block& block = plan_.blocks[outermost.block];
      std::uint32_t highest_elsewhere = 0;
      bool is_right = block.is_cyclic && block.rises == (equation.sign == Sign::kLeast);
      for (const NodeId node : component) {
        const Node& own = plan_.nodes[node];
        const bool agrees = own.block == outermost.block &&
                            (own.equation == kNone || system_.equations[own.equation].sign == equation.sign);
        is_right =
            is_right && (own.block == outermost.block || depths_[own.block] > depths_[outermost.block]);
        highest_elsewhere = agrees ? highest_elsewhere : std::max({highest_elsewhere, rank_of(node), 1U});
      }
      if (!is_right)
        return "the cycles through " + spell(system_.name_of(equation)) +
               " are not solved as its sign demands";
      if (highest_elsewhere == 0) continue;
      std::vector<NodeId> rest;
      std::copy_if(component.begin(), component.end(), std::back_inserter(rest), [&](NodeId node) {
        return &plan_.nodes[node] != &outermost && rank_of(node) <= highest_elsewhere;
      });
      if (std::optional<std::string> flaw = check(rest)) return flaw;
    }
    return std::nullopt;
  }

 private:
  // 0 for a node that is no equation's.
  std::uint32_t rank_of(NodeId node) const { return plan_.nodes[node].equation + 1; }

  const System& system_;
  const Plan& plan_;
  Digraph graph_;
  std::vector<std::size_t> depths_;
};

}  // namespace

std::optional<std::string> find_nesting_flaw(const System& system, const Plan& plan) {
  std::vector<NodeId> nodes(plan.nodes.size());
  std::iota(nodes.begin(), nodes.end(), NodeId{0});
  return NestingCheck(system, plan).check(nodes);
}

}  // namespace munu::values
