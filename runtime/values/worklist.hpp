// One block on its way to a fixpoint, given the values of its children.
#pragma once

#include <deque>
#include <set>

#include "runtime/values/agenda.hpp"
#include "runtime/values/engine.hpp"
#include "runtime/values/staging.hpp"

namespace munu::values {

struct Counts {
  std::uint64_t changes = 0;
  std::uint64_t evaluations = 0;
  std::uint64_t restarts = 0;
};

class Worklist;

// A node, as the engine works on it.
class NodeState final : public NodeCode {
 public:
  struct Reader {
    NodeState* state;
    std::uint32_t parameter;
    glue::Spread spread;
  };

  NodeState(const System& system, const Plan& plan, NodeId node, const Tables& tables, Worklist& worklist);

  void improve(Key key, Value value) override;
  void revisit(Key key) override;

  // Returns the flags that it had.
  Value set_flag(Key key, Value flag) {
    return flags.update(key, [flag](Value earlier) { return earlier | flag; });
  }
  Member point_of(Key key) const {
    return static_cast<Member>(table.key_count() == point_count ? key : key / point_stride % point_count);
  }

  NodeId index = 0;             // in the worklist
  NodeState* owner = this;      // of the table, which a join shares with its operands
  std::vector<Reader> readers;  // in the block
  std::vector<BlockId> woken;   // the children that read it
  const Table* demand = nullptr;
  Table flags;
  // These locate the member of a key that gives its stage. The count is 0 where keys have no such member.
  Key point_stride = 0;
  Member point_count = 0;

 private:
  Worklist& worklist_;
};

class Worklist {
 public:
  Worklist(const System& system, const Plan& plan, BlockId block, const Tables& tables,
           const RunOptions& options, Counts& counts);

  const std::vector<std::unique_ptr<NodeState>>& states() const { return states_; }
  NodeState& state_of(NodeId node) const { return *states_[indexes_.at(node)]; }
  // Sets every node to its start, and finds what moves first.
  void start(bool rises);
  // Takes in all that the operands outside the block hold.
  void prime(NodeState& state);
  void drain();

  std::set<BlockId> stale_children;

 private:
  friend class NodeState;
  // While it is kProbing, a revisit only records an edge between points.
  enum class Order : std::uint8_t { kNone, kStack, kBestFirst, kStaged, kProbing };
  // The flags of a cell.
  static constexpr Value kToVisit = 1;
  static constexpr Value kToSpread = 2;  // in stages only
  static constexpr Value kIsCostly = 4;
  static constexpr Value kIsDeferred = 8;  // it waits among the costly ones

  bool is_inside(const NodeState& state, std::size_t parameter) const;
  void visit_all(NodeState& state);
  void prime_at_each_key(NodeState& state);
  Order first_order() const;

  bool move(NodeState& state, Key key, Value value);
  void enqueue_change(NodeState& owner, Key key, Value value);
  void enqueue_visit(NodeState& state, Key key);
  void enqueue_staged(NodeState& state, Key key, Value flag);
  void visit(NodeState& state, Key key);
  void spread(NodeState& owner, Key key);
  Value claim(NodeState& state, Key key);
  bool take_next();
  bool take_staged();
  bool take_costly(bool is_idle);
  void count_item();
  // For best-first: lower is better.
  Value rank_of(const NodeState& owner, Value value) const {
    return rises_ ? owner.lattice.top() - value : value;
  }

  void go_by_stages();

  // In worklist_order.cpp.
  void choose_points();
  void find_stages();
  void sort_round();
  std::uint32_t stage_of(const NodeState& state, Key key) const {
    if (state.point_count == 0 || stages_.count == 0) return 0;
    return stages_.of_point[state.point_of(key)];
  }

  const System& system_;
  const Plan& plan_;
  BlockId block_;
  const std::vector<Witness*>& witnesses_;
  Counts& counts_;
  std::vector<std::unique_ptr<NodeState>> states_;
  std::map<NodeId, NodeId> indexes_;  // by node of the plan; a Cell in a queue holds the index
  bool rises_ = true;
  Order order_ = Order::kNone;
  bool is_visiting_ = false;  // a change then waits in has_changed_, and not in the queue
  bool has_changed_ = false;

  Array<Cell> stack_;
  BestFirstQueue best_first_;
  std::deque<Cell> visits_;
  StagedQueue staged_;
  std::deque<Cell> costly_;
  std::uint64_t items_ = 0;        // of work: spreads and visits
  std::uint64_t costly_turn_ = 0;  // the count of items at which the next costly one is due
  std::uint64_t left_start_ = 0;   // cells that have left their start value since start()
  std::uint64_t spreads_ = 0;

  Member point_count_ = 0;
  Integer key_total_ = 0;
  std::uint64_t staging_turn_ = UINT64_MAX;
  Stages stages_;
  Digraph probed_;
};

}  // namespace munu::values
