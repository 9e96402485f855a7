// Who gets the turns of a race, and that what the contenders pool is right.
#include "runtime/engines/explicit/race.hpp"

#include <gtest/gtest.h>

#include "runtime/games/checker.hpp"
#include "tests/support/random_games.hpp"

namespace munu::test {
namespace {

class Idler : public Algorithm {
 public:
  explicit Idler(Arena& arena) : effort_(arena.effort()) {}
  void run(Effort::Steps deadline) override { effort_.spend(deadline - std::min(deadline, effort_.spent())); }

 private:
  Effort& effort_;
};

std::unique_ptr<Algorithm> start_idling(Arena& arena) { return std::make_unique<Idler>(arena); }

// Settles a game that Even wins with loops, at a steady price for each vertex.
class Plodder : public Algorithm {
 public:
  static constexpr Effort::Steps kStepsPerVertex = 400;

  explicit Plodder(Arena& arena) : arena_(arena) {}
  void run(Effort::Steps deadline) override {
    arena_.open_region(Player::kEven);
    for (; arena_.live_count() != 0 && arena_.effort().spent() < deadline; ++next_) {
      arena_.take(next_, next_);
      arena_.effort().spend(kStepsPerVertex);
    }
    arena_.attract();
    arena_.settle();
  }

 private:
  Arena& arena_;
  Vertex next_ = 0;
};

TEST(Race, GivesTheLeadToWhoeverIsSettling) {
  constexpr Vertex kSize = 2000;
  Game ring;  // Odd may stay or go on, and loses either way
  for (Vertex vertex = 0; vertex < kSize; ++vertex) {
    const Vertex successors[] = {vertex, (vertex + 1) % kSize};
    ring.add_vertex(Player::kOdd, 0, successors);
  }
  const EngineOptions options;
  Effort effort(options);
  Arena arena(ring, effort);
  Plodder plodder(arena);
  const Entrant rivals[] = {{start_idling, 16}};
  race(
      arena, [&] { return arena.is_solved(); }, plodder, 16, rivals);
  // As a follower it would have a seventeenth of the steps.
  EXPECT_LT(effort.spent(), 2 * kSize * Plodder::kStepsPerVertex);
}

// The tiny games of the other tests end before the race, so here every game goes straight to it.
template <Start kResident>
void race_at_once(Arena& arena) {
  const auto resident = kResident(arena);
  const Entrant rivals[] = {{start_idling, 1},
                            {start_strategy_improvement, 8},
                            {start_promotion, 8},
                            {[](Arena& own) { return start_zielonka(own, race_at_once<kResident>); }, 32}};
  race(
      arena, [&] { return arena.is_solved(); }, *resident, 16, rivals);
}

TEST(Race, PoolsPartialSolutionsIntoARightOne) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const auto size = static_cast<Vertex>(50 + 5 * seed);
    const Game game = random_game(seed, {size, seed % 2 == 0 ? size : 20, 2, 2, seed % 3 == 0 ? 0U : 30U});
    for (const Solver solve : {race_at_once<start_tangle_learning>, race_at_once<start_promotion>})
      ASSERT_EQ(find_flaw(game, solve_in_arena(game, {.want_strategy = true}, solve)), std::nullopt) << seed;
  }
}

}  // namespace
}  // namespace munu::test
