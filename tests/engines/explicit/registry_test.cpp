// Every selectable engine, in every iteration, against Kleene iteration and the checker.
#include <gtest/gtest.h>

#include <algorithm>

#include "runtime/base/diagnostics.hpp"
#include "runtime/engines/engine.hpp"
#include "runtime/games/checker.hpp"
#include "runtime/games/explicit_as_implicit.hpp"
#include "tests/support/game_families.hpp"
#include "tests/support/kleene.hpp"
#include "tests/support/random_games.hpp"

namespace munu::test {
namespace {

constexpr Iteration kEveryIteration[] = {Iteration::kScc, Iteration::kWorklist, Iteration::kChaotic,
                                         Iteration::kNaive};

class EveryEngine : public ::testing::TestWithParam<std::string_view> {
 protected:
  static const Engine& engine() { return find_engine(GetParam()); }

  static Game game_for(std::uint64_t seed, Vertex most_vertices) {
    const bool alternation_free = engine().needs_alternation_free || seed % 8 == 0;
    return (alternation_free ? random_alternation_free_game : random_small_game)(seed, most_vertices);
  }

  static void expect_solved(const Game& game, const Array<Player>& winners, Iteration iteration) {
    EngineOptions options;
    options.iteration = iteration;
    ASSERT_EQ(engine().solve(game, options).winner, winners) << game_text(game);
    options.want_strategy = true;
    const Solution solution = engine().solve(game, options);
    ASSERT_EQ(solution.winner, winners) << game_text(game);
    ASSERT_EQ(find_flaw(game, solution), std::nullopt) << game_text(game);
    for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
      ASSERT_EQ(solution.strategy[vertex] != kNoVertex, winners[vertex] == game.owner[vertex])
          << game_text(game);
    }
  }
};

TEST_P(EveryEngine, AgreesWithKleeneIteration) {
  for (std::uint64_t seed = 0; seed < 1000 && !HasFailure(); ++seed) {
    const Game game = game_for(seed, seed % 3 == 0 ? 30 : 10);
    const Array<Player> winners = kleene_winners(game);
    for (const Iteration iteration : kEveryIteration) expect_solved(game, winners, iteration);
  }
}

TEST_P(EveryEngine, DecidesTheInitialVertexOfAnImplicitGame) {
  for (std::uint64_t seed = 1000; seed < 1100; ++seed) {
    Game game = game_for(seed, 12);
    // The colourings judge an implicit game by its kinds, so each SCC gets kinds of its own.
    if (engine().needs_alternation_free) game = with_a_priority_for_each_scc(game);
    ASSERT_EQ(decide(engine(), ExplicitAsImplicit(game), {}).winner, kleene_winners(game)[game.initial])
        << game_text(game);
  }
}

TEST_P(EveryEngine, AcceptsTheHighestPriorities) {
  for (std::uint64_t seed = 2000; seed < 2040 && !HasFailure(); ++seed) {
    Game game = game_for(seed, 10);
    for (Priority& priority : game.priority) priority = priority == 0 ? 0 : UINT32_MAX - 9 + priority;
    expect_solved(game, kleene_winners(game), Iteration::kScc);
  }
}

TEST_P(EveryEngine, SolvesOrRefusesGamesWithAlternation) {
  for (const GameFamily& family : exponential_families()) {
    const Game game = shuffled(family.make(2), 1);
    if (!engine().needs_alternation_free) {
      expect_solved(game, kleene_winners(game), Iteration::kScc);
      continue;
    }
    try {
      EXPECT_EQ(engine().solve(game, {}).winner, kleene_winners(game)) << family.name;
    } catch (const Error& refusal) {
      EXPECT_NE(std::string(refusal.what()).find("alternat"), std::string::npos) << refusal.what();
    }
  }
}

std::vector<std::string_view> registered_names() {
  std::vector<std::string_view> names;
  for (const Engine& engine : all_engines()) {
    if (engine.solve != nullptr) names.push_back(engine.name);
  }
  return names;
}

INSTANTIATE_TEST_SUITE_P(Registry, EveryEngine, ::testing::ValuesIn(registered_names()),
                         [](const auto& engine) {
                           std::string name(engine.param);
                           std::replace(name.begin(), name.end(), '-', '_');
                           return name;
                         });

}  // namespace
}  // namespace munu::test
