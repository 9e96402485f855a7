#include <gtest/gtest.h>

#include <algorithm>
#include <optional>

#include "runtime/base/diagnostics.hpp"
#include "runtime/engines/explicit/engines.hpp"
#include "runtime/engines/explicit/measures/least_measure.hpp"
#include "runtime/games/checker.hpp"
#include "tests/support/game_families.hpp"
#include "tests/support/random_games.hpp"

namespace munu::test {
namespace {

// Jurdziński's definition, word for word: a top flag and then a counter for each of `counted`.
using PlainMeasure = std::vector<std::uint32_t>;

PlainMeasure plain_progress(const Game& game, const std::vector<Priority>& counted, Priority priority,
                            PlainMeasure value) {
  if (value[0] != 0) return value;
  bool carry = priority % 2 == 1;
  for (std::size_t index = counted.size(); index-- > 0;) {
    std::uint32_t& counter = value[index + 1];
    if (counted[index] < priority) {
      counter = 0;
    } else if (carry) {
      carry = counter == std::count(game.priority.begin(), game.priority.end(), counted[index]);
      counter = carry ? 0 : counter + 1;
    }
  }
  value[0] = carry ? 1 : 0;
  return value;
}

std::vector<PlainMeasure> plain_least_measure(const Game& game, const std::vector<Priority>& counted) {
  const PlainMeasure zero(counted.size() + 1);
  PlainMeasure top = zero;
  top[0] = 1;
  std::vector<PlainMeasure> measure(game.size(), zero);
  for (std::vector<PlainMeasure> before; before != measure;) {
    before = measure;
    for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
      const bool least = game.owner[vertex] == Player::kEven;
      PlainMeasure best = least ? top : zero;
      for (const Vertex successor : game.successors(vertex)) {
        const PlainMeasure offered = plain_progress(game, counted, game.priority[vertex], measure[successor]);
        best = least ? std::min(best, offered) : std::max(best, offered);
      }
      measure[vertex] = best;
    }
  }
  return measure;
}

TEST(Measures, AreTheLeastOnes) {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    const Game game = random_small_game(seed);
    const auto iteration = static_cast<Iteration>(seed % 4);
    const ProgressMeasure measure = least_progress_measure(game, {.iteration = iteration});
    const std::vector<PlainMeasure> expected = plain_least_measure(game, measure.priorities);
    for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
      ASSERT_EQ(measure.is_top(vertex), expected[vertex][0] == 1) << game_text(game);
      if (measure.is_top(vertex)) continue;
      ASSERT_EQ(PlainMeasure(measure.of(vertex).begin(), measure.of(vertex).end()),
                PlainMeasure(expected[vertex].begin() + 1, expected[vertex].end()))
          << game_text(game);
    }
  }
}

TEST(Measures, SpanSeveralWords) {
  for (std::uint64_t seed = 0; seed < 10; ++seed) {
    const Game game =
        random_game(seed, {.vertices = 400, .priorities = 400, .least_degree = 3, .most_degree = 6});
    const Solution solution =
        solve_measures(game, {.want_strategy = true, .iteration = static_cast<Iteration>(seed % 4)});
    EXPECT_EQ(find_flaw(game, solution), std::nullopt) << seed;
  }
}

TEST(Measures, LostVerticesDoNotClimb) {
  constexpr Vertex kSize = 5000;
  Game game;
  for (Vertex vertex = 0; vertex < kSize; ++vertex) {
    const Vertex next[] = {(vertex + 1) % kSize};
    game.add_vertex(Player::kEven, vertex == 0 ? 3 : vertex % 3, next);
  }
  Statistics statistics;
  EXPECT_EQ(solve_measures(game, {.statistics = &statistics}).winner, Array<Player>(kSize, Player::kOdd));
  const auto [name, lifts] = statistics.entries().back();
  EXPECT_EQ(name, "lifts");
  EXPECT_LT(std::get<std::uint64_t>(lifts), 10 * kSize);
}

TEST(Measures, RefuseToOutgrowTheMemoryBudget) {
  const Game game = long_families().front().make(20'000);
  EXPECT_THROW(solve_measures(game, {.memory_bytes = 1 << 20}), LimitError);
}

}  // namespace
}  // namespace munu::test
