#include "runtime/values/checker.hpp"

#include <fmt/format.h>

#include "runtime/base/progress.hpp"
#include "runtime/data/spelling.hpp"
#include "runtime/equations/system/value_text.hpp"

namespace munu::values {
namespace {

// Up to so many keys for each that is in use, trying them all is as quick as finding those that can move.
constexpr std::uint64_t kKeysPerCellToTryAll = 16;
constexpr std::uint64_t kKeysAlwaysTried = 1 << 16;

std::string cell_name(const System& system, const Node& node, Key key) {
  const Term& term = system.terms[node.term];
  std::string name = node.equation != kNone ? spell(system.name_of(system.equations[node.equation]))
                     : node.term < system.own_term_count ? excerpt(system.text(term.span))
                                                         : "the query";
  return system.lattice_at(term.lattice).has_keys() ? name + " at " + key_spelling(system, term.lattice, key)
                                                    : name;
}

}  // namespace

class Checker::NodeChecker final : public NodeCode {
 public:
  NodeChecker(Checker& checker, NodeId its_node)
      : NodeCode(checker.system_, checker.plan_, its_node, checker.tables_), checker_(checker) {}

  void improve(Key key, Value /*value*/) override { revisit(key); }
  void revisit(Key key) override {
    if (table[key] == end) return;
    const bool is_new = tried->set(key, 1) == 0;
    if (is_new) checker_.require_stable(*this, key);
  }

  bool precedes(Value first, Value second) const {
    return end != 0 ? lattice.below(first, second) : lattice.below(second, first);
  }

  Value end = 0;  // towards which it moves
  std::uint64_t changed = 0;
  std::vector<std::pair<NodeChecker*, std::size_t>> scanners;  // in its block, with their parameters
  std::optional<Table> tried;

