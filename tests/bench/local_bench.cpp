// Unfolding and colouring, without a front end: the dining philosophers under [true*]<true>true, and under
// [true*]<true* . eat(0)>true.
#include <benchmark/benchmark.h>

#include <algorithm>
#include <map>

#include "runtime/base/parallel.hpp"
#include "runtime/engines/colouring/colouring.hpp"
#include "runtime/games/unfold.hpp"

namespace munu {
namespace {

class PhilosophersGame : public ImplicitGame {
 public:
  PhilosophersGame(std::int64_t count, bool can_eat) {
    const auto philosophers = static_cast<SlotIndex>(count);
    shape_.slots = {{"kind", 3}};
    shape_.kinds = {
        {"always", Player::kOdd, 2, {}}, {"possibly", Player::kEven, 1, {}}, {"true", Player::kOdd, 0, {}}};
    shape_.initial = {kAlways};
    add_group(kAlways, kPossibly, {});
    for (SlotIndex index = 0; index < philosophers; ++index) {
      shape_.slots.insert(shape_.slots.end(), {{"fork", 2}, {"phase", 4}});
      shape_.initial.insert(shape_.initial.end(), {1, 0});
      const SlotIndex phase = 2 * index + 2;
      const auto [first, second] = std::minmax({2 * index + 1, 2 * ((index + 1) % philosophers) + 1});
      const std::vector<Changes> summands = {{{phase, {0, 1}}},
                                             {{phase, {1, 2}}, {first, {1, 0}}},
                                             {{phase, {2, 3}}, {second, {1, 0}}},
                                             {{phase, {3, 0}}, {first, {0, 1}}, {second, {0, 1}}}};
      for (const Changes& summand : summands) {
        add_group(kAlways, kAlways, summand);
        add_group(kPossibly, !can_eat || (index == 0 && &summand == &summands[2]) ? kTrue : kPossibly,
                  summand);
      }
    }
  }

  const GameShape& shape() const override { return shape_; }
  std::string describe(PositionView /*position*/) const override { return {}; }
  void append_moves(GroupIndex group, std::span<const Coordinate> read,
                    std::vector<Coordinate>& moves) const override {
    const auto holds = [](Coordinate coordinate, const auto& change) {
      return coordinate == change.second.first;
    };
    if (!std::equal(read.begin(), read.end(), changes_[group].begin(), holds)) return;
    moves.push_back(shape_.groups[group].target_kinds[0]);
    for (const auto& change : changes_[group]) moves.push_back(change.second.second);
  }

 private:
  // For each slot, the coordinate that it needs and the one that it gets.
  using Changes = std::map<SlotIndex, std::pair<Coordinate, Coordinate>>;
  static constexpr Coordinate kAlways = 0;
  static constexpr Coordinate kPossibly = 1;
  static constexpr Coordinate kTrue = 2;

  void add_group(Coordinate kind, Coordinate target, const Changes& changes) {
    std::vector<SlotIndex> slots;
    for (const auto& change : changes) slots.push_back(change.first);
    shape_.kinds[kind].groups.push_back(static_cast<GroupIndex>(shape_.groups.size()));
    shape_.groups.push_back({"", kind, {target}, slots, slots});
    changes_.push_back(changes);
  }

  GameShape shape_;
  std::vector<Changes> changes_;
};

void unfold_philosophers(benchmark::State& state) {
  const PhilosophersGame game(state.range(0), false);
  std::size_t edges = 0;
  while (state.KeepRunning()) edges += unfold(game)->game.edge_count();
  state.SetItemsProcessed(static_cast<std::int64_t>(edges));
}
BENCHMARK(unfold_philosophers)->Arg(3)->Arg(10)->Unit(benchmark::kMillisecond);

void colour_philosophers(benchmark::State& state) {
  const PhilosophersGame game(state.range(0), state.range(1) != 0);
  EngineOptions options;
  options.threads = static_cast<unsigned>(state.range(3));
  set_thread_count(options.threads);
  const auto engine = state.range(2) != 0 ? decide_top_down : decide_bottom_up;
  while (state.KeepRunning()) {
    if (engine(game, options).winner != Player::kEven) state.SkipWithError("wrong verdict");
  }
}
BENCHMARK(colour_philosophers)
    ->ArgNames({"philosophers", "can_eat", "top_down", "threads"})
    ->ArgsProduct({{3, 10, 12}, {0, 1}, {0, 1}, {1, 2}})
    ->Unit(benchmark::kMillisecond)
    ->UseRealTime();

}  // namespace
}  // namespace munu
