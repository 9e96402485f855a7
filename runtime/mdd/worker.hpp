// One thread's share of the operations, on bare node numbers, which are stable while an operation runs.
//
// A diagram operation spends its time waiting for memory: the cache, the operands, the unique table. So the
// recursion runs over batches of sub-problems of one depth rather than over single ones, and each pass
// fetches ahead for the whole batch. A batch that has grown too large is cut up, and the pieces run in
// parallel.
#pragma once

#include <algorithm>
#include <bit>
#include <memory>
#include <span>
#include <vector>

#include "runtime/base/parallel.hpp"
#include "runtime/base/stack.hpp"
#include "runtime/mdd/slot_tree.hpp"
#include "runtime/mdd/tables.hpp"

namespace munu::mdd {

// A sub-problem that is not trivial, and the index at which its result is wanted.
struct Task {
  NodeId first;
  NodeId second;
  NodeId third;
  std::uint32_t out;
};

// The scratch space of one batch. It is kept between batches, so the recursion allocates nothing.
struct Frame {
  struct Repeat {
    std::uint32_t miss;
    std::uint32_t out;
  };
  // Results that are to be merged into the first of them.
  struct Run {
    std::uint32_t first;
    std::uint32_t count;
  };

  Array<Task> misses;
  Array<std::uint64_t> hashes;
  Array<Repeat> repeats;
  Array<NodeId> answers;  // one for each miss
  Array<Node> drafts;     // likewise
  Array<Task> subtasks;
  Array<Task> meets;
  Array<NodeId> results;
  Array<Arc> arcs;  // a value, and the index of its result
  Array<std::uint32_t> arcs_end;
  Array<Run> runs;
};

// The result of a set operation that needs no recursion, or else kMiss.
template <Operation kOperation>
constexpr NodeId trivial_result(NodeId left, NodeId right) {
  const NodeId low = std::min(left, right);
  const NodeId high = std::max(left, right);
  if (low > kFull && low != high) return OperationCache::kMiss;
  if constexpr (kOperation == Operation::kUnite) return low == kFull ? kFull : high;
  if constexpr (kOperation == Operation::kIntersect) return low == kEmpty ? kEmpty : high;
  return right == kEmpty ? left : kEmpty;
}

template <Operation kOperation>
constexpr Task set_task(NodeId left, NodeId right, std::size_t out) {
  const bool swapped = kOperation != Operation::kSubtract && right < left;
  return {swapped ? right : left, swapped ? left : right, kEmpty, static_cast<std::uint32_t>(out)};
}

class alignas(64) Worker {
 public:
  explicit Worker(Tables& tables) : tables_(tables) {}

  NodeRange& range() { return range_; }
  std::uint64_t unreported_steps() const { return steps_; }
  const Node* nodes() const { return tables_.store.nodes(); }
  NodeId make(const Node& node) {
    return node.is_empty() ? kEmpty : tables_.store.intern(node, NodeStore::hash(node), range_);
  }
  Node draft(std::span<const Arc> arcs) {
    return draft_slot(arcs, [this](const Node& node) { return make(node); });
  }

  // set_algebra.cpp
  template <Operation kOperation>
  NodeId combine(NodeId left, NodeId right);
  NodeId unite_all(std::vector<NodeId> sets);
  // Answers frame.meets in frame.results.
  void run_meets(Frame& frame);

  // images.cpp
  template <Operation kOperation>
  NodeId image(NodeId set, NodeId relation, NodeId other_side, Level level);
  // `sets` all start at `level`, and the result is the union of their projections.
  NodeId project(std::span<const NodeId> sets, NodeId mask, Level level);

  // saturation.cpp
  template <Operation kOperation>
  NodeId closure(NodeId set, NodeId relation, NodeId within, Level level);

  // construction.cpp
  NodeId make_set(const Rows& rows);
  NodeId make_relation(std::span<const Touch> touches, const Rows& rows);
  NodeId unite_relations(NodeId left, NodeId right);
  NodeId transpose(NodeId relation);

  // Writes the result of each task to results[task.out].
  template <Operation kOperation>
  void run(std::span<const Task> tasks, NodeId* results, Level level) {
    const std::size_t batch = is_deep() ? kDeepBatch : tables_.settings.batch;
    if (tasks.empty()) return;
    if (tasks.size() <= batch) return run_batch<kOperation>(tasks, results, level);
    const std::size_t pieces = (tasks.size() + batch - 1) / batch;
    spread(pieces, [&](Worker& worker, std::size_t piece) {
      const std::size_t first = tasks.size() * piece / pieces;
      const std::size_t end = tasks.size() * (piece + 1) / pieces;
      worker.run_batch<kOperation>(tasks.subspan(first, end - first), results, level);
    });
  }

  // Merges each run of frame.results into its first member, in rounds that halve the runs.
  template <Operation kOperation>
  void merge_runs(Frame& frame);
  // Interns the drafts of the misses whose answer is still kMiss.
  void intern_drafts(Frame& frame);

  // For the operations that recurse on one problem at a time.
  template <class Compute>
  NodeId memoised(const CacheKey& key, Compute compute) {
    const std::uint64_t hash = key.hash();
    NodeId result = tables_.cache.find(key, hash);
    if (result != OperationCache::kMiss) return result;
    count_steps(1);
    result = compute();
    tables_.cache.store(key, hash, result);
    return result;
  }

  void count_steps(std::size_t count) {
    constexpr std::uint64_t kStepsPerPoll = 1024;
    require_stack_room();
    steps_ += count;
    if (steps_ >= kStepsPerPoll) tables_.poll(std::exchange(steps_, 0));
  }

  class FrameLease {
   public:
    explicit FrameLease(Worker& worker) : worker_(worker) {
      if (worker.depth_ == worker.frames_.size()) worker.frames_.push_back(std::make_unique<Frame>());
      frame_ = worker.frames_[worker.depth_++].get();
    }
    FrameLease(const FrameLease&) = delete;
    FrameLease& operator=(const FrameLease&) = delete;
    ~FrameLease() { --worker_.depth_; }
    Frame& operator*() const { return *frame_; }

   private:
    Worker& worker_;
    Frame* frame_;
  };

 private:
  // Every depth holds a batch, so in diagrams with thousands of levels they have to be small.
  static constexpr std::size_t kShallowDepth = 256;
  static constexpr std::size_t kDeepBatch = 32;
  bool is_deep() const { return depth_ > kShallowDepth; }

  // Defined in batch.hpp, and instantiated by the file that has the operation's `answer_misses`.
  template <Operation kOperation>
  void run_batch(std::span<const Task> tasks, NodeId* results, Level level);
  template <Operation kOperation>
  std::size_t sift(std::span<const Task> tasks, NodeId* results, Frame& frame);
  void spread(std::size_t pieces, Callback<Worker&, std::size_t> work);

  Tables& tables_;
  NodeRange range_;
  std::uint64_t steps_ = 0;
  std::vector<std::unique_ptr<Frame>> frames_;
  std::size_t depth_ = 0;
  // Used within one pass only, so all depths share them.
  Array<std::uint16_t> seen_;
  Array<std::uint64_t> draft_hashes_;
  Array<std::uint32_t> draft_indices_;
};

}  // namespace munu::mdd