 private:
  Checker& checker_;
};

Checker::Checker(const System& system, const Plan& plan)
    : system_(system),
      plan_(plan),
      tables_(make_tables(system, plan)),
      states_(plan.blocks.size()),
      flaw_(find_nesting_flaw(system, plan)) {
  for (NodeId node = 0; node < plan.nodes.size(); ++node)
    nodes_.push_back(std::make_unique<NodeChecker>(*this, node));
  for (const auto& checked : nodes_) {
    for (std::size_t at = 0; checked->has_scans() && at < checked->node.operands.size(); ++at) {
      const NodeId operand = checked->node.operands[at];
      if (operand != kNone && plan.nodes[operand].block == checked->node.block)
        nodes_[operand]->scanners.emplace_back(checked.get(), at);
    }
  }
}

Checker::~Checker() = default;

void Checker::reject(const std::string& reason) {
  if (!flaw_) flaw_ = reason;
}

// An operand may be read if it is a literal, or lies in the reader's block or one around it. Any other must
// lie in a block that has been solved since the block around both began.
bool Checker::is_readable(NodeId operand, NodeId reader) const {
  const BlockId home = operand == kNone ? kNone : plan_.nodes[operand].block;
  const BlockId own = plan_.nodes[reader].block;
  if (home == kNone || home == own || plan_.child_towards(home, own) != kNone) return true;
  const BlockId child = plan_.child_towards(own, home);
  if (child != kNone) return is_finished(child) && states_[child].opened > states_[own].opened;
  return is_finished(plan_.child_towards(kNone, home));
}

void Checker::open(BlockId id, bool rises) {
  const Block& block = plan_.blocks[id];
  const bool is_repeated = block.parent == kNone && states_[id].opened != 0;
  if (block.parent != (open_.empty() ? kNone : open_.back()) || is_repeated)
    reject("a fixpoint is sought out of its turn");
  if (block.is_cyclic && rises != block.rises)
    reject(cell_name(system_, plan_.nodes[block.nodes[0]], 0) + " starts from the wrong end");
  open_.push_back(id);
  ++clock_;
  states_[id] = {clock_, 0, rises};
  for (const NodeId node : block.nodes) {
    NodeChecker& checked = *nodes_[node];
    checked.end = rises ? checked.lattice.top() : 0;
    checked.table.reset(rises ? 0 : checked.lattice.top());
    checked.changed = clock_;
  }
  for (const NodeId node : block.nodes) {
    for (std::size_t at = 0; at < plan_.nodes[node].operands.size(); ++at) {
      nodes_[node]->index_set(at, true);
      if (plan_.nodes[node].kind != Node::Kind::kExport && !is_readable(plan_.nodes[node].operands[at], node))
        reject("an operand is read before it is solved");
    }
  }
}

void Checker::step(NodeId node, Key key, Value value) {
  NodeChecker& checked = *nodes_[node];
  if (flaw_) return;
  if (open_.empty() || checked.node.block != open_.back() || key >= checked.table.key_count() ||
      (checked.node.kind == Node::Kind::kExport && !is_readable(checked.node.operands[0], node)))
    return reject("a value changes out of its turn");
  const Value allowed = checked.evaluate(key);
  const Value old = checked.table.set(key, value);
  if (old == value || !checked.precedes(old, value) || !checked.precedes(value, allowed)) {
    return reject(fmt::format("{} goes from {} to {}, but the values before that give {}",
                              cell_name(system_, checked.node, key), checked.lattice.spelling(old),
                              checked.lattice.spelling(value), checked.lattice.spelling(allowed)));
  }
  checked.changed = ++clock_;
  for (const auto& [scanner, parameter] : checked.scanners) scanner->add_member(parameter, key);
}

void Checker::require_stable(NodeChecker& checked, Key key) {
  const Value value = checked.evaluate(key);
  if (value == checked.table[key]) return;
  reject(fmt::format("{} ends at {}, but its operator gives {}", cell_name(system_, checked.node, key),
                     checked.lattice.spelling(checked.table[key]), checked.lattice.spelling(value)));
}

// A step never takes a cell past what its operator gives, so one at the far end cannot move.
void Checker::require_closed(NodeChecker& checked) {
  const bool rises = checked.end != 0;
  const auto start_of = [&](std::size_t at) {
    return checked.is_at_each_key() ? checked.operand(at)->start
           : rises                  ? 0
                                    : nodes_[checked.node.operands[at]]->lattice.top();
  };
  const auto counts = [&](std::size_t at) {
    return checked.is_at_each_key() ? checked.operand(at) != nullptr : checked.varies_with(at);
  };
  Integer in_use = checked.table.size();
  for (std::size_t at = 0; at < checked.node.operands.size(); ++at)
    in_use += counts(at) ? checked.operand(at)->count_to_visit(start_of(at)) : 0;
  const bool is_sparse = checked.table.key_count() > kKeysAlwaysTried + kKeysPerCellToTryAll * in_use &&
                         (checked.is_at_each_key() ? checked.evaluate_unlisted() == checked.table.start
                                                   : checked.has_seeds() && (rises || !checked.has_scans()));
  if (!is_sparse) {
    for (Key key = 0; key < checked.table.key_count() && !flaw_; ++key) {
      check_stop();
      if (checked.table[key] != checked.end) require_stable(checked, key);
    }
    return;
  }
  // A key can move only if it has left its start, is a seed, or reads a cell that has left its start.
  checked.tried.emplace(checked.table.key_count(), 0);
  checked.table.for_each_other_than(checked.table.start, [&](Key key, Value) { checked.revisit(key); });
  if (!checked.is_at_each_key()) checked.seed(rises);
  for (std::size_t at = 0; at < checked.node.operands.size(); ++at) {
    if (!counts(at)) continue;
    // While values rise, the keys that get a share of a cell are enough, and far fewer than all that read it.
    const glue::Spread readers = checked.spread_of(
        at, rises && !checked.is_at_each_key() ? NodeCode::Spreading::kRise : NodeCode::Spreading::kReaders);
    checked.operand(at)->for_each_other_than(start_of(at),
                                             [&](Key key, Value value) { readers(checked, key, value); });
  }
  checked.tried.reset();
}

// An inner block has been solved since anything that it reads of `block` last changed.
void Checker::require_fresh(BlockId block, BlockId inner) {
  bool is_fresh = is_finished(inner) && states_[inner].opened > states_[plan_.blocks[inner].parent].opened;
  for (const NodeId node : plan_.blocks[inner].nodes) {
    for (const NodeId operand : plan_.nodes[node].operands) {
      if (operand != kNone && plan_.nodes[operand].block == block)
        is_fresh = is_fresh && nodes_[operand]->changed < states_[inner].opened;
    }
  }
  if (!is_fresh) reject("an inner fixpoint is not solved again after an outer one has changed");
  for (const BlockId child : plan_.blocks[inner].children) require_fresh(block, child);
}

void Checker::close(BlockId id) {
  if (open_.empty() || open_.back() != id) return reject("a fixpoint ends out of its turn");
  for (const BlockId child : plan_.blocks[id].children) require_fresh(id, child);
  for (const NodeId node : plan_.blocks[id].nodes) {
    if (!flaw_) require_closed(*nodes_[node]);
  }
  open_.pop_back();
  states_[id].closed = ++clock_;
}

std::optional<std::string> Checker::find_flaw(const Tables& answer) {
  for (const BlockId block : plan_.outermost) {
    if (!is_finished(block)) reject("a fixpoint is not solved");
  }
  for (const NodeId goal : plan_.goals) {
    const NodeChecker& checked = *nodes_[goal];
    const Table& claimed = *answer[goal];
    const auto compare = [&](Key key, Value) {
      if (claimed[key] == checked.table[key] || flaw_) return;
      reject(fmt::format("the answer has {} for {}, but the fixpoint has {}",
                         checked.lattice.spelling(claimed[key]), cell_name(system_, checked.node, key),
                         checked.lattice.spelling(checked.table[key])));
    };
    checked.table.for_each_other_than(checked.table.start, compare);
    claimed.for_each_other_than(checked.table.start, compare);
  }
  return flaw_;
}

}  // namespace munu::values
