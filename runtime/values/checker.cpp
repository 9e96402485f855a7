#include "runtime/values/checker.hpp"

#include <fmt/format.h>

#include "runtime/base/progress.hpp"
#include "runtime/data/spelling.hpp"
#include "runtime/equations/value_text.hpp"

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

class Checker::Probe final : public Station {
 public:
  Probe(Checker& checker, NodeId its_node)
      : Station(checker.system_, checker.plan_, its_node, checker.tables_), checker_(checker) {}

  void improve(Key key, Value /*value*/) override { revisit(key); }
  void revisit(Key key) override {
    if (table[key] != end && tried->set(key, 1) == 0) checker_.require_stable(*this, key);
  }

  bool precedes(Value first, Value second) const {
    return end != 0 ? lattice.below(first, second) : lattice.below(second, first);
  }

  Value end = 0;  // towards which it moves
  std::uint64_t changed = 0;
  std::vector<std::pair<Probe*, std::size_t>> scanners;  // in its block, with their parameters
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
    probes_.push_back(std::make_unique<Probe>(*this, node));
  for (const auto& probe : probes_) {
    for (std::size_t at = 0; probe->has_scans() && at < probe->node.operands.size(); ++at) {
      const NodeId operand = probe->node.operands[at];
      if (operand != kNone && plan.nodes[operand].block == probe->node.block)
        probes_[operand]->scanners.emplace_back(probe.get(), at);
    }
  }
}

Checker::~Checker() = default;

void Checker::reject(const std::string& reason) {
  if (!flaw_) flaw_ = reason;
}

// It is a literal, or of a block around the reader, or of one that has ended since the block around both
// began.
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
  states_[id] = {++clock_, 0, rises};
  for (const NodeId node : block.nodes) {
    Probe& probe = *probes_[node];
    probe.end = rises ? probe.lattice.top() : 0;
    probe.table.reset(rises ? 0 : probe.lattice.top());
    probe.changed = clock_;
  }
  for (const NodeId node : block.nodes) {
    for (std::size_t at = 0; at < plan_.nodes[node].operands.size(); ++at) {
      probes_[node]->index_set(at, true);
      if (plan_.nodes[node].kind != Node::Kind::kExport && !is_readable(plan_.nodes[node].operands[at], node))
        reject("an operand is read before it is solved");
    }
  }
}

void Checker::step(NodeId node, Key key, Value value) {
  Probe& probe = *probes_[node];
  if (flaw_) return;
  if (open_.empty() || probe.node.block != open_.back() || key >= probe.table.key_count() ||
      (probe.node.kind == Node::Kind::kExport && !is_readable(probe.node.operands[0], node)))
    return reject("a value changes out of its turn");
  const Value allowed = probe.evaluate(key);
  const Value old = probe.table.set(key, value);
  if (old == value || !probe.precedes(old, value) || !probe.precedes(value, allowed)) {
    return reject(fmt::format("{} goes from {} to {}, but the values before that give {}",
                              cell_name(system_, probe.node, key), probe.lattice.spelling(old),
                              probe.lattice.spelling(value), probe.lattice.spelling(allowed)));
  }
  probe.changed = ++clock_;
  for (const auto& [scanner, parameter] : probe.scanners) scanner->add_member(parameter, key);
}

void Checker::require_stable(Probe& probe, Key key) {
  const Value value = probe.evaluate(key);
  if (value == probe.table[key]) return;
  reject(fmt::format("{} ends at {}, but its operator gives {}", cell_name(system_, probe.node, key),
                     probe.lattice.spelling(probe.table[key]), probe.lattice.spelling(value)));
}

