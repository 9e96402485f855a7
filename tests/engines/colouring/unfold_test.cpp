#include "runtime/games/unfold.hpp"

#include <gtest/gtest.h>

#include <set>

#include "runtime/games/components.hpp"
#include "runtime/games/explicit_as_implicit.hpp"
#include "runtime/games/strategy_check.hpp"
#include "tests/engines/colouring/vector_games.hpp"
#include "tests/support/kleene.hpp"
#include "tests/support/random_games.hpp"

namespace munu::test {
namespace {

// Each slot counts from 0 to `limit`, but only once the slot before it has got there.
VectorGame counters_game(SlotIndex slots, Coordinate limit, int* evaluations = nullptr) {
  GameShape shape{{{"kind"}}, {{"X", Player::kOdd, 0, {}}}, {}, Position(slots + 1, 0)};
  for (SlotIndex slot = 1; slot <= slots; ++slot) {
    shape.slots.push_back({"counter"});
    shape.groups.push_back({"count", 0, {0}, slot == 1 ? Position{1} : Position{slot - 1, slot}, {slot}});
  }
  return {shape, [=](GroupIndex group, const VectorGame::Values& read) {
            if (evaluations != nullptr) ++*evaluations;
            const bool may_count = read.back() < limit && (group == 0 || read[0] == limit);
            return may_count ? VectorGame::Values{0, read.back() + 1} : VectorGame::Values{};
          }};
}

void expect_same_game(const Game& found, const Game& expected) {
  EXPECT_TRUE(found.owner == expected.owner);
  EXPECT_TRUE(found.priority == expected.priority);
  EXPECT_TRUE(found.first_edge == expected.first_edge);
  EXPECT_TRUE(found.targets == expected.targets);
}

TEST(Unfold, EqualsAPlainSearchOnRandomGames) {
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    SCOPED_TRACE(seed);
    const VectorGame game = random_vector_game(seed, Alternating::kMaybe, seed % 15 == 0 ? 3000 : 150);
    const Unfolding unfolding = unfold(game).value();
    expect_same_game(unfolding.game, game.plainly_unfolded());
    for (Vertex vertex = 0; vertex < unfolding.game.size(); vertex += 7) {
      ASSERT_EQ(unfolding.positions.find(unfolding.positions.position(vertex)), vertex);
    }
  }
}

TEST(Unfold, KeysGrowToManyWordsOnTheWay) {
  const VectorGame game = counters_game(60, 20);
  const Unfolding unfolding = unfold(game).value();
  expect_same_game(unfolding.game, game.plainly_unfolded());
  EXPECT_GE(unfolding.positions.layout.words(), 5U);
}

TEST(Unfold, EvaluatesAGroupOnceForEachProjection) {
  int evaluations = 0;
  EXPECT_EQ(unfold(counters_game(3, 100, &evaluations))->game.size(), 301U);
  EXPECT_EQ(evaluations, 101 + 201 + 201);
}

TEST(Unfold, GivesUpAtItsBudgetsAndWhenStopped) {
  const VectorGame endless = counters_game(1, UINT32_MAX);
  const std::atomic<bool> stop = true;
  EXPECT_FALSE(unfold(endless, {.stop = &stop}));
  EXPECT_FALSE(unfold(endless, {.most_vertices = 1000}));
  EXPECT_FALSE(unfold(endless, {.most_bytes = 100000}));
  EXPECT_TRUE(unfold(counters_game(1, 999), {.most_vertices = 1000}));
}

TEST(Unfold, PruningKeepsTheWinner) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const VectorGame game = random_vector_game(seed, Alternating::kMaybe, 8);
    ASSERT_EQ(kleene_winners(unfold(game, {.prune = true})->game)[0],
              kleene_winners(game.plainly_unfolded())[0])
        << seed;
  }
}

TEST(ExplicitAsImplicit, UnfoldsToAGameWithTheSameWinners) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Game game = random_small_game(seed);
    const Unfolding again = unfold(ExplicitAsImplicit(game)).value();
    const Array<Player> expected = kleene_winners(game);
    const Array<Player> found = kleene_winners(again.game);
    for (Vertex vertex = 0; vertex < again.game.size(); ++vertex) {
      ASSERT_EQ(found[vertex], expected[again.positions.position(vertex)[ExplicitAsImplicit::kVertexSlot]])
          << seed;
    }
  }
}

// The vertices that `from` reaches in one step or more, through priorities up to `ceiling`.
std::set<Vertex> reached_below(const Game& game, Vertex from, Priority ceiling) {
  std::set<Vertex> reached;
  for (std::vector<Vertex> open = {from}; !open.empty();) {
    const Vertex vertex = open.back();
    open.pop_back();
    for (const Vertex successor : game.successors(vertex)) {
      if (game.priority[successor] <= ceiling && reached.insert(successor).second) open.push_back(successor);
    }
  }
  return reached;
}

bool alternates_by_definition(const Game& game) {
  std::vector<Vertex> tops;
  for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
    if (reached_below(game, vertex, game.priority[vertex]).contains(vertex)) tops.push_back(vertex);
  }
  for (const Vertex one : tops) {
    for (const Vertex other : tops) {
      if (favoured_by(game.priority[one]) != favoured_by(game.priority[other]) &&
          reached_below(game, one, UINT32_MAX).contains(other) &&
          reached_below(game, other, UINT32_MAX).contains(one)) {
        return true;
      }
    }
  }
  return false;
}

TEST(Components, AlternationIsFoundExactly) {
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    const Game game = random_small_game(seed, 8);
    ASSERT_EQ(find_cycle_winners(game).alternation.has_value(), alternates_by_definition(game)) << seed;
  }
}

TEST(Components, ThePapersFormulaHasFour) {
  const Game graph = kind_graph(paper_game({}).shape());
  const Components components = split_into_components(graph, find_cycle_winners(graph));
  std::vector<Player> winners;
  for (const Coordinate fixpoint : {0U, 2U, 4U, 5U})
    winners.push_back(components.winner[components.component[fixpoint]]);
  EXPECT_EQ(components.count(), 4U);
  EXPECT_EQ(winners, (std::vector{Player::kOdd, Player::kEven, Player::kOdd, Player::kEven}));
  EXPECT_EQ(components.children[components.component[0]],
            (std::vector{components.component[4], components.component[2]}));
}

class FixedChoice : public Strategy {
 public:
  explicit FixedChoice(Position choice) : choice_(std::move(choice)) {}
  Position choose(PositionView /*position*/) const override { return choice_; }

 private:
  Position choice_;
};

TEST(StrategyCheck, RejectsIllegalAndLosingChoices) {
  Game game;
  game.add_vertex(Player::kEven, 1, std::vector<Vertex>{0, 1});
  game.add_vertex(Player::kOdd, 2, std::vector<Vertex>{1});
  game.add_vertex(Player::kOdd, 2, std::vector<Vertex>{2});
  const ExplicitAsImplicit implicit(game);
  EXPECT_FALSE(find_strategy_flaw(implicit, Player::kEven, FixedChoice(implicit.position(1))));
  EXPECT_TRUE(find_strategy_flaw(implicit, Player::kEven, FixedChoice(implicit.position(0))));
  EXPECT_TRUE(find_strategy_flaw(implicit, Player::kEven, FixedChoice(implicit.position(2))));
  EXPECT_TRUE(find_strategy_flaw(implicit, Player::kEven, FixedChoice({})));
  EXPECT_TRUE(find_strategy_flaw(implicit, Player::kOdd, FixedChoice(implicit.position(1))));
}

}  // namespace
}  // namespace munu::test
