#include "runtime/values/worklist.hpp"

#include <fmt/format.h>

#include "runtime/base/progress.hpp"

namespace munu::values {
namespace {

constexpr unsigned kLogBitsOfFlags = 2;
// No cell of a lattice this short changes often enough for an order to pay.
constexpr Integer kTallestUnordered = 4;
// A cell that reads more than this waits until as much other work is done, so a hub costs no more than the
// rest.
constexpr std::uint64_t kCostlyVisit = 256;
// Best-first gives way once cells change twice on average.
constexpr std::uint64_t kSpreadsForFree = 1024;
constexpr std::uint64_t kItemsBetweenReports = 1 << 20;

}  // namespace

Worker::Worker(const System& system, const Plan& plan, NodeId its_node, const Tables& tables,
               Worklist& worklist)
    : Station(system, plan, its_node, tables),
      flags(table.key_count(), kLogBitsOfFlags),
      worklist_(worklist) {}

void Worker::improve(Key key, Value value) {
  if (worklist_.move(*this, key, value)) worklist_.enqueue_change(*owner, key, table[key]);
}

void Worker::revisit(Key key) { worklist_.enqueue_visit(*this, key); }

Worklist::Worklist(const System& system, const Plan& plan, BlockId block, const Tables& tables,
                   const RunOptions& options, Counts& counts)
    : system_(system), plan_(plan), block_(block), witnesses_(options.witnesses), counts_(counts) {
  const Block& own = plan.blocks[block];
  for (const NodeId node : own.nodes) {
    places_.emplace(node, static_cast<NodeId>(workers_.size()));
    workers_.push_back(std::make_unique<Worker>(system, plan, node, tables, *this));
    workers_.back()->place = places_[node];
    key_total_ += workers_.back()->table.key_count();
    if (!options.demand.empty()) workers_.back()->demand = options.demand[node].get();
  }
  const Station::Spreading spreading = own.rises ? Station::Spreading::kRise : Station::Spreading::kFall;
  // Readers come before what they share their table with, as they do in the plan.
  for (const auto& [node, place] : places_) {
    Worker& worker = *workers_[place];
    for (std::uint32_t at = 0; at < worker.node.operands.size(); ++at) {
      if (!is_inside(worker, at)) continue;
      Worker& operand = worker_of(worker.node.operands[at]);
      if (&operand.table == &worker.table && operand.node.equation == kNone && operand.id > node) {
        operand.owner = worker.owner;
      } else {
        operand.readers.push_back({&worker, at, worker.spread_of(at, spreading)});
      }
    }
  }
}

bool Worklist::is_inside(const Worker& worker, std::size_t parameter) const {
  const NodeId operand = worker.node.operands[parameter];
  return operand != kNone && plan_.nodes[operand].block == block_;
}

Worklist::Order Worklist::first_order() const {
  if (!plan_.blocks[block_].is_cyclic) return Order::kNone;
  Order order = Order::kStack;
  for (const auto& worker : workers_) {
    if (worker->lattice.traits().height <= kTallestUnordered) continue;
    if (!worker->lattice.is_chain()) return Order::kStaged;
    order = Order::kBestFirst;
  }
  return order;
}

void Worklist::start(bool rises) {
  rises_ = rises;
  left_start_ = spreads_ = 0;
  if (order_ != Order::kStaged && (order_ = first_order()) == Order::kStaged) go_by_stages();

  for (const auto& worker : workers_) worker->table.reset(rises ? 0 : worker->lattice.top());
  for (const auto& worker : workers_) {
    if (worker->node.kind == Node::Kind::kExport) continue;
    for (std::size_t at = 0; at < worker->node.operands.size(); ++at)
      worker->index_set(at, !is_inside(*worker, at));
    prime(*worker);
  }
  const std::vector<BlockId>& children = plan_.blocks[block_].children;
  stale_children.insert(children.begin(), children.end());
}

void Worklist::visit_all(Worker& worker) {
  for (Key key = 0; key < worker.table.key_count(); ++key, count_item()) visit(worker, key);
}

void Worklist::prime_at_each_key(Worker& worker) {
  if (worker.table.key_count() <= 1 || worker.evaluate_unlisted() != worker.table.start)
    return visit_all(worker);
  for (std::size_t at = 0; at < worker.node.operands.size(); ++at) {
    const Table* const operand = worker.operand(at);
    if (operand != nullptr && !is_inside(worker, at))
      operand->for_each_other_than(operand->start, [&](Key key, Value) { visit(worker, key); });
  }
}

// Seeds take the operands to be at the start, so every cell of theirs that is not counts as a change.
void Worklist::prime(Worker& worker) {
  if (worker.demand != nullptr)
    return worker.demand->for_each_other_than(0, [&](Key key, Value) { visit(worker, key); });
  if (worker.is_at_each_key()) return prime_at_each_key(worker);
  const auto start_of = [&](std::size_t at) {
    return rises_
               ? 0
               : system_.element_of(system_.terms[plan_.nodes[worker.node.operands[at]].term].lattice).top();
  };
  std::vector<std::size_t> outside;
  Integer changes = 0;
  for (std::size_t at = 0; at < worker.node.operands.size(); ++at) {
    if (!worker.varies_with(at) || is_inside(worker, at)) continue;
    outside.push_back(at);
    changes += worker.operand(at)->count_to_visit(start_of(at));
  }
  // A scan does not find what a set lacks, which a falling result would have to hear of.
  if (!worker.has_seeds() || changes >= worker.table.key_count() ||
      (!rises_ && worker.has_scans() && changes > 0))
    return visit_all(worker);
  worker.seed(rises_);
  for (const std::size_t at : outside) {
    const glue::Spread spread =
        worker.spread_of(at, rises_ ? Station::Spreading::kRise : Station::Spreading::kFall);
    worker.operand(at)->for_each_other_than(start_of(at), [&](Key key, Value value) {
      spread(worker, key, value);
      count_item();
    });
  }
}

// Returns whether that changes the cell.
inline bool Worklist::move(Worker& worker, Key key, Value value) {
  if (worker.demand != nullptr && (*worker.demand)[key] == 0) return false;
  const Lattice& lattice = worker.lattice;
  const Value old = worker.table.update(key, [&](Value now) {
    if (lattice.is_chain()) return value = rises_ ? std::max(now, value) : std::min(now, value);
    return value = now == worker.table.start ? value
                   : rises_                  ? lattice.join(now, value)
                                             : lattice.meet(now, value);
  });
  if (old == value) return false;
  ++counts_.changes;
  left_start_ += old == worker.table.start ? 1U : 0U;
  for (Witness* const witness : witnesses_) witness->step(worker.id, key, value);
  return true;
}

inline void Worklist::enqueue_staged(Worker& worker, Key key, Value flag) {
  if ((worker.flags.update(key, [&](Value flags) { return flags | flag; }) & (kToVisit | kToSpread)) == 0)
    staged_.push({key, worker.place}, stage_of(worker, key));
}

inline void Worklist::enqueue_change(Worker& owner, Key key, Value value) {
  if (order_ == Order::kStack) {
    stack_.push_back({key, owner.place});
  } else if (order_ == Order::kStaged) {
    is_visiting_ ? void(has_changed_ = true) : enqueue_staged(owner, key, kToSpread);
  } else if (order_ == Order::kBestFirst) {
    best_first_.push({rises_ ? owner.lattice.top() - value : value, {key, owner.place}});
  }
}

inline void Worklist::enqueue_visit(Worker& worker, Key key) {
  if (order_ == Order::kStaged) return enqueue_staged(worker, key, kToVisit);
  if (order_ == Order::kProbing) {
    if (worker.place_count != 0)
      probed_.targets.push_back(static_cast<Vertex>(key / worker.place_stride % worker.place_count));
    return;
  }
  if (worker.table[key] == (rises_ ? worker.lattice.top() : 0)) return;
  if ((worker.flags.update(key, [](Value flags) { return flags | kToVisit; }) & kToVisit) == 0)
    visits_.push_back({key, worker.place});
}

inline void Worklist::visit(Worker& worker, Key key) {
  if (worker.demand != nullptr && (*worker.demand)[key] == 0) return;
  ++counts_.evaluations;
  const std::uint64_t before = worker.work;
  const Value value = worker.evaluate(key);
  if (worker.work - before > kCostlyVisit && order_ != Order::kNone) {
    worker.flags.update(key, [](Value flags) { return flags | kIsCostly; });
    costly_turn_ = std::max(costly_turn_, items_) + (worker.work - before);
  }
  if (value != worker.table[key]) worker.improve(key, value);
}

inline void Worklist::spread(Worker& owner, Key key) {
  const Value value = owner.table[key];
  for (const Worker::Reader& reader : owner.readers) {
    if (reader.worker->has_scans()) reader.worker->add_member(reader.parameter, key);
    reader.spread(*reader.worker, key, value);
  }
  for (const BlockId child : owner.woken) stale_children.insert(child);
}

inline void Worklist::count_item() {
  check_stop();
  if (++items_ % kItemsBetweenReports == 0)
    report_progress(fmt::format("{} changes, {} evaluations, {} restarts", counts_.changes,
                                counts_.evaluations, counts_.restarts));
}

bool Worklist::take_costly(bool is_idle) {
  if (costly_.empty() || (!is_idle && items_ < costly_turn_)) return false;
  const Cell cell = costly_.front();
  costly_.pop_front();
  Worker& worker = *workers_[cell.node];
  worker.flags.update(cell.key, [](Value flags) { return flags & ~kIsDeferred; });
  visit(worker, cell.key);
  return true;
}

// Clears the flags for what is now to be done, and returns them.
inline Value Worklist::claim(Worker& worker, Key key) {
  const Value flags = worker.flags.update(key, [](Value now) {
    const bool is_deferred = (now & (kToVisit | kIsCostly)) == (kToVisit | kIsCostly);
    return (now & (kIsCostly | kIsDeferred)) | (is_deferred ? kIsDeferred : 0);
  });
  if ((flags & (kToVisit | kIsCostly | kIsDeferred)) == (kToVisit | kIsCostly))
    costly_.push_back({key, worker.place});
  return flags & ((flags & kIsCostly) != 0 ? kToSpread : kToVisit | kToSpread);
}

inline bool Worklist::take_staged() {
  if (staged_.is_between_rounds()) {
    if (items_ >= staging_turn_) find_stages();
    if (!staged_.start_round()) return false;
    sort_round();
  }
  const auto [key, place] = staged_.pop();
  Worker& worker = *workers_[place];
  const Value due = claim(worker, key);
  if ((due & kToSpread) != 0) spread(worker, key);
  if ((due & kToVisit) == 0) return true;
  // What the visit changes spreads at once, so that the rest of the round gains by it.
  is_visiting_ = true;
  visit(worker, key);
  is_visiting_ = false;
  if (std::exchange(has_changed_, false)) spread(*worker.owner, key);
  return true;
}

inline bool Worklist::take_next() {
  if (order_ == Order::kStaged) return take_staged();
  if (!stack_.empty()) {
    const Cell cell = stack_.back();
    stack_.pop_back();
    spread(*workers_[cell.node], cell.key);
  } else if (!visits_.empty()) {
    const Cell cell = visits_.front();
    visits_.pop_front();
    if (claim(*workers_[cell.node], cell.key) != 0) visit(*workers_[cell.node], cell.key);
  } else if (best_first_.empty()) {
    return false;
  } else if (spreads_ > 2 * left_start_ + kSpreadsForFree) {
    go_by_stages();
  } else {
    const auto [rank, cell] = best_first_.pop();
    Worker& owner = *workers_[cell.node];
    if (owner.table[cell.key] != (rises_ ? owner.lattice.top() - rank : rank)) return true;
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
  staging_turn_ = items_ + choose_places();
  for (const auto& [rank, cell] : best_first_.take_all()) {
    Worker& owner = *workers_[cell.node];
    if (owner.table[cell.key] == (rises_ ? owner.lattice.top() - rank : rank))
      enqueue_staged(owner, cell.key, kToSpread);
  }
}

}  // namespace munu::values
