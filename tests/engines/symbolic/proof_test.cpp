// The check on the diagrams: it accepts the solver's proofs, and no proof of what the oracle denies.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <random>

#include "runtime/engines/symbolic/exploration.hpp"
#include "runtime/engines/symbolic/proof_check.hpp"
#include "runtime/engines/symbolic/solver.hpp"
#include "runtime/engines/symbolic/symbolic.hpp"
#include "runtime/games/unfold.hpp"
#include "tests/engines/symbolic/models.hpp"

namespace munu::test {
namespace {

using ::testing::Optional;

struct ExploredGame : symbolic::SymbolicGame {
  explicit ExploredGame(const ImplicitGame& game) : SymbolicGame(game, {.want_strategy = true}) {
    symbolic::explore(*this, [&] { return symbolic::Region{{shape.initial[0], start()}}; });
  }
  mdd::Set start() { return mdd.make_set({shape.initial.size() - 1, 1, encode(shape.initial)}); }
  symbolic::Outcome solve() { return symbolic::solve_explored(*this, shape.initial); }
  Player winner_by(const symbolic::Outcome& outcome) const {
    return mdd.contains(outcome.even_wins[shape.initial[0]], encode(shape.initial)) ? Player::kEven
                                                                                    : Player::kOdd;
  }
};

// Solves each game after `mislead` and before `restore`. Returns how many wrong answers were caught.
template <class Mislead, class Restore>
int catch_wrong_answers(Mislead mislead, Restore restore) {
  int caught = 0;
  for (std::uint64_t seed = 0; seed < 1500; ++seed) {
    CodedGame game = random_coded_game(seed);
    const Player winner = oracle_winner(unfold(game)->game);
    ExploredGame explored(game);
    std::mt19937_64 random(seed);
    mislead(game, explored, random);
    const symbolic::Outcome outcome = explored.solve();
    restore(game);
    const Player claimed = explored.winner_by(outcome);
    if (claimed == winner) continue;
    EXPECT_NE(symbolic::find_proof_flaw(explored, claimed, outcome.proof_of(claimed)), std::nullopt) << seed;
    ++caught;
  }
  return caught;
}

TEST(ProofCheck, CatchesASolverThatMistakesPrioritiesOrOwners) {
  std::vector<Kind> original;
  const auto restore = [&](CodedGame& game) { game.kinds() = original; };
  const auto redraw_priorities = [&](CodedGame& game, ExploredGame& /*explored*/, std::mt19937_64& random) {
    original = game.kinds();
    for (Kind& kind : game.kinds()) kind.priority = static_cast<Priority>(random() % 5);
  };
  const auto swap_an_owner = [&](CodedGame& game, ExploredGame& /*explored*/, std::mt19937_64& random) {
    original = game.kinds();
    Player& owner = game.kinds()[random() % original.size()].owner;
    owner = opponent(owner);
  };
  EXPECT_GT(catch_wrong_answers(redraw_priorities, restore), 50);
  EXPECT_GT(catch_wrong_answers(swap_an_owner, restore), 50);
}

TEST(ProofCheck, CatchesASearchThatMissesMovesOrPositions) {
  const auto nothing = [](CodedGame& /*game*/) {};
  const auto lose_a_link = [](CodedGame& /*game*/, ExploredGame& explored, std::mt19937_64& random) {
    if (!explored.links.empty()) explored.links[random() % explored.links.size()].moves = {};
  };
  const auto skip_a_kind = [](CodedGame& /*game*/, ExploredGame& explored, std::mt19937_64& random) {
    const std::size_t kind = random() % explored.expanded.size();
    explored.expanded[kind] = {};
    for (const std::uint32_t link : explored.links_from[kind]) explored.links[link].moves = {};
  };
  EXPECT_GT(catch_wrong_answers(lose_a_link, nothing), 50);
  EXPECT_GT(catch_wrong_answers(skip_a_kind, nothing), 50);
}

symbolic::Proof forged_proof(ExploredGame& explored, const symbolic::Outcome& outcome,
                             std::mt19937_64& random) {
  symbolic::Proof proof(1 + random() % 8);
  for (symbolic::Claim& claim : proof) {
    const symbolic::Proof& real = outcome.proofs[random() % 2];
    claim.kind = static_cast<Coordinate>(random() % explored.reached.size());
    claim.positions = explored.reached[claim.kind];
    if (!real.empty() && random() % 2 == 0) claim = real[random() % real.size()];
    claim.is_layer = random() % 2 == 0;
    claim.lookahead = claim.is_layer ? 0 : random() % proof.size();
  }
  return proof;
}

TEST(ProofCheck, AcceptsForgeriesOnlyForTheTrueWinner) {
  int accepted = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const CodedGame game = random_coded_game(seed);
    const Player winner = oracle_winner(unfold(game)->game);
    ExploredGame explored(game);
    const symbolic::Outcome outcome = explored.solve();
    std::mt19937_64 random(seed);
    for (int attempt = 0; attempt < 40; ++attempt) {
      const symbolic::Proof proof = forged_proof(explored, outcome, random);
      if (!symbolic::find_proof_flaw(explored, winner, proof)) ++accepted;
      ASSERT_NE(symbolic::find_proof_flaw(explored, opponent(winner), proof), std::nullopt) << seed;
    }
  }
  EXPECT_GT(accepted, 500);
}

// Odd wins the cycle by its highest priority. The inner lookahead would carry play past the outer one's end.
TEST(ProofCheck, RejectsLookaheadsThatCross) {
  CodedGame game;
  for (const Priority priority : {2U, 2U, 3U}) game.add_kind(Player::kEven, priority);
  for (Coordinate kind = 0; kind < 3; ++kind) game.add_move(kind, (kind + 1) % 3, {});
  ExploredGame explored(game);
  const mdd::Set all = mdd::Set::everything();
  EXPECT_THAT(symbolic::find_proof_flaw(explored, Player::kEven, {{0, all, 2}, {1, all, 2}, {2, all}}),
              Optional(::testing::HasSubstr("lookaheads cross")));
}

TEST(ProofCheck, NamesAPositionFromWhichTheLoserEscapes) {
  CodedGame game;
  const Coordinate safe = game.add_kind(Player::kOdd, 0);
  const Coordinate lost = game.add_kind(Player::kEven, 0);
  const SlotIndex slot = game.add_slot("x", 8);
  game.add_move(safe, safe, {{slot, {0}, 7}});
  game.add_move(safe, lost, {{slot, {7}}});
  ExploredGame explored(game);
  EXPECT_THAT(symbolic::find_proof_flaw(explored, Player::kEven, {{safe, explored.reached[safe], 1}}),
              Optional("the loser can escape from " + game.describe(Position{safe, 7})));
}

TEST(ProofCheck, NeedsNoStrategyWhereLayersWouldFillTheMemory) {
  for (const auto& [game, winner] :
       {std::pair(connect_game(4, 4, 4), Player::kOdd), std::pair(connect_game(4, 4, 3), Player::kEven)}) {
    EngineOptions options{.want_strategy = true, .check_suffices = true};
    EXPECT_NE(decide_symbolic(game, options).strategy, nullptr);
    options.memory_bytes = 4 << 20;
    const Verdict verdict = decide_symbolic(game, options);
    EXPECT_EQ(verdict.winner, winner);
    EXPECT_EQ(verdict.strategy, nullptr);
    EXPECT_EQ(verdict.check_by_sets(), std::nullopt);
  }
}

}  // namespace
}  // namespace munu::test
