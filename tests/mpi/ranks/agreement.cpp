// Run by mpirun: colours seeded random games on all ranks, and holds them to Zielonka's algorithm and to the
// checker. Prints how many games each player won.
#include <mpi.h>

#include <array>
#include <cstdio>

#include "runtime/engines/colouring/colouring.hpp"
#include "runtime/engines/explicit/engines.hpp"
#include "runtime/games/checker.hpp"
#include "runtime/games/strategy_check.hpp"
#include "runtime/mpi/rank_crew.hpp"
#include "tests/engines/colouring/vector_games.hpp"
#include "tests/support/random_games.hpp"

namespace munu::test {
namespace {

constexpr unsigned kRankSeeds = 120;

void require_on_ranks(bool holds, const char* what, unsigned seed) {
  if (holds) return;
  std::fprintf(stderr, "wrong %s for seed %u\n", what, seed);
  MPI_Abort(MPI_COMM_WORLD, 1);
}

Player check_implicit_game(unsigned seed, colouring::Order order, const EngineOptions& options, int rank) {
  const VectorGame game = random_vector_game(seed, Alternating::kNo, seed % 20 < 2 ? 4000 : 60);
  const Verdict verdict = decide_with(mpi::make_rank_crew, order, game, options);
  require_on_ranks(decide_with(mpi::make_rank_crew, order, game, {}).winner == verdict.winner, "bare verdict",
                   seed);
  if (rank != 0) return verdict.winner;
  require_on_ranks(verdict.winner == solve_zielonka(game.plainly_unfolded(), {}).winner[0], "verdict", seed);
  require_on_ranks(!find_strategy_flaw(game, verdict.winner, *verdict.strategy), "strategy", seed);
  return verdict.winner;
}

void check_explicit_game(unsigned seed, colouring::Order order, const EngineOptions& options, int rank) {
  const Game game = random_alternation_free_game(seed, seed % 20 < 2 ? 2000 : 30);
  const Solution solution = solve_with(mpi::make_rank_crew, order, game, options);
  if (rank != 0) return;
  require_on_ranks(solution.winner == solve_zielonka(game, {}).winner, "regions", seed);
  require_on_ranks(!find_flaw(game, solution), "solution", seed);
}

void check_random_games(int rank) {
  EngineOptions options;
  options.want_strategy = true;
  std::array<int, 2> wins = {0, 0};
  for (unsigned seed = 0; seed < kRankSeeds; ++seed) {
    const auto order = seed % 2 == 0 ? colouring::Order::kBottomUp : colouring::Order::kTopDown;
    ++wins.at(static_cast<std::size_t>(check_implicit_game(seed, order, options, rank)));
    check_explicit_game(seed, order, options, rank);
  }
  if (rank == 0) std::printf("even %d, odd %d\n", wins[0], wins[1]);
}

}  // namespace
}  // namespace munu::test

int main(int argc, char** argv) {
  int rank = 0;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  munu::test::check_random_games(rank);
  MPI_Finalize();
}
