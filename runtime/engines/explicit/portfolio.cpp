// The engines that take turns. Each gives its algorithm a few passes over the edges, which is enough for most
// games, and splits what is left into SCCs, since a long chain of those would take quadratic time. `auto`
// tries three algorithms in that way, and then has all four race.
#include "runtime/engines/explicit/engines.hpp"
#include "runtime/engines/explicit/race.hpp"
#include "runtime/engines/explicit/subgames.hpp"

namespace munu {
namespace {

// Each of these tells whether the arena is solved.
bool take_turn(Algorithm& algorithm, const Arena& arena, Effort::Steps turn) {
  algorithm.run(arena.effort().spent() + turn);
  return arena.is_solved();
}

// A first turn, and a few more while they get somewhere. What happens while it warms up tells nothing.
bool try_out(Algorithm& algorithm, const Arena& arena, Effort::Steps warm_up_passes = 0) {
  // More turns, or a smaller part of the game to get through in each, would hold up the next algorithm for
  // longer.
  constexpr int kMostTurns = 5;
  constexpr Vertex kLeastPart = 32;
  const auto progress = [&] { return arena.settled() + algorithm.headway(); };
  if (warm_up_passes != 0 && take_turn(algorithm, arena, warm_up_passes * arena.steps_per_pass()))
    return true;
  for (int turn = 0; turn < kMostTurns; ++turn) {
    const Vertex before = progress();
    if (take_turn(algorithm, arena, first_turn(arena))) return true;
    if (progress() - before <= arena.game().size() / kLeastPart) break;
  }
  return false;
}

bool try_zielonka(Arena& arena, Solver solve) {
  constexpr Effort::Steps kPassesToDescendAndReturn = 2;
  if (try_out(*start_zielonka(arena, solve), arena, kPassesToDescendAndReturn)) return true;
  arena.revive_unsettled();
  return false;
}

void run_auto(Arena& arena) {
  if (try_zielonka(arena, run_auto)) return;
  if (try_out(*start_promotion(arena), arena)) return;
  const auto learner = start_tangle_learning(arena);
  Splitter splitter(arena, run_auto);
  if (try_out(*learner, arena) || splitter.split_if_due()) return;
  // Strategy improvement is the favourite: it has the fewest bad cases, and often settles nothing until its
  // end. The followers' parts go by how often each wins without showing it early. They add up to half a turn,
  // since their steps take up to twice as long as the favourite's.
  constexpr Effort::Steps kLearnersParts = 8;
  const Entrant rivals[] = {{start_strategy_improvement, 8},
                            {[](Arena& own) { return start_zielonka(own, run_auto); }, 4},
                            {start_promotion, 16}};
  race(
      arena, [&] { return splitter.split_if_due(); }, *learner, kLearnersParts, rivals);
}

void run_zielonka(Arena& arena) {
  if (try_zielonka(arena, run_zielonka) || Splitter(arena, run_zielonka).split_if_due()) return;
  start_zielonka(arena, run_zielonka)->run(Effort::kNoDeadline);
}

void run_improvement(Arena& arena) {
  if (Splitter(arena, run_improvement).split_if_due()) return;
  start_strategy_improvement(arena)->run(Effort::kNoDeadline);
}

// For an algorithm that lets others settle vertices between its turns.
template <Start kStart>
void run_between_splits(Arena& arena) {
  const auto algorithm = kStart(arena);
  Splitter splitter(arena, run_between_splits<kStart>);
  for (Effort::Steps turn = first_turn(arena);; turn = next_turn(turn)) {
    if (take_turn(*algorithm, arena, turn) || splitter.split_if_due()) return;
  }
}

}  // namespace

Solution solve_in_arena(const Game& game, const EngineOptions& options, Solver solve) {
  Effort effort(options);
  Arena arena(game, effort);
  arena.settle_dead_ends();
  if (!arena.is_solved()) solve(arena);
  effort.record();
  return arena.release_solution();
}

Solution solve_auto(const Game& game, const EngineOptions& options) {
  return solve_in_arena(game, options, run_auto);
}

Solution solve_zielonka(const Game& game, const EngineOptions& options) {
  return solve_in_arena(game, options, run_zielonka);
}

Solution solve_tangles(const Game& game, const EngineOptions& options) {
  return solve_in_arena(game, options, run_between_splits<start_tangle_learning>);
}

Solution solve_promotion(const Game& game, const EngineOptions& options) {
  return solve_in_arena(game, options, run_between_splits<start_promotion>);
}

Solution solve_improvement(const Game& game, const EngineOptions& options) {
  return solve_in_arena(game, options, run_improvement);
}

}  // namespace munu
