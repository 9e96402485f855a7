// The explicit algorithms on games too large for Kleene iteration. The checker judges, and work is counted.
#include "runtime/engines/explicit/algorithms.hpp"

#include <gtest/gtest.h>

#include "runtime/base/parallel.hpp"
#include "runtime/engines/explicit/engines.hpp"
#include "runtime/games/checker.hpp"
#include "tests/support/game_families.hpp"
#include "tests/support/random_games.hpp"

namespace munu::test {
namespace {

using GameSolver = Solution (*)(const Game&, const EngineOptions&);

// Checks the solution too.
double passes_to_solve(const Game& game, GameSolver solve) {
  Statistics statistics;
  const Solution solution = solve(game, {.want_strategy = true, .statistics = &statistics});
  EXPECT_EQ(find_flaw(game, solution), std::nullopt);
  return static_cast<double>(std::get<std::uint64_t>(statistics.entries().front().second)) /
         static_cast<double>(game.size() + game.edge_count());
}

std::unique_ptr<Algorithm> start_plain_zielonka(Arena& arena) {
  return start_zielonka(arena, [](Arena& part) { start_plain_zielonka(part)->run(Effort::kNoDeadline); });
}

template <Start start>
Solution solve_in_short_turns(const Game& game, const EngineOptions& options) {
  return solve_in_arena(game, options, [](Arena& arena) {
    const auto algorithm = start(arena);
    for (Effort::Steps turn = 1; !arena.is_solved(); turn += 20)
      algorithm->run(arena.effort().spent() + turn);
  });
}

constexpr GameSolver kExplicitEngines[] = {solve_auto,      solve_zielonka,    solve_tangles,
                                           solve_promotion, solve_improvement, solve_measures};

TEST(Algorithms, SolveGamesWithManyPriorities) {
  for (std::uint64_t seed = 0; seed < 900 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const auto size = static_cast<Vertex>(20 + 4 * (seed % 151));
    const Game game =
        random_game(seed, {size, seed % 2 == 0 ? size : 12, static_cast<std::uint32_t>(1 + seed % 5 / 2 % 2),
                           2, seed % 3 == 0 ? 12U : 0U});
    for (const GameSolver solve :
         {solve_auto, solve_zielonka, solve_tangles, solve_promotion, solve_improvement,
          solve_in_short_turns<start_tangle_learning>, solve_in_short_turns<start_promotion>,
          solve_in_short_turns<start_strategy_improvement>}) {
      passes_to_solve(game, solve);
    }
    if (size < 200) passes_to_solve(game, solve_in_short_turns<start_plain_zielonka>);
  }
}

// Rewiring a few edges keeps most of a family's difficulty, and gives the race many different games.
TEST(Algorithms, SolveMutantsOfHardGames) {
  for (const GameFamily& family : exponential_families()) {
    for (std::uint64_t seed = 0; seed < 140 && !HasFailure(); ++seed) {
      SCOPED_TRACE(std::string(family.name) + " " + std::to_string(seed));
      Game game = shuffled(family.make(static_cast<Vertex>(3 + seed % 7)), seed);
      for (std::size_t edge = 0; edge < seed % 4; ++edge) game.targets[3 * edge] = game.targets[3 * edge + 7];
      for (const GameSolver solve : {solve_auto, solve_tangles, solve_promotion, solve_improvement})
        passes_to_solve(game, solve);
    }
  }
}

TEST(Algorithms, StayPolynomialOnTheHardFamilies) {
  constexpr Vertex kScale = 30;
  for (const GameFamily& family : exponential_families()) {
    for (const Game& game : {family.make(kScale), shuffled(family.make(kScale), 7)}) {
      EXPECT_LT(passes_to_solve(game, solve_auto), 2 * kScale * kScale) << family.name;
      EXPECT_LT(passes_to_solve(game, solve_tangles), kScale * kScale) << family.name;
    }
  }
}

TEST(Algorithms, StayLinearOnLongGames) {
  for (const GameFamily& family : long_families()) {
    const Game game = family.make(20'000);
    for (const GameSolver solve : {solve_auto, solve_zielonka, solve_tangles}) {
      if (solve != solve_auto && family.name == "wide_jurdzinski") continue;  // a pass for each dominion
      if (solve == solve_tangles &&
          (family.name == "hidden_buchi_chain" || family.name == "alternating_path"))
        continue;
      EXPECT_LT(passes_to_solve(game, solve), 150) << family.name;
    }
  }
}

TEST(Algorithms, PeelSmallDominionsInLinearTimeHoweverTheyAreNumbered) {
  for (const GameFamily& family : long_families()) {
    if (family.name != "wide_jurdzinski" && family.name != "alternating_path") continue;
    const Game game = shuffled(family.make(20'000), 5);
    EXPECT_LT(passes_to_solve(game, solve_promotion), 30) << family.name;
    EXPECT_LT(passes_to_solve(game, solve_auto), 60) << family.name;
  }
}

// Thousands of Zielonka's calls each lose a few vertices there.
TEST(Algorithms, NeedFewPassesWhereThePlayersTakeTurns) {
  for (std::uint64_t seed = 0; seed < 3; ++seed) {
    Game game = random_game(seed, {50'000, 50'000, 2, 2});
    for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
      game.owner[vertex] = favoured_by(vertex);
      for (EdgeIndex edge = game.first_edge[vertex]; edge < game.first_edge[vertex + 1]; ++edge)
        game.targets[edge] = game.targets[edge] / 2 * 2 + 1 - vertex % 2;
    }
    EXPECT_LT(passes_to_solve(game, solve_zielonka), 60) << seed;
    EXPECT_LT(passes_to_solve(game, solve_auto), 200) << seed;
  }
}

TEST(Algorithms, HaveNoHeavyTailOnSparseRandomGames) {
  for (std::uint64_t seed = 0; seed < 10; ++seed)
    EXPECT_LT(passes_to_solve(random_game(seed, {20'000, 20'000, 2, 2}), solve_auto), 500) << seed;
}

TEST(Algorithms, NeedNoCallStack) {
  for (const GameFamily& family : long_families()) {
    if (family.name != "ring_of_priorities" && family.name != "star") continue;
    EXPECT_LT(passes_to_solve(family.make(300'000), solve_auto), 10) << family.name;
  }
}

TEST(Algorithms, StopWhenTold) {
  const std::atomic<bool> stop = true;
  for (const GameSolver solve : kExplicitEngines) {
    EXPECT_THROW(solve(random_game(1, {}), {.stop = &stop}), Cancelled);
  }
}

TEST(Algorithms, SolveTheEmptyGame) {
  for (const GameSolver solve : kExplicitEngines) {
    EXPECT_TRUE(solve(Game(), {.want_strategy = true}).winner.empty());
  }
}

TEST(Algorithms, GiveOneSolutionWhateverTheThreads) {
  const unsigned before = thread_count();
  for (const Game& game : {random_game(3, {300'000, 8, 2, 5}), random_game(1, {20'000, 20'000, 2, 2}),
                           exponential_families().front().make(45)}) {
    set_thread_count(1);
    const Solution alone = solve_auto(game, {.want_strategy = true});
    EXPECT_EQ(find_flaw(game, alone), std::nullopt);
    set_thread_count(3);
    const Solution together = solve_auto(game, {.want_strategy = true});
    EXPECT_TRUE(together.winner == alone.winner && together.strategy == alone.strategy);
    EXPECT_TRUE(solve_auto(game, {}).winner == alone.winner);
  }
  set_thread_count(before);
}

}  // namespace
}  // namespace munu::test
