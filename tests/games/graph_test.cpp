#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>

#include "runtime/games/predecessors.hpp"
#include "runtime/games/priorities.hpp"
#include "runtime/games/scc.hpp"
#include "tests/support/game_families.hpp"
#include "tests/support/kleene.hpp"
#include "tests/support/random_games.hpp"

namespace munu::test {
namespace {

std::vector<std::vector<bool>> transitive_closure(const Game& game) {
  std::vector<std::vector<bool>> reaches(game.size(), std::vector<bool>(game.size()));
  for (Vertex from = 0; from < game.size(); ++from) {
    reaches[from][from] = true;
    for (const Vertex to : game.successors(from)) reaches[from][to] = true;
  }
  for (Vertex via = 0; via < game.size(); ++via) {
    for (auto& row : reaches) {
      for (Vertex to = 0; to < game.size() && row[via]; ++to) row[to] = row[to] || reaches[via][to];
    }
  }
  return reaches;
}

TEST(Sccs, AreTheClassesOfMutualReachBottomFirst) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Game game = random_small_game(seed, 20);
    const Sccs sccs = find_sccs(game);
    const auto reaches = transitive_closure(game);
    for (Vertex one = 0; one < game.size(); ++one) {
      const auto members = sccs.members(sccs.component[one]);
      ASSERT_TRUE(std::binary_search(members.begin(), members.end(), one));
      for (Vertex other = 0; other < game.size(); ++other) {
        ASSERT_EQ(sccs.component[one] == sccs.component[other], reaches[one][other] && reaches[other][one]);
        ASSERT_TRUE(!reaches[one][other] || sccs.component[one] >= sccs.component[other]);
      }
    }
  }
}

TEST(Sccs, FindARingOfAMillion) { EXPECT_EQ(find_sccs(long_families().front().make(1'000'000)).count(), 1); }

TEST(Predecessors, AreTheEdgesReversedOnAnyThreads) {
  for (const Vertex size : {1U, 50U, 65'537U, 131'072U}) {
    const Game game = random_game(size, {.vertices = size, .least_degree = 0});
    std::vector<std::vector<Vertex>> expected(size);
    for (Vertex source = 0; source < size; ++source) {
      for (const Vertex target : game.successors(source)) expected[target].push_back(source);
    }
    const Predecessors predecessors(game);
    for (Vertex vertex = 0; vertex < size; ++vertex) {
      const auto found = predecessors.of(vertex);
      ASSERT_EQ(std::vector<Vertex>(found.begin(), found.end()), expected[vertex]);
    }
  }
}

TEST(Priorities, SortStablyHighestFirst) {
  for (const Priority priorities : {1U, 3U, 5000U, UINT32_MAX}) {
    const Game game = random_game(1, {.vertices = 3000, .priorities = priorities});
    Array<Vertex> sorted(game.size());
    std::iota(sorted.begin(), sorted.end(), 0);
    Array<Vertex> expected = sorted;
    std::stable_sort(expected.begin(), expected.end(),
                     [&](Vertex one, Vertex other) { return game.priority[one] > game.priority[other]; });
    sort_by_priority(game, sorted);
    EXPECT_EQ(sorted, expected);
  }
}

TEST(Priorities, CompressWithoutChangingTheWinners) {
  EXPECT_EQ(compressed_priorities(Array<std::uint64_t>{9, 3, 1ULL << 63, 4, 6}),
            (Array<Priority>{3, 1, 4, 2, 2}));
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Game game = random_small_game(seed);
    const Array<Player> winners = kleene_winners(game);
    game.priority = compressed_priorities(game.priority);
    ASSERT_EQ(kleene_winners(game), winners);
  }
}

}  // namespace
}  // namespace munu::test
