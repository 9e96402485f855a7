// `auto` on implicit games: whichever of explicit search and diagrams can answer, does.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/parallel.hpp"
#include "runtime/engines/implicit_auto.hpp"
#include "runtime/engines/probe.hpp"
#include "runtime/games/strategy_check.hpp"
#include "tests/engines/symbolic/models.hpp"

namespace munu::test {
namespace {

std::pair<Player, std::string> raced(const ImplicitGame& game, std::uint64_t memory_bytes = 1 << 30) {
  set_thread_count(2);
  Statistics statistics;
  const Player winner =
      decide_auto(game, {.threads = 2, .memory_bytes = memory_bytes, .statistics = &statistics}).winner;
  for (const auto& [name, value] : statistics.entries()) {
    if (name == "method") return {winner, std::get<std::string>(value)};
  }
  return {winner, ""};
}

// Even counts up without end, and from `goal` on may also step to a kind in which she wins.
CodedGame endless_game(Coordinate goal, Coordinate last_with_a_value) {
  CodedGame game;
  const Coordinate counting = game.add_kind(Player::kEven, 1);
  const Coordinate nearly = game.add_kind(Player::kEven, 1);
  const Coordinate won = game.add_kind(Player::kOdd, 0);
  const SlotIndex slot = game.add_slot("n");
  game.add_move(nearly, won, {});
  game.add_group(counting, {nearly, counting}, {slot}, {slot},
                 [=](std::span<const Coordinate> read, std::vector<Coordinate>& moves) {
                   if (read[0] > last_with_a_value) throw InputError("no value");
                   if (read[0] >= goal) moves.insert(moves.end(), {nearly, 0});
                   moves.insert(moves.end(), {counting, read[0] + 1});
                 });
  return game;
}

TEST(RaceOnThreads, DiagramsAnswerWhatCannotBeListed) {
  EXPECT_EQ(raced(starvation_game(60)).first, Player::kEven);
  EXPECT_EQ(raced(connect_game(5, 4, 4), 64 << 20), std::pair(Player::kOdd, std::string("symbolic")));
}

// The goal lies beyond the probe's reach.
TEST(RaceOnThreads, SearchAnswersWhatCannotBeExplored) {
  EXPECT_EQ(raced(endless_game(200000, UINT32_MAX)), std::pair(Player::kEven, std::string("top-down")));
}

// Each of many counters runs round by itself, and one more never ends. Odd wins by staying in any round.
CodedGame game_with_far_cycles() {
  constexpr Coordinate kRound = 40;
  CodedGame game;
  const Coordinate kind = game.add_kind(Player::kOdd, 1);
  for (int counter = 0; counter <= 12; ++counter) {
    const SlotIndex slot = game.add_slot("n" + std::to_string(counter));
    game.add_group(kind, {kind}, {slot}, {slot},
                   [=](std::span<const Coordinate> read, std::vector<Coordinate>& moves) {
                     moves.insert(moves.end(), {kind, counter == 0 ? read[0] + 1 : (read[0] + 1) % kRound});
                   });
  }
  return game;
}

TEST(Probe, ClosesACycleThatIsTooLongForTheSearch) {
  const CodedGame game = game_with_far_cycles();
  const std::optional<Verdict> verdict = probe(game, {.want_strategy = true});
  ASSERT_TRUE(verdict.has_value());
  EXPECT_EQ(verdict->winner, Player::kOdd);
  EXPECT_EQ(find_strategy_flaw(game, Player::kOdd, *verdict->strategy), std::nullopt);
}

TEST(RaceOnThreads, ProbeAnswersWhatNeitherCanExplore) {
  EXPECT_EQ(raced(game_with_far_cycles()), std::pair(Player::kOdd, std::string("probe")));
}

TEST(Probe, AgreesWithTheDiagramsAndTheChecker) {
  int answered = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const CodedGame game = random_coded_game(seed);
    const std::optional<Verdict> verdict = probe(game, {.want_strategy = true});
    if (!verdict) continue;
    ++answered;
    EXPECT_EQ(verdict->winner, find_engine("symbolic").decide(game, {}).winner) << seed;
    EXPECT_EQ(find_strategy_flaw(game, verdict->winner, *verdict->strategy), std::nullopt) << seed;
  }
  EXPECT_GT(answered, 250);
}

TEST(Probe, ClaimsNothingOfAGameThatItHasNotSeenThrough) {
  EXPECT_FALSE(probe(endless_game(UINT32_MAX, UINT32_MAX), {.memory_bytes = 1 << 20}).has_value());
}

TEST(RaceOnThreads, PassesOnAFaultInTheInput) {
  EXPECT_THROW(raced(endless_game(200000, 100000)), InputError);
}

TEST(RaceOnThreads, SaysHowFarTheDiagramsCameWhenNeitherFits) {
  EXPECT_THAT([] { raced(connect_game(6, 4, 4), 4 << 20); },
              ::testing::ThrowsMessage<MemoryBudgetError>(::testing::HasSubstr("3.9e+08 vertices")));
}

TEST(RaceOnThreads, AgreesWithTheDiagramsAlone) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const CodedGame game = random_coded_game(seed);
    EXPECT_EQ(raced(game).first, find_engine("symbolic").decide(game, {}).winner) << seed;
  }
}

}  // namespace
}  // namespace munu::test
