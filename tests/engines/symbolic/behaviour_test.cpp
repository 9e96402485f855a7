// What the engine asks of a game, what it reports, and how it stops.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <set>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/stack.hpp"
#include "runtime/engines/symbolic/order_heuristics.hpp"
#include "runtime/engines/symbolic/slot_order.hpp"
#include "runtime/engines/symbolic/symbolic.hpp"
#include "runtime/games/unfold.hpp"
#include "tests/engines/symbolic/models.hpp"

namespace munu::test {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::ThrowsMessage;

std::uint64_t number(const ImplicitGame& game, std::string_view name, const EngineOptions& options = {}) {
  return std::get<std::uint64_t>(figure(game, name, options));
}

// Even counts two slots up, and wins where they add up to 5. Looking beyond `safe_sum` is an error.
CodedGame counting_game(Coordinate known_size, Coordinate safe_sum) {
  CodedGame game;
  const Coordinate counting = game.add_kind(Player::kEven, 1);
  const Coordinate won = game.add_kind(Player::kOdd, 0);
  const std::vector<SlotIndex> slots = {game.add_slot("a", known_size), game.add_slot("b", known_size)};
  game.add_group(counting, {won}, slots, {},
                 [=](std::span<const Coordinate> read, std::vector<Coordinate>& moves) {
                   if (read[0] + read[1] > safe_sum) throw InputError("no value");
                   if (read[0] + read[1] == 5) moves.push_back(won);
                 });
  for (const SlotIndex slot : slots) {
    game.add_group(counting, {counting}, {slot}, {slot},
                   [=](std::span<const Coordinate> read, std::vector<Coordinate>& moves) {
                     if (read[0] + 1 != known_size) moves.insert(moves.end(), {counting, read[0] + 1});
                   });
  }
  return game;
}

// A token moves along the slots in steps of `stride`, for ever.
CodedGame ring_game(SlotIndex slots, SlotIndex stride) {
  CodedGame game;
  const Coordinate start = game.add_kind(Player::kEven, 0);
  const Coordinate running = game.add_kind(Player::kEven, 0);
  for (SlotIndex slot = 0; slot < slots; ++slot) game.add_slot("x" + std::to_string(slot), 2);
  game.add_move(start, running, {{1, {}, 1}});
  for (SlotIndex slot = 0; slot < slots; ++slot) {
    game.add_move(running, running, {{1 + slot, {1}, 0}, {1 + (slot + stride) % slots, {0}, 1}});
  }
  return game;
}

symbolic::SlotOrder order_of(const CodedGame& game, std::string order) {
  return symbolic::choose_slot_order(game.shape(), symbolic::KindGraph(game.shape()),
                                     {.order = std::move(order)});
}

TEST(Generation, EndsWhereAllThatIsInfiniteLiesBeyondAWin) {
  for (const Exploration method : kAllExplorations) {
    EXPECT_EQ(number(counting_game(0, 1000), "vertices", {.exploration = method}), 21U + 1U);
  }
}

TEST(Generation, IgnoresAnErrorBeyondAWinAndNoOther) {
  for (const Coordinate known_size : {0U, 9U}) {
    EXPECT_EQ(decide_symbolic(counting_game(known_size, 5), {}).winner, Player::kEven);
    EXPECT_THROW(decide_symbolic(counting_game(known_size, 4), {}), InputError);
  }
}

TEST(Generation, AsksAboutEachProjectionOnce) {
  CodedGame game;
  const Coordinate kind = game.add_kind(Player::kOdd, 0);
  std::multiset<std::pair<SlotIndex, Coordinate>> asked;
  for (const char* name : {"a", "b", "c"}) {
    const SlotIndex slot = game.add_slot(name);
    game.add_group(kind, {kind}, {slot}, {slot},
                   [&, slot](std::span<const Coordinate> read, std::vector<Coordinate>& moves) {
                     asked.emplace(slot, read[0]);
                     moves.insert(moves.end(), {kind, (read[0] + 1) % 100});
                   });
  }
  EXPECT_EQ(number(game, "vertices"), 1000000U);
  EXPECT_EQ(asked.size(), 300U);
}

TEST(Generation, CountsTheSameUnderEveryExploration) {
  const CodedGame game = starvation_game(6);
  const std::uint64_t vertices = unfold(game)->game.size();
  std::vector<std::uint64_t> iterations;
  for (const Exploration method : kAllExplorations) {
    EXPECT_EQ(number(game, "vertices", {.exploration = method}), vertices);
    iterations.push_back(number(game, "generate_iterations", {.exploration = method}));
  }
  EXPECT_LT(iterations[2], iterations[1]);
  EXPECT_LT(iterations[3], iterations[1]);
}

TEST(Generation, SaturatesALoopThatPassesThroughAnotherKind) {
  CodedGame game;
  const Coordinate choosing = game.add_kind(Player::kEven, 0);
  const Coordinate moving = game.add_kind(Player::kOdd, 0);
  game.add_move(choosing, moving, {});
  for (int bit = 0; bit < 60; ++bit) {
    const SlotIndex slot = game.add_slot("bit", 2);
    for (const Coordinate value : {0U, 1U}) game.add_move(moving, choosing, {{slot, {value}, 1 - value}});
  }
  EXPECT_EQ(number(game, "vertices"), std::uint64_t{1} << 61);
  EXPECT_LT(number(game, "generate_iterations"), 20U);
}

TEST(Generation, GivesACountBeyondSixtyFourBitsAsDigits) {
  CodedGame game;
  const Coordinate kind = game.add_kind(Player::kEven, 0);
  for (int bit = 0; bit < 70; ++bit) game.add_move(kind, kind, {{game.add_slot("bit", 2), {0}, 1}});
  EXPECT_EQ(figure(game, "vertices"), Statistics::Value("1180591620717411303424"));
}

TEST(Generation, HandlesTenThousandSlots) {
  run_on_deep_stack([] { EXPECT_EQ(decide_symbolic(starvation_game(5000), {}).winner, Player::kEven); });
}

TEST(Budgets, FullMemorySaysHowFarTheRunCame) {
  EXPECT_THAT([] { decide_symbolic(connect_game(5, 4, 4), {.memory_bytes = 1 << 20}); },
              ThrowsMessage<LimitError>(
                  AllOf(HasSubstr("while solving"), HasSubstr("1.3e+07 vertices"), HasSubstr("--memory"))));
}

TEST(Budgets, ATightBudgetChangesNoVerdict) {
  const EngineOptions tight{.memory_bytes = 4 << 20};
  EXPECT_GT(number(connect_game(5, 4, 3), "collections", tight), 0U);
  EXPECT_EQ(decide_symbolic(connect_game(5, 4, 3), tight).winner, Player::kEven);
}

TEST(Budgets, ASaturationThatDoesNotFitGivesWayToSteps) {
  constexpr Coordinate kLength = 3000;
  CodedGame game;
  const Coordinate kind = game.add_kind(Player::kEven, 1);
  const Coordinate won = game.add_kind(Player::kOdd, 0);
  const SlotIndex slot = game.add_slot("n", kLength + 1);
  game.add_group(kind, {kind, won}, {slot}, {slot},
                 [=](std::span<const Coordinate> read, std::vector<Coordinate>& moves) {
                   moves.insert(moves.end(), {read[0] == kLength ? won : kind, read[0] + 1});
                 });
  EXPECT_EQ(decide_symbolic(game, {.memory_bytes = 5 << 20}).winner, Player::kEven);
}

TEST(Budgets, StopsAnEndlessRunWhenTold) {
  std::atomic<bool> stop = false;
  CodedGame game;
  const Coordinate kind = game.add_kind(Player::kEven, 0);
  const SlotIndex slot = game.add_slot("n");
  game.add_group(kind, {kind}, {slot}, {slot},
                 [&](std::span<const Coordinate> read, std::vector<Coordinate>& moves) {
                   EXPECT_FALSE(stop.exchange(read[0] == 500));
                   moves.insert(moves.end(), {kind, read[0] + 1});
                 });
  EXPECT_THROW(decide_symbolic(game, {.stop = &stop}), Cancelled);
}

TEST(Order, EveryHeuristicShortensAScrambledChain) {
  symbolic::DependencyMatrix matrix{43, {}};  // the last two columns are in no row
  for (symbolic::Column step = 0; step < 40; ++step)
    matrix.rows.push_back({step * 17 % 41, (step + 1) * 17 % 41});
  const symbolic::ColumnOrder given = symbolic::given_order(matrix);
  for (const auto arrange : {symbolic::sloan_order, symbolic::cuthill_mckee_order, symbolic::force_order}) {
    EXPECT_THAT(arrange(matrix), ::testing::UnorderedElementsAreArray(given));
    EXPECT_LT(total_span(matrix, arrange(matrix)), total_span(matrix, given) / 2);
  }
}

TEST(Order, AutoKeepsAGoodOrderAndReplacesABadOne) {
  EXPECT_EQ(order_of(ring_game(41, 1), "auto").method, "given");
  EXPECT_NE(order_of(ring_game(41, 17), "auto").method, "given");
}

// Counters that take turns with their partners, far away. Many more groups join neighbours, and never move.
TEST(Order, AutoStartsAfreshWithoutTheGroupsThatNeverMove) {
  constexpr SlotIndex kPairs = 14;
  CodedGame game;
  const Coordinate kind = game.add_kind(Player::kEven, 0);
  for (SlotIndex slot = 0; slot < 2 * kPairs; ++slot) game.add_slot("x" + std::to_string(slot), 4);
  for (SlotIndex slot = 1; slot <= kPairs; ++slot) {
    for (Coordinate value = 0; value < 3; ++value)
      game.add_move(kind, kind,
                    {{slot, {value}, (value + 1) % 3}, {slot + kPairs, {value}, (value + 1) % 3}});
  }
  for (SlotIndex slot = 1; slot < 2 * kPairs; ++slot) {
    for (SlotIndex other = slot + 1; other <= std::min(slot + 7, 2 * kPairs); ++other)
      game.add_move(kind, kind, {{slot, {3}, 0}, {other, {3}, 0}});
  }
  ASSERT_EQ(order_of(game, "auto").method, "given");
  EXPECT_EQ(number(game, "vertices"), 4'782'969U);  // 3^14
  EXPECT_LT(number(game, "vertex_nodes"), 200U);
}

TEST(Order, AutoPutsASelectorOnTop) {
  CodedGame game = ring_game(20, 1);
  const SlotIndex index = game.add_slot("index");
  for (SlotIndex slot = 1; slot < index; ++slot) game.add_move(1, 1, {{slot, {1}}, {index, {slot}}});
  EXPECT_EQ(order_of(game, "auto").slot_at.front(), index);
  EXPECT_EQ(order_of(game, "given").slot_at.back(), index);
}

TEST(Order, AutoDoesNotReorderForTheSakeOfAHub) {
  CodedGame game = ring_game(20, 1);
  const SlotIndex turn = game.add_slot("turn");
  for (SlotIndex slot = 1; slot < turn; ++slot) game.add_move(1, 1, {{slot, {1}}, {turn, {0}, 1}});
  EXPECT_EQ(order_of(game, "auto").method, "given");
}

TEST(Order, AListComesFirstAndIsChecked) {
  const CodedGame game = ring_game(4, 1);
  EXPECT_THAT(order_of(game, "x2, x0").slot_at, ElementsAre(3, 1, 2, 4));
  EXPECT_THAT([&] { order_of(game, "slone"); }, ThrowsMessage<InputError>(HasSubstr("did you mean 'sloan'")));
  EXPECT_THAT([&] { order_of(game, "x1,x1"); }, ThrowsMessage<InputError>(HasSubstr("'x1' is listed twice")));
  EXPECT_THROW(order_of(game, "x1,"), InputError);
}

}  // namespace
}  // namespace munu::test
