#include "runtime/games/checker.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "runtime/engines/explicit/engines.hpp"
#include "tests/support/game_families.hpp"
#include "tests/support/kleene.hpp"
#include "tests/support/random_games.hpp"

namespace munu::test {
namespace {

// The winners are right, and each player still wins the region when tied to the strategy.
bool is_right_by_kleene(const Game& game, const Solution& solution) {
  if (solution.winner != kleene_winners(game)) return false;
  Game tied;
  for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
    auto moves = game.successors(vertex);
    if (game.owner[vertex] == solution.winner[vertex]) {
      if (std::find(moves.begin(), moves.end(), solution.strategy[vertex]) == moves.end()) return false;
      moves = {&solution.strategy[vertex], 1};
      if (solution.winner[moves[0]] != solution.winner[vertex]) return false;
    }
    tied.add_vertex(game.owner[vertex], game.priority[vertex], moves);
  }
  return kleene_winners(tied) == solution.winner;
}

template <class Check>
void for_solved_games(const Check& check) {
  for (std::uint64_t seed = 0; seed < 200 && !::testing::Test::HasFailure(); ++seed) {
    const Game game = random_small_game(seed);
    SCOPED_TRACE(game_text(game));
    check(game, solve_auto(game, {.want_strategy = true}));
  }
}

TEST(Checker, RejectsEveryFlippedWinner) {
  for_solved_games([](const Game& game, const Solution& right) {
    for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
      Solution wrong = right;
      wrong.winner[vertex] = opponent(right.winner[vertex]);
      wrong.strategy[vertex] = kNoVertex;
      EXPECT_NE(find_flaw(game, wrong), std::nullopt) << vertex;
      for (const Vertex move : game.successors(vertex)) {
        wrong.strategy[vertex] = move;
        EXPECT_NE(find_flaw(game, wrong), std::nullopt) << vertex;
      }
    }
  });
}

TEST(Checker, RejectsJustTheRedirectedEdgesThatLose) {
  int accepted = 0;
  int losing_cycles = 0;
  for_solved_games([&](const Game& game, const Solution& right) {
    for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
      for (Vertex move = 0; move <= game.size() && right.strategy[vertex] != kNoVertex; ++move) {
        Solution changed = right;
        changed.strategy[vertex] = move;
        const auto flaw = find_flaw(game, changed);
        EXPECT_EQ(!flaw, is_right_by_kleene(game, changed)) << vertex << " to " << move;
        accepted += !flaw && move != right.strategy[vertex] ? 1 : 0;
        losing_cycles += flaw && flaw->find("cycle") != std::string::npos ? 1 : 0;
      }
    }
  });
  EXPECT_GT(accepted, 50);
  EXPECT_GT(losing_cycles, 50);
}

TEST(Checker, RejectsMissingVerticesAndMoves) {
  for_solved_games([](const Game& game, const Solution& right) {
    Solution shorter = right;
    shorter.winner.pop_back();
    EXPECT_NE(find_flaw(game, shorter), std::nullopt);
    for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
      Solution changed = right;
      changed.strategy[vertex] = kNoVertex;
      EXPECT_EQ(find_flaw(game, changed).has_value(), right.strategy[vertex] != kNoVertex);
    }
  });
}

// Odd moves everywhere, so the claim that Even wins everything rests on the cycles alone.
TEST(Checker, FindsEveryOddCycle) {
  int valid = 0;
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    Game game = random_game(
        seed, {.vertices = 14, .priorities = 12, .most_degree = 2, .reach = static_cast<Vertex>(seed % 4)});
    game.owner.assign(game.size(), Player::kOdd);
    for (Vertex vertex = 0; vertex < game.size(); vertex += 2) game.priority[vertex] &= ~1U;
    const Solution claim{Array<Player>(game.size(), Player::kEven), Array<Vertex>(game.size(), kNoVertex)};
    const bool is_right = solve_zielonka(game, {}).winner == claim.winner;
    ASSERT_EQ(!find_flaw(game, claim), is_right) << game_text(game);
    valid += is_right ? 1 : 0;
  }
  EXPECT_GT(valid, 150);
  EXPECT_LT(valid, 1350);
}

TEST(Checker, NamesTheCulpritAmongManyPriorities) {
  Game game = long_families()[1].make(100'000);
  const Solution solution = solve_auto(game, {.want_strategy = true});
  ASSERT_EQ(find_flaw(game, solution), std::nullopt);
  game.priority[70'001] += 4;
  EXPECT_EQ(find_flaw(game, solution, [](Vertex vertex) { return "#" + std::to_string(vertex); }),
            "even's region has a cycle whose highest priority, at vertex #70001, is odd");
}

}  // namespace
}  // namespace munu::test
