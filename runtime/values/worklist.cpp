#include "runtime/values/worklist.hpp"

#include <fmt/format.h>

#include "runtime/base/progress.hpp"

namespace munu::values {
namespace {

constexpr unsigned kLogBitsOfFlags = 2;
// No cell of a lattice this short changes often enough for an order to pay.
constexpr Integer kTallestUnordered = 4;
// A cell whose evaluation takes more rounds of loops than this is costly. Its next visit waits until as much
// other work is done, so that a cell with very many inputs is not evaluated once for each of them.
constexpr std::uint64_t kCostlyVisit = 256;
// Best-first gives way to stages once the cells have spread twice on average, and this many times more.
constexpr std::uint64_t kSpreadsForFree = 1024;
constexpr std::uint64_t kItemsBetweenReports = 1 << 20;

}  // namespace

NodeState::NodeState(const System& system, const Plan& plan, NodeId its_node, const Tables& tables,
                     Worklist& worklist)
    : NodeCode(system, plan, its_node, tables),
      flags(table.key_count(), kLogBitsOfFlags),
      worklist_(worklist) {}

void NodeState::improve(Key key, Value value) {
  if (worklist_.move(*this, key, value)) worklist_.enqueue_change(*owner, key, table[key]);
}

void NodeState::revisit(Key key) { worklist_.enqueue_visit(*this, key); }

Worklist::Worklist(const System& system, const Plan& plan, BlockId block, const Tables& tables,
                   const RunOptions& options, Counts& counts)
    : system_(system), plan_(plan), block_(block), witnesses_(options.witnesses), counts_(counts) {
  const Block& own = plan.blocks[block];
  for (const NodeId node : own.nodes) {
    indexes_.emplace(node, static_cast<NodeId>(states_.size()));
    states_.push_back(std::make_unique<NodeState>(system, plan, node, tables, *this));
    states_.back()->index = indexes_[node];
    key_total_ += states_.back()->table.key_count();
    if (!options.demand.empty()) states_.back()->demand = options.demand[node].get();
  }
  const NodeCode::Spreading spreading = own.rises ? NodeCode::Spreading::kRise : NodeCode::Spreading::kFall;
  // A join has a lower id than its operands, so its owner is known before they take it over.
  for (const auto& [node, index] : indexes_) {
    NodeState& state = *states_[index];
    for (std::uint32_t at = 0; at < state.node.operands.size(); ++at) {
      if (!is_inside(state, at)) continue;
      NodeState& operand = state_of(state.node.operands[at]);
      if (&operand.table == &state.table && operand.node.equation == kNone && operand.id > node) {
        operand.owner = state.owner;
      } else {
        operand.readers.push_back({&state, at, state.spread_of(at, spreading)});
      }
    }
  }
}

bool Worklist::is_inside(const NodeState& state, std::size_t parameter) const {
  const NodeId operand = state.node.operands[parameter];
  return operand != kNone && plan_.nodes[operand].block == block_;
}

Worklist::Order Worklist::first_order() const {
  if (!plan_.blocks[block_].is_cyclic) return Order::kNone;
  Order order = Order::kStack;
  for (const auto& state : states_) {
    if (state->lattice.traits().height <= kTallestUnordered) continue;
    if (!state->lattice.is_chain()) return Order::kStaged;
    order = Order::kBestFirst;
  }
  return order;
}

void Worklist::start(bool rises) {
  rises_ = rises;
  left_start_ = 0;
  spreads_ = 0;
  // A block that has turned to stages keeps them when it starts afresh.
  if (order_ != Order::kStaged) {
    order_ = first_order();
    if (order_ == Order::kStaged) go_by_stages();
  }

  for (const auto& state : states_) state->table.reset(rises ? 0 : state->lattice.top());
  for (const auto& state : states_) {
    if (state->node.kind == Node::Kind::kExport) continue;
    for (std::size_t at = 0; at < state->node.operands.size(); ++at)
      state->index_set(at, !is_inside(*state, at));
    prime(*state);
  }
  const std::vector<BlockId>& children = plan_.blocks[block_].children;
  stale_children.insert(children.begin(), children.end());
}

void Worklist::visit_all(NodeState& state) {
  for (Key key = 0; key < state.table.key_count(); ++key) {
    visit(state, key);
    count_item();
  }
}

void Worklist::prime_at_each_key(NodeState& state) {
  if (state.table.key_count() <= 1 || state.evaluate_unlisted() != state.table.start) return visit_all(state);
  for (std::size_t at = 0; at < state.node.operands.size(); ++at) {
    const Table* const operand = state.operand(at);
    if (operand != nullptr && !is_inside(state, at))
      operand->for_each_other_than(operand->start, [&](Key key, Value) { visit(state, key); });
  }
}

// The seed code assumes that operands are at their start value, so each cell that differs is reported as a
// change.
void Worklist::prime(NodeState& state) {
  if (state.demand != nullptr)
    return state.demand->for_each_other_than(0, [&](Key key, Value) { visit(state, key); });
  if (state.is_at_each_key()) return prime_at_each_key(state);
  const auto start_of = [&](std::size_t at) {
    return rises_
               ? 0
               : system_.element_of(system_.terms[plan_.nodes[state.node.operands[at]].term].lattice).top();
  };
  std::vector<std::size_t> outside;
  Integer changes = 0;
  for (std::size_t at = 0; at < state.node.operands.size(); ++at) {
    if (!state.varies_with(at) || is_inside(state, at)) continue;
    outside.push_back(at);
    changes += state.operand(at)->count_to_visit(start_of(at));
  }
  // A scan lists only the members of a set, but a falling result depends on the keys that are none.
  if (!state.has_seeds() || changes >= state.table.key_count() ||
      (!rises_ && state.has_scans() && changes > 0))
    return visit_all(state);
  state.seed(rises_);
  for (const std::size_t at : outside) {
    const glue::Spread spread =
        state.spread_of(at, rises_ ? NodeCode::Spreading::kRise : NodeCode::Spreading::kFall);
    state.operand(at)->for_each_other_than(start_of(at), [&](Key key, Value value) {
      spread(state, key, value);
      count_item();
    });
  }
}

// Returns whether that changes the cell.
inline bool Worklist::move(NodeState& state, Key key, Value value) {
  if (state.demand != nullptr && (*state.demand)[key] == 0) return false;
  const Lattice& lattice = state.lattice;
  Value moved = value;
  const Value old = state.table.update(key, [&](Value now) {
    if (lattice.is_chain()) {
      moved = rises_ ? std::max(now, value) : std::min(now, value);
    } else if (now != state.table.start) {
      moved = rises_ ? lattice.join(now, value) : lattice.meet(now, value);
    }
    return moved;
  });
  if (old == moved) return false;
  ++counts_.changes;
  if (old == state.table.start) ++left_start_;
  for (Witness* const witness : witnesses_) witness->step(state.id, key, moved);
  return true;
}

inline void Worklist::enqueue_staged(NodeState& state, Key key, Value flag) {
  const Value earlier = state.set_flag(key, flag);
  if ((earlier & (kToVisit | kToSpread)) == 0) staged_.push({key, state.index}, stage_of(state, key));
}

inline void Worklist::enqueue_change(NodeState& owner, Key key, Value value) {
  if (order_ == Order::kStack) {
    stack_.push_back({key, owner.index});
  } else if (order_ == Order::kStaged && is_visiting_) {
    has_changed_ = true;
  } else if (order_ == Order::kStaged) {
    enqueue_staged(owner, key, kToSpread);
  } else if (order_ == Order::kBestFirst) {
    best_first_.push({rank_of(owner, value), {key, owner.index}});
  }
}

inline void Worklist::enqueue_visit(NodeState& state, Key key) {
  if (order_ == Order::kStaged) return enqueue_staged(state, key, kToVisit);
  if (order_ == Order::kProbing) {
    if (state.point_count != 0) probed_.targets.push_back(state.point_of(key));
    return;
  }
  if (state.table[key] == (rises_ ? state.lattice.top() : 0)) return;
  const Value earlier = state.set_flag(key, kToVisit);
  if ((earlier & kToVisit) == 0) visits_.push_back({key, state.index});
}

inline void Worklist::visit(NodeState& state, Key key) {
  if (state.demand != nullptr && (*state.demand)[key] == 0) return;
  ++counts_.evaluations;
  const std::uint64_t before = state.work;
  const Value value = state.evaluate(key);
  if (state.work - before > kCostlyVisit && order_ != Order::kNone) {
    state.set_flag(key, kIsCostly);
    costly_turn_ = std::max(costly_turn_, items_) + (state.work - before);
  }
  if (value != state.table[key]) state.improve(key, value);
}

inline void Worklist::spread(NodeState& owner, Key key) {
  const Value value = owner.table[key];
  for (const NodeState::Reader& reader : owner.readers) {
    if (reader.state->has_scans()) reader.state->add_member(reader.parameter, key);
    reader.spread(*reader.state, key, value);
  }
  for (const BlockId child : owner.woken) stale_children.insert(child);
}

inline void Worklist::count_item() {
  check_stop();
  ++items_;
  if (items_ % kItemsBetweenReports == 0)
    report_progress(fmt::format("{} changes, {} evaluations, {} restarts", counts_.changes,
                                counts_.evaluations, counts_.restarts));
}

bool Worklist::take_costly(bool is_idle) {
  if (costly_.empty() || (!is_idle && items_ < costly_turn_)) return false;
  const Cell cell = costly_.front();
  costly_.pop_front();
  NodeState& state = *states_[cell.node];
  state.flags.update(cell.key, [](Value flags) { return flags & ~kIsDeferred; });
  visit(state, cell.key);
  return true;
}

// Clears kToVisit and kToSpread, and returns those of them to act on now. The visit of a costly cell is
// deferred.
inline Value Worklist::claim(NodeState& state, Key key) {
  const Value flags = state.flags.update(key, [](Value now) {
    const bool is_deferred = (now & (kToVisit | kIsCostly)) == (kToVisit | kIsCostly);
    return (now & (kIsCostly | kIsDeferred)) | (is_deferred ? kIsDeferred : 0);
  });
  if ((flags & (kToVisit | kIsCostly | kIsDeferred)) == (kToVisit | kIsCostly))
    costly_.push_back({key, state.index});
  return flags & ((flags & kIsCostly) != 0 ? kToSpread : kToVisit | kToSpread);
}

inline bool Worklist::take_staged() {
  if (staged_.is_between_rounds()) {
    if (items_ >= staging_turn_) find_stages();
    if (!staged_.start_round()) return false;
    sort_round();
  }
  const auto [key, index] = staged_.pop();
  NodeState& state = *states_[index];
  const Value due = claim(state, key);
  if ((due & kToSpread) != 0) spread(state, key);
  if ((due & kToVisit) == 0) return true;
  // What the visit changes spreads at once, so that the rest of the round gains by it.
  is_visiting_ = true;
  visit(state, key);
  is_visiting_ = false;
  if (!has_changed_) return true;
  has_changed_ = false;
  spread(*state.owner, key);
  return true;
}

inline bool Worklist::take_next() {
  if (order_ == Order::kStaged) return take_staged();
  if (!stack_.empty()) {
    const Cell cell = stack_.back();
    stack_.pop_back();
    spread(*states_[cell.node], cell.key);
  } else if (!visits_.empty()) {
    const Cell cell = visits_.front();
    visits_.pop_front();
    if (claim(*states_[cell.node], cell.key) != 0) visit(*states_[cell.node], cell.key);
  } else if (best_first_.empty()) {
    return false;
  } else if (spreads_ > 2 * left_start_ + kSpreadsForFree) {
    go_by_stages();
  } else {
    const auto [rank, cell] = best_first_.pop();
    NodeState& owner = *states_[cell.node];
    if (rank_of(owner, owner.table[cell.key]) != rank) return true;  // it has changed again since
    ++spreads_;
    spread(owner, cell.key);
  }
  return true;
}

void Worklist::drain() {
  while (take_costly(false) || take_next() || take_costly(true)) count_item();
}

void Worklist::go_by_stages() {
  order_ = Order::kStaged;
  choose_points();
  // Finding the stages costs about one item for each point, so it waits until that many are done.
  staging_turn_ = items_ + point_count_;
  for (const auto& [rank, cell] : best_first_.take_all()) {
    NodeState& owner = *states_[cell.node];
    if (rank_of(owner, owner.table[cell.key]) == rank) enqueue_staged(owner, cell.key, kToSpread);
  }
}

}  // namespace munu::values
