// The cells of a block that wait for something, in the order that suits their lattice.
//
// A short lattice leaves little to gain by order, so a stack serves. On a chain the best value goes first,
// which settles each cell at once where values only get worse along the way, as distances do. Where that
// fails, and on any other lattice, cells go by stages: a loop settles before what follows it is looked at.
#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include "runtime/base/array.hpp"
#include "runtime/values/plan.hpp"

namespace munu::values {

struct Cell {
  Key key;
  NodeId node;
};

// First in, first out within a stage, in rounds.
class StagedQueue {
 public:
  explicit StagedQueue(std::uint32_t stages = 1)
      : heads_(stages, kNone), is_occupied_((stages + 63) / 64, 0) {}

  void push(Cell cell, std::uint32_t stage) {
    if (stage == current_) {
      next_round_.push_back(cell);
    } else {
      link(cell, stage);
    }
  }
  bool is_between_rounds() const { return next_ == round_.size(); }
  // False if no cell waits.
  bool start_round();
  std::span<Cell> round() { return round_; }
  std::uint32_t stage() const { return current_; }
  Cell pop() { return round_[next_++]; }

 private:
  struct Link {
    Key key;
    NodeId node;
    std::uint32_t next;
  };
  void link(Cell cell, std::uint32_t stage);

  std::vector<Cell> round_;
  std::size_t next_ = 0;
  std::vector<Cell> next_round_;
  std::uint32_t current_ = 0;
  std::uint32_t earliest_ = kNone;  // no stage before it has links
  Array<std::uint32_t> heads_;
  Array<std::uint64_t> is_occupied_;
  Array<Link> links_;
  std::uint32_t free_ = kNone;
};

// The least rank first.
class BestFirstQueue {
 public:
  struct Entry {
    Value rank;
    Cell cell;
  };

  bool empty() const { return entries_.empty(); }
  void push(Entry entry) {
    entries_.push_back(entry);
    std::push_heap(entries_.begin(), entries_.end(), IsLater());
  }
  Entry pop() {
    std::pop_heap(entries_.begin(), entries_.end(), IsLater());
    const Entry entry = entries_.back();
    entries_.pop_back();
    return entry;
  }
  std::vector<Entry> take_all() { return std::exchange(entries_, {}); }

 private:
  struct IsLater {
    bool operator()(const Entry& left, const Entry& right) const { return left.rank > right.rank; }
  };
  std::vector<Entry> entries_;
};

}  // namespace munu::values
