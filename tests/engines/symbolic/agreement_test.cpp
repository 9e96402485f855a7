// The engine against the Kleene oracle, and its strategies against the checker.
#include <gtest/gtest.h>

#include "runtime/base/parallel.hpp"
#include "runtime/engines/explicit/engines.hpp"
#include "runtime/engines/symbolic/symbolic.hpp"
#include "runtime/games/checker.hpp"
#include "runtime/games/unfold.hpp"
#include "tests/engines/symbolic/models.hpp"
#include "tests/support/kleene.hpp"
#include "tests/support/random_games.hpp"

namespace munu::test {
namespace {

// The winner must still win with no moves but the strategy's, and her proof must hold.
void expect_winning_strategy(const ImplicitGame& game, Player winner, EngineOptions options) {
  options.want_strategy = true;
  const Verdict verdict = decide_symbolic(game, options);
  ASSERT_EQ(verdict.winner, winner);
  EXPECT_EQ(verdict.check_by_sets(), std::nullopt);
  EXPECT_EQ(oracle_winner(unfold(game, {.strategy = verdict.strategy.get(), .player = winner})->game),
            winner);
}

TEST(Agreement, OnSmallExplicitGames) {
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    const Game game = random_small_game(seed, 14);
    ASSERT_EQ(solve_symbolic(game, {}).winner, kleene_winners(game)) << game_text(game);
    ASSERT_EQ(find_flaw(game, solve_symbolic(game, {.want_strategy = true})), std::nullopt)
        << game_text(game);
  }
}

TEST(Agreement, OnExplicitGamesOfSeveralDigitsOnTwoThreads) {
  set_thread_count(2);
  for (std::uint32_t seed = 0; seed < 6; ++seed) {
    const Game game = random_game(seed, {1500, 2 + seed, seed % 2, 3, seed % 3 * 10});
    const Solution solution = solve_symbolic(game, {.want_strategy = true, .threads = 2});
    EXPECT_EQ(find_flaw(game, solution), std::nullopt) << seed;
    EXPECT_EQ(solve_symbolic(game, {.threads = 2}).winner, solve_auto(game, {}).winner) << seed;
  }
}

TEST(Agreement, OnRandomImplicitGamesUnderEveryExplorationAndOrder) {
  const std::vector<std::string> orders = {"auto", "given", "sloan", "cuthill-mckee", "force"};
  for (std::uint64_t seed = 0; seed < 1000 && !HasFailure(); ++seed) {
    SCOPED_TRACE(seed);
    const CodedGame game = random_coded_game(seed);
    const Player winner = oracle_winner(unfold(game)->game);
    for (const Exploration method : kAllExplorations) {
      const EngineOptions options{.exploration = method, .order = orders[seed % orders.size()]};
      EXPECT_EQ(decide_symbolic(game, options).winner, winner);
      if (static_cast<std::uint64_t>(method) == seed % 4) expect_winning_strategy(game, winner, options);
    }
  }
}

// No method of running ahead may invent a position, or go beyond one that is pruned.
TEST(Agreement, OnTheNumberOfPositionsUnderEveryExploration) {
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    const CodedGame game = random_coded_game(seed);
    const Statistics::Value plain = figure(game, "vertices", {.exploration = Exploration::kBreadthFirst});
    for (const Exploration method : kAllExplorations)
      ASSERT_EQ(figure(game, "vertices", {.exploration = method}), plain) << seed;
  }
}

TEST(Agreement, OnConnectThree) {
  expect_winning_strategy(connect_game(3, 3, 3), Player::kOdd, {});
  expect_winning_strategy(connect_game(3, 4, 3), Player::kOdd, {});
  expect_winning_strategy(connect_game(4, 3, 3), Player::kEven, {});
  EXPECT_EQ(decide_symbolic(connect_game(4, 4, 3), {}).winner, Player::kEven);
}

TEST(Agreement, OnConnectFourOnTwoThreads) {
  set_thread_count(2);
  EXPECT_EQ(decide_symbolic(connect_game(4, 4, 4), {.threads = 2}).winner, Player::kOdd);
}

TEST(Agreement, OnPhilosophers) {
  expect_winning_strategy(starvation_game(4), Player::kEven, {});
  EXPECT_EQ(decide_symbolic(starvation_game(100), {}).winner, Player::kEven);
}

TEST(Agreement, OnAStrategyOfManyRules) {
  Game chain;
  constexpr Vertex kLength = 700;
  for (Vertex vertex = 0; vertex < kLength; ++vertex)
    chain.add_vertex(Player::kEven, 1, std::vector{vertex / 2, vertex + 1});
  chain.add_vertex(Player::kOdd, 0, {});
  const Solution solution = solve_symbolic(chain, {.want_strategy = true});
  EXPECT_EQ(solution.winner[0], Player::kEven);
  EXPECT_EQ(find_flaw(chain, solution), std::nullopt);
}

}  // namespace
}  // namespace munu::test
