// How a worklist that goes by stages finds them. The members of one sort count as points, as those of a
// program do, and one key at each point stands for the others there.
#include "runtime/values/worklist.hpp"

namespace munu::values {
namespace {

// Past this many readers a point, nearly everything reads everything, and no order helps.
constexpr std::size_t kMostReadersPerPoint = 32;
// A round with a cell for every so many keys is put in the order of the keys, which is that of memory.
constexpr Key kKeysPerCellToSort = 64;
constexpr std::size_t kShortestSortedRound = 1024;

}  // namespace

// The points are the members of the largest sort in any key.
void Worklist::choose_points() {
  const auto sorts_of = [&](const NodeState& state) -> const std::vector<int>& {
    return system_.lattice_at(system_.terms[state.node.term].lattice).key_sorts;
  };
  int largest = -1;
  for (const auto& state : states_) {
    for (const int sort : sorts_of(*state)) {
      if (largest < 0 || system_.sort_at(sort).size() > system_.sort_at(largest).size()) largest = sort;
    }
  }
  for (const auto& state : states_) {
    Key stride = 1;
    for (auto sort = sorts_of(*state).rbegin(); sort != sorts_of(*state).rend(); ++sort) {
      if (*sort == largest && state->table.key_count() != 0) {
        state->point_stride = stride;
        state->point_count = system_.sort_at(largest).size();
      }
      stride *= system_.sort_at(*sort).size();
    }
  }
  point_count_ = largest < 0 ? 0 : system_.sort_at(largest).size();
}

void Worklist::find_stages() {
  staging_turn_ = UINT64_MAX;
  order_ = Order::kProbing;
  const std::size_t most_edges =
      std::min<std::size_t>(kMostReadersPerPoint * (point_count_ + std::size_t{1024}), INT32_MAX);
  for (Member point = 0; point < point_count_ && probed_.targets.size() <= most_edges; ++point) {
    for (const auto& state : states_) {
      for (const NodeState::Reader& reader : state->readers) {
        if (state->point_count != 0)
          reader.state->spread_of(reader.parameter, NodeCode::Spreading::kReaders)(
              *reader.state, point * state->point_stride, 0);
      }
    }
    probed_.targets.erase(
        std::remove(probed_.targets.begin() + probed_.first_edge.back(), probed_.targets.end(), point),
        probed_.targets.end());
    probed_.end_vertex();
  }
  order_ = Order::kStaged;
  Digraph readers = std::exchange(probed_, {});
  if (readers.size() < point_count_ || point_count_ == 0) return;
  stages_ = values::find_stages(readers);
  StagedQueue earlier = std::exchange(staged_, StagedQueue(stages_.count));
  if (!earlier.start_round()) return;
  for (const Cell cell : earlier.round()) staged_.push(cell, stage_of(*states_[cell.node], cell.key));
}

void Worklist::sort_round() {
  const std::span<Cell> round = staged_.round();
  if (round.size() < kShortestSortedRound || round.size() * kKeysPerCellToSort < key_total_) return;
  Cell* next = round.data();
  for (const auto& state : states_) {
    state->flags.for_each_other_than(0, [&](Key key, Value flags) {
      if ((flags & (kToVisit | kToSpread)) != 0 && stage_of(*state, key) == staged_.stage())
        *next++ = {key, state->index};
    });
  }
  MUNU_ASSERT(next == round.data() + round.size());
}

}  // namespace munu::values
