#include "runtime/engines/colouring/colouring.hpp"

#include <gmock/gmock.h>

#include <set>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/parallel.hpp"
#include "runtime/engines/explicit/engines.hpp"
#include "runtime/games/checker.hpp"
#include "runtime/games/strategy_check.hpp"
#include "tests/engines/colouring/vector_games.hpp"
#include "tests/support/random_games.hpp"

namespace munu::test {
namespace {

constexpr const char* kColourings[] = {"bottom-up", "top-down"};

EngineOptions with_strategy(unsigned threads) {
  set_thread_count(std::min(threads, 2U));
  EngineOptions options;
  options.want_strategy = true;
  options.threads = threads;
  return options;
}

void expect_zielonkas_verdicts(std::uint64_t seeds, Coordinate scale,
                               std::initializer_list<unsigned> thread_counts) {
  std::set<Player> winners;
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    const Player expected =
        solve_zielonka(random_vector_game(seed, Alternating::kNo, scale).plainly_unfolded(), {}).winner[0];
    winners.insert(expected);
    for (const char* name : kColourings) {
      for (const unsigned threads : thread_counts) {
        const VectorGame game = random_vector_game(seed, Alternating::kNo, scale);
        EngineOptions plain;
        plain.threads = threads;
        ASSERT_EQ(decide(find_engine(name), game, plain).winner, expected) << name << ", seed " << seed;
        const Verdict verdict = decide(find_engine(name), game, with_strategy(threads));
        ASSERT_EQ(verdict.winner, expected) << name << ", seed " << seed << ", threads " << threads;
        ASSERT_EQ(find_strategy_flaw(game, expected, *verdict.strategy), std::nullopt)
            << name << ", seed " << seed;
      }
    }
  }
  EXPECT_EQ(winners.size(), 2U);
}

TEST(Colouring, AgreesWithZielonkaOnSmallImplicitGames) { expect_zielonkas_verdicts(400, 24, {1, 2, 5}); }

TEST(Colouring, AgreesWithZielonkaOnLargeImplicitGamesOnThreads) {
  expect_zielonkas_verdicts(12, 6000, {1, 2});
}

void expect_zielonkas_regions(std::uint64_t seeds, Vertex size) {
  for (std::uint64_t seed = 0; seed < seeds; ++seed) {
    const Game game = random_alternation_free_game(seed, size);
    for (const char* name : kColourings) {
      const Solution solution =
          find_engine(name).solve(game, with_strategy(1 + static_cast<unsigned>(seed % 3)));
      ASSERT_TRUE(solution.winner == solve_zielonka(game, {}).winner) << name << ", seed " << seed;
      ASSERT_EQ(find_flaw(game, solution), std::nullopt) << name << ", seed " << seed;
    }
  }
}

TEST(Colouring, SolvesSmallExplicitGames) { expect_zielonkas_regions(500, 30); }

TEST(Colouring, SolvesLargeExplicitGamesOnThreads) { expect_zielonkas_regions(9, 20000); }

TEST(Colouring, TopDownLeavesAComponentOfThePapersGameUnexplored) {
  std::set<std::string> expanded;
  const auto note = [&](const std::string& kind) { expanded.insert(kind); };
  EXPECT_EQ(decide_top_down(paper_game(note), {}).winner, Player::kOdd);
  EXPECT_THAT(expanded, ::testing::UnorderedElementsAre("mu X", "left ||", "nu Y", "<a>X", "mu X'", "<a>X'"));
  EXPECT_EQ(decide_bottom_up(paper_game(note), {}).winner, Player::kOdd);
  EXPECT_TRUE(expanded.contains("nu Y'"));
}

// X(n) moves to X(n + 1) for ever, and at n = 20000 to the kind `exit` as well: 0 is `true`, and 2 loops.
VectorGame endless_game(Priority priority, Coordinate exit) {
  const GameShape shape{
      {{"kind"}, {"n"}},
      {{"true", Player::kOdd, 0, {}}, {"X", Player::kEven, priority, {}}, {"Y", Player::kEven, 0, {}}},
      {{"count", 1, {1, exit}, {1}, {1}}, {"stay", 2, {2}, {}, {}}},
      {1, 0}};
  return {shape, [=](GroupIndex group, const VectorGame::Values& read) -> VectorGame::Values {
            if (group == 1) return {2};
            if (read[0] == 20000) return {1, read[0] + 1, exit, 0};
            return {1, read[0] + 1};
          }};
}

TEST(Colouring, ReachesAGoalInAnEndlessGame) {
  for (const char* name : kColourings) {
    EXPECT_EQ(decide(find_engine(name), endless_game(1, 0), with_strategy(2)).winner, Player::kEven);
  }
}

TEST(Colouring, TopDownFindsALoopInAnEndlessGame) {
  EXPECT_EQ(decide_top_down(endless_game(1, 2), {}).winner, Player::kEven);
  EXPECT_EQ(decide_top_down(endless_game(0, 1), {}).winner, Player::kEven);
}

TEST(Colouring, StopsWhenToldToAndAtItsMemoryBudget) {
  const std::atomic<bool> stop = true;
  EngineOptions stopped;
  stopped.stop = &stop;
  EXPECT_THROW(decide_top_down(endless_game(1, 1), stopped), Cancelled);
  EngineOptions frugal;
  frugal.memory_bytes = 1 << 18;
  EXPECT_THROW(decide_bottom_up(endless_game(1, 1), frugal), LimitError);
}

TEST(Colouring, RefusesAlternationByName) {
  const GameShape shape{{{"kind"}},
                        {{"Outer", Player::kEven, 2, {}}, {"Inner", Player::kEven, 1, {}}},
                        {{"", 0, {1}, {}, {}}, {"", 1, {0, 1}, {}, {}}},
                        {0}};
  const VectorGame game(shape, {});
  for (const char* name : kColourings) {
    EXPECT_THAT(
        [&] { decide(find_engine(name), game, {}); },
        ::testing::ThrowsMessage<InputError>(::testing::HasSubstr("Outer (nu) and Inner (mu) alternate")));
  }
}

TEST(Colouring, TakesAChainOfVeryManyComponents) {
  constexpr Coordinate kKinds = 100000;
  GameShape shape{{{"kind"}}, {}, {}, {0}};
  for (Coordinate kind = 0; kind < kKinds; ++kind) {
    // Staying loses, except at the end, where Odd is to move.
    shape.kinds.push_back({"", kind % 2 == 0 ? Player::kEven : Player::kOdd, (kind + 1) % 2, {}});
    shape.groups.push_back({"", kind, {kind, std::min(kind + 1, kKinds - 1)}, {}, {}});
  }
  const VectorGame game(
      shape, [&](GroupIndex group, const VectorGame::Values&) { return shape.groups[group].target_kinds; });
  for (const char* name : kColourings) EXPECT_EQ(decide(find_engine(name), game, {}).winner, Player::kEven);
}

}  // namespace
}  // namespace munu::test