// A step never takes a cell past what its operator gives, so one at the far end cannot move.
void Checker::require_closed(Probe& probe) {
  const bool rises = probe.end != 0;
  const auto start_of = [&](std::size_t at) {
    return probe.is_at_each_key() ? probe.operand(at)->start
           : rises                ? 0
                                  : probes_[probe.node.operands[at]]->lattice.top();
  };
  const auto counts = [&](std::size_t at) {
    return probe.is_at_each_key() ? probe.operand(at) != nullptr : probe.varies_with(at);
  };
  Integer in_use = probe.table.size();
  for (std::size_t at = 0; at < probe.node.operands.size(); ++at)
    in_use += counts(at) ? probe.operand(at)->count_to_visit(start_of(at)) : 0;
  const bool is_sparse = probe.table.key_count() > kKeysAlwaysTried + kKeysPerCellToTryAll * in_use &&
                         (probe.is_at_each_key() ? probe.evaluate_unlisted() == probe.table.start
                                                 : probe.has_seeds() && (rises || !probe.has_scans()));
  if (!is_sparse) {
    for (Key key = 0; key < probe.table.key_count() && !flaw_; ++key) {
      check_stop();
      if (probe.table[key] != probe.end) require_stable(probe, key);
    }
    return;
  }
  // Any other key is at its start, is no seed, and gets nothing from the cells that have left theirs.
  probe.tried.emplace(probe.table.key_count(), 0);
  probe.table.for_each_other_than(probe.table.start, [&](Key key, Value) { probe.revisit(key); });
  if (!probe.is_at_each_key()) probe.seed(rises);
  for (std::size_t at = 0; at < probe.node.operands.size(); ++at) {
    if (!counts(at)) continue;
    // To rise, a key needs a share from what it reads, which far fewer have than read it.
    const glue::Spread readers = probe.spread_of(
        at, rises && !probe.is_at_each_key() ? Station::Spreading::kRise : Station::Spreading::kReaders);
    probe.operand(at)->for_each_other_than(start_of(at),
                                           [&](Key key, Value value) { readers(probe, key, value); });
  }
  probe.tried.reset();
}

// An inner block has been solved since anything that it reads of `block` last changed.
void Checker::require_fresh(BlockId block, BlockId inner) {
  bool is_fresh = is_finished(inner) && states_[inner].opened > states_[plan_.blocks[inner].parent].opened;
  for (const NodeId node : plan_.blocks[inner].nodes) {
    for (const NodeId operand : plan_.nodes[node].operands) {
      if (operand != kNone && plan_.nodes[operand].block == block)
        is_fresh = is_fresh && probes_[operand]->changed < states_[inner].opened;
    }
  }
  if (!is_fresh) reject("an inner fixpoint is not solved again after an outer one has changed");
  for (const BlockId child : plan_.blocks[inner].children) require_fresh(block, child);
}

void Checker::close(BlockId id) {
  if (open_.empty() || open_.back() != id) return reject("a fixpoint ends out of its turn");
  for (const BlockId child : plan_.blocks[id].children) require_fresh(id, child);
  for (const NodeId node : plan_.blocks[id].nodes) {
    if (!flaw_) require_closed(*probes_[node]);
  }
  open_.pop_back();
  states_[id].closed = ++clock_;
}

std::optional<std::string> Checker::find_flaw(const Tables& answer) {
  for (const BlockId block : plan_.outermost) {
    if (!is_finished(block)) reject("a fixpoint is not solved");
  }
  for (const NodeId goal : plan_.goals) {
    const Probe& probe = *probes_[goal];
    const Table& claimed = *answer[goal];
    const auto compare = [&](Key key, Value) {
      if (claimed[key] == probe.table[key] || flaw_) return;
      reject(fmt::format("the answer has {} for {}, but the fixpoint has {}",
                         probe.lattice.spelling(claimed[key]), cell_name(system_, probe.node, key),
                         probe.lattice.spelling(probe.table[key])));
    };
    probe.table.for_each_other_than(probe.table.start, compare);
    claimed.for_each_other_than(probe.table.start, compare);
  }
  return flaw_;
}

}  // namespace munu::values
