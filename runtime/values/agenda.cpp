#include "runtime/values/agenda.hpp"

#include <bit>

namespace munu::values {

void StagedQueue::link(Cell cell, std::uint32_t stage) {
  if (free_ == kNone) {
    if (links_.size() == kNone) throw LimitError("fewer than 2^32 cells wait at a time");
    free_ = static_cast<std::uint32_t>(links_.size());
    links_.push_back({0, 0, kNone});
  }
  const std::uint32_t place = free_;
  free_ = links_[place].next;
  links_[place] = {cell.key, cell.node, heads_[stage]};
  heads_[stage] = place;
  is_occupied_[stage / 64] |= std::uint64_t{1} << (stage % 64);
  earliest_ = std::min(earliest_, stage);
}

bool StagedQueue::start_round() {
  round_.clear();
  next_ = 0;
  if (!next_round_.empty() && earliest_ >= current_) {
    round_.swap(next_round_);
    return true;
  }
  for (const Cell cell : next_round_) link(cell, current_);
  next_round_.clear();
  std::size_t word = earliest_ / 64;
  while (word < is_occupied_.size() && is_occupied_[word] == 0) ++word;
  if (word >= is_occupied_.size()) {
    earliest_ = kNone;
    return false;
  }
  current_ = static_cast<std::uint32_t>(word * 64) +
             static_cast<std::uint32_t>(std::countr_zero(is_occupied_[word]));
  earliest_ = current_;
  is_occupied_[word] &= is_occupied_[word] - 1;
  while (heads_[current_] != kNone) {
    const std::uint32_t place = heads_[current_];
    round_.push_back({links_[place].key, links_[place].node});
    heads_[current_] = links_[place].next;
    links_[place].next = free_;
    free_ = place;
  }
  return true;
}

}  // namespace munu::values
