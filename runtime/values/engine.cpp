#include "runtime/values/engine.hpp"

#include <algorithm>
#include <set>

#include "runtime/base/stack.hpp"
#include "runtime/equations/system/warnings.hpp"
#include "runtime/values/worklist.hpp"

namespace munu::values {
namespace {

class Solver {
 public:
  Solver(System& system, const Plan& plan, const RunOptions& options)
      : system_(system),
        plan_(plan),
        options_(options),
        tables_(make_tables(system, plan)),
        worklists_(plan.blocks.size()),
        uses_(plan.nodes.size(), 0) {
    for (const NodeId goal : plan.goals) ++uses_[goal];
    for (const Node& node : plan.nodes) {
      for (const NodeId operand : node.operands) {
        if (operand != kNone) ++uses_[operand];
      }
    }
    if (options.witnesses.empty() && options.demand.empty()) share_tables();
  }

  Tables solve() {
    for (const BlockId block : plan_.outermost) {
      prepare(block);
      run_block(block);
      if (options_.demand.empty()) review(block);
      release(block);
    }
    if (Statistics* const statistics = options_.statistics) {
      statistics->set("blocks", std::uint64_t{plan_.blocks.size()});
      statistics->set("cells", cells_);
      statistics->set("changes", counts_.changes);
      statistics->set("evaluations", counts_.evaluations);
      statistics->set("restarts", counts_.restarts);
    }
    return std::move(tables_);
  }

 private:
  // While values rise, the operands of a join write straight into its table. So do those of a meet, while
  // values fall.
  void share_tables() {
    for (NodeId id = 0; id < plan_.nodes.size(); ++id) {
      const Node& node = plan_.nodes[id];
      if (node.block == kNone || node.kind == Node::Kind::kExport) continue;
      const Function::Role gathering =
          plan_.blocks[node.block].rises ? Function::Role::kJoin : Function::Role::kMeet;
      if (node.kind == Node::Kind::kApplication &&
          system_.function_of(system_.terms[node.term]).role != gathering)
        continue;
      for (const NodeId operand : node.operands) {
        const Node& inner = plan_.nodes[operand];
        if (operand > id && uses_[operand] == 1 && inner.block == node.block && inner.equation == kNone)
          tables_[operand] = tables_[id];
      }
    }
  }

  void prepare(BlockId block) {
    require_stack_room();
    worklists_[block] = std::make_unique<Worklist>(system_, plan_, block, tables_, options_, counts_);
    for (const auto& state : worklists_[block]->states()) {
      audit(*state);
      for (const NodeId operand : state->node.operands) {
        const BlockId home = operand == kNone ? kNone : plan_.nodes[operand].block;
        const BlockId child = home == kNone ? kNone : plan_.child_towards(home, block);
        if (child != kNone) worklists_[home]->state_of(operand).woken.push_back(child);
      }
      if (state->node.kind == Node::Kind::kExport)
        exports_[plan_.child_towards(block, plan_.nodes[state->node.operands[0]].block)].push_back(
            state.get());
    }
    for (const BlockId child : plan_.blocks[block].children) prepare(child);
  }

  void audit(NodeState& state) {
    const Term& term = system_.terms[state.node.term];
    if (state.node.kind != Node::Kind::kApplication) return;
    const Function& op = system_.function_of(term);
    if (!op.needs_audit()) return;
    const bool is_first_use = audited_.insert(term.index).second;
    if (is_first_use || op.takes_data()) state.audit();
  }

  // Without a cycle, a node starts from the end at which most of its keys will stay.
  bool rises(BlockId block) const {
    if (plan_.blocks[block].is_cyclic) return plan_.blocks[block].rises;
    NodeState& state = *worklists_[block]->states()[0];
    if (state.table.key_count() <= 1) return true;
    if (state.is_at_each_key()) return state.evaluate_unlisted() != state.lattice.top();
    bool is_any_full = false;
    for (std::size_t at = 0; at < state.node.operands.size(); ++at) {
      if (!state.varies_with(at) || state.operand(at)->key_count() <= 1) continue;
      if (state.operand(at)->start == 0) return true;
      is_any_full = true;
    }
    return !is_any_full;
  }

  void run_block(BlockId block) {
    require_stack_room();
    Worklist& worklist = *worklists_[block];
    const bool its_way = rises(block);
    for (Witness* const witness : options_.witnesses) witness->open(block, its_way);
    worklist.start(its_way);
    worklist.drain();
    while (!worklist.stale_children.empty()) {
      const BlockId child = worklist.stale_children.extract(worklist.stale_children.begin()).value();
      ++counts_.restarts;
      run_block(child);
      for (NodeState* const state : exports_[child]) worklist.prime(*state);
      worklist.drain();
    }
    for (Witness* const witness : options_.witnesses) witness->close(block);
  }

  void review(BlockId block) {
    for (const auto& state : worklists_[block]->states()) state->review(system_);
    for (const BlockId child : plan_.blocks[block].children) review(child);
  }

  void release(BlockId block) {
    for (const auto& state : worklists_[block]->states()) {
      if (state->owner == state.get()) cells_ += state->table.size();
    }
    worklists_[block].reset();
    for (const BlockId child : plan_.blocks[block].children) release(child);
    for (const NodeId node : plan_.blocks[block].nodes) {
      for (const NodeId operand : plan_.nodes[node].operands) {
        if (operand == kNone) continue;
        --uses_[operand];
        if (uses_[operand] == 0 && options_.witnesses.empty()) unused_.push_back(operand);
      }
    }
    if (plan_.blocks[block].parent != kNone) return;
    for (const NodeId node : std::exchange(unused_, {})) tables_[node].reset();
  }

  System& system_;
  const Plan& plan_;
  const RunOptions& options_;
  Tables tables_;
  // Only the outermost block that is being solved has one, and the blocks within it.
  std::vector<std::unique_ptr<Worklist>> worklists_;
  std::map<BlockId, std::vector<NodeState*>> exports_;
  Array<std::uint32_t> uses_;  // by goals, and by nodes that are not solved yet
  std::vector<NodeId> unused_;
  std::set<std::uint32_t> audited_;
  Counts counts_;
  std::uint64_t cells_ = 0;
};

}  // namespace

Tables run(System& system, const Plan& plan, const RunOptions& options) {
  return Solver(system, plan, options).solve();
}

Tables solve_terms(System& system, std::span<const TermId> goals) {
  const Plan plan = make_plan(system, goals);
  index_facts(system, plan);
  const Tables tables = run(system, plan);
  Tables wanted;
  for (const NodeId goal : plan.goals) wanted.push_back(tables[goal]);
  return wanted;
}

void index_facts(System& system, const Plan& plan) {
  std::vector<bool> is_used(system.functions.size(), false);
  std::vector<int> wanted;
  for (const Node& node : plan.nodes) {
    const Term& term = system.terms[node.term];
    if (node.kind != Node::Kind::kApplication || is_used[term.index]) continue;
    is_used[term.index] = true;
    wanted.insert(wanted.end(), system.function_of(term).indexes.begin(),
                  system.function_of(term).indexes.end());
  }
  system.facts.build_indexes(system, std::move(wanted));
  warn_of_merged_facts(system);
}

}  // namespace munu::values
