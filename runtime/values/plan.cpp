#include "runtime/values/plan.hpp"

#include <algorithm>
#include <map>

#include "runtime/base/stack.hpp"
#include "runtime/games/digraph.hpp"

namespace munu::values {
namespace {

class PlanMaker {
 public:
  explicit PlanMaker(const System& system)
      : system_(system),
        equation_at_(system.terms.size(), kNone),
        node_at_(system.terms.size(), kNone),
        literal_nodes_(system.literals.size(), kNone) {
    for (std::uint32_t equation = 0; equation < system.equations.size(); ++equation)
      equation_at_[system.equations[equation].body] = equation;
  }

  Plan make(std::span<const TermId> goals) {
    for (const TermId goal : goals) plan_.goals.push_back(node_for(goal));
    std::vector<NodeId> members;
    for (NodeId node = 0; node < plan_.nodes.size(); ++node) {
      add_operands(node);
      if (plan_.nodes[node].kind != Node::Kind::kLiteral) members.push_back(node);
    }
    arrange(members, kNone);
    add_exports();
    return std::move(plan_);
  }

 private:
  NodeId add_node(Node::Kind kind, TermId term, std::uint32_t equation) {
    plan_.nodes.push_back({kind, term, equation});
    return static_cast<NodeId>(plan_.nodes.size() - 1);
  }

  NodeId node_for(TermId id) {
    const bool is_application = system_.terms[id].kind == TermKind::kApplication;
    if (!is_application && equation_at_[id] == kNone) return node_behind(id);
    if (node_at_[id] == kNone)
      node_at_[id] =
          add_node(is_application ? Node::Kind::kApplication : Node::Kind::kCopy, id, equation_at_[id]);
    return node_at_[id];
  }

  // Of a term that only names a value.
  NodeId node_behind(TermId id) {
    const Term& term = system_.terms[id];
    if (term.kind == TermKind::kDatum) return kNone;
    if (term.kind != TermKind::kLiteral)
      return node_for(term.kind == TermKind::kVariable ? system_.equations[term.index].body : term.index);
    if (literal_nodes_[term.index] == kNone)
      literal_nodes_[term.index] = add_node(Node::Kind::kLiteral, id, kNone);
    return literal_nodes_[term.index];
  }

  void add_operands(NodeId node) {
    const Node::Kind kind = plan_.nodes[node].kind;
    const TermId id = plan_.nodes[node].term;
    const Term& term = system_.terms[id];
    std::vector<NodeId> operands;
    if (kind == Node::Kind::kCopy) operands.push_back(node_behind(id));
    for (std::size_t at = 0;
         kind == Node::Kind::kApplication && at < system_.function_of(term).parameters.size(); ++at)
      operands.push_back(node_for(system_.operand_of(term, at)));
    std::copy_if(operands.begin(), operands.end(), std::back_inserter(graph_.targets),
                 [](NodeId operand) { return operand != kNone; });
    graph_.end_vertex();
    plan_.nodes[node].operands = std::move(operands);
  }

  BlockId add_block(bool is_cyclic, bool rises, BlockId parent) {
    const auto block = static_cast<BlockId>(plan_.blocks.size());
    plan_.blocks.push_back({is_cyclic, rises, parent});
    (parent == kNone ? plan_.outermost : plan_.blocks[parent].children).push_back(block);
    return block;
  }

  void place(NodeId node, BlockId block) {
    plan_.nodes[node].block = block;
    plan_.blocks[block].nodes.push_back(node);
  }

  // The outermost equation of that sign, counted from 1.
  std::uint32_t outermost_of(std::span<const NodeId> nodes, Sign sign) const {
    std::uint32_t found = 0;
    for (const NodeId node : nodes) {
      const std::uint32_t equation = plan_.nodes[node].equation;
      if (equation != kNone && system_.equations[equation].sign == sign)
        found = std::max(found, equation + 1);
    }
    return found;
  }

  void arrange(std::span<const NodeId> members, BlockId parent) {
    require_stack_room();
    const Sccs sccs = graph_.components_within(members);
    for (Sccs::Index index = 0; index < sccs.count(); ++index) {
      const std::span<const NodeId> component = sccs.members(index);
      if (!graph_.is_cyclic(component)) {
        place(component[0], parent != kNone ? parent : add_block(false, true, kNone));
        continue;
      }
      const std::uint32_t least = outermost_of(component, Sign::kLeast);
      const std::uint32_t greatest = outermost_of(component, Sign::kGreatest);
      const bool rises = least > greatest;
      const BlockId block =
          parent != kNone && plan_.blocks[parent].rises == rises ? parent : add_block(true, rises, parent);
      const std::uint32_t opposite = std::min(least, greatest);
      std::vector<NodeId> inner;
      for (const NodeId node : component) {
        const std::uint32_t equation = plan_.nodes[node].equation;
        if (opposite == 0 || (equation != kNone && equation >= opposite)) {
          place(node, block);
        } else {
          inner.push_back(node);
        }
      }
      if (!inner.empty()) arrange(inner, block);
    }
  }

  // Only its own block and those inside it read a node while its cycle is being solved.
  void add_exports() {
    std::map<std::pair<BlockId, NodeId>, NodeId> exports;
    const auto count = static_cast<NodeId>(plan_.nodes.size());
    for (NodeId reader = 0; reader < count; ++reader) {
      for (std::size_t at = 0; at < plan_.nodes[reader].operands.size(); ++at) {
        const NodeId read = plan_.nodes[reader].operands[at];
        const BlockId home = read == kNone ? kNone : plan_.nodes[read].block;
        if (home == kNone || plan_.blocks[home].parent == kNone) continue;
        BlockId common = plan_.nodes[reader].block;
        while (common != kNone && common != home && plan_.child_towards(common, home) == kNone)
          common = plan_.blocks[common].parent;
        if (common == kNone || common == home) continue;
        const auto [known, is_new] =
            exports.try_emplace({common, read}, static_cast<NodeId>(plan_.nodes.size()));
        if (is_new) {
          place(add_node(Node::Kind::kExport, plan_.nodes[read].term, kNone), common);
          plan_.nodes.back().operands = {read};
        }
        plan_.nodes[reader].operands[at] = known->second;
      }
    }
  }

  const System& system_;
  Array<std::uint32_t> equation_at_;  // by term
  Array<NodeId> node_at_;
  Array<NodeId> literal_nodes_;
  Digraph graph_;
  Plan plan_;
};

}  // namespace

BlockId Plan::child_towards(BlockId ancestor, BlockId block) const {
  while (block != kNone && blocks[block].parent != ancestor) block = blocks[block].parent;
  return block;
}

Plan make_plan(const System& system, std::span<const TermId> goals) { return PlanMaker(system).make(goals); }

}  // namespace munu::values
