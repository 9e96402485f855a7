#include "runtime/solving/games.hpp"

#include "runtime/games/checker.hpp"
#include "runtime/games/components.hpp"
#include "runtime/games/strategy_check.hpp"

namespace munu::solving {
namespace {

const Engine& chosen_engine(const Settings& settings) {
  const Engine& engine = find_game_engine(settings.engine);
  current_run().statistics.set("engine", std::string(engine.name));
  return engine;
}

void verify_verdict(const ImplicitGame& game, const Verdict& verdict) {
  const Phase phase("verify");
  current_run().statistics.set("verified_by", "listing");
  const FlawFinder by_sets = !verdict.check_by_sets ? FlawFinder() : [&] {
    current_run().statistics.set("verified_by", "diagrams");
    return verdict.check_by_sets();
  };
  if (const auto flaw =
          verdict.strategy ? find_strategy_flaw(game, verdict.winner, *verdict.strategy, by_sets) : by_sets())
    throw InvalidSolution(*flaw);
}

}  // namespace

Solution solve_game(const Game& game, const VertexLabels& labels, const Settings& settings) {
  const Engine& engine = chosen_engine(settings);
  current_run().statistics.set("vertices", std::uint64_t{game.size()});
  current_run().statistics.set("edges", std::uint64_t{game.edge_count()});

  Solution solution;
  try {
    const Phase phase("solve");
    solution = settings.distribution.solve ? settings.distribution.solve(game, settings.engine_options())
                                           : engine.solve(game, settings.engine_options());
  } catch (const AlternationError& refusal) {
    const auto culprit = [&](Vertex vertex) {
      return "vertex " + labels.describe(vertex) + " (priority " +
             std::to_string(labels.priority(game, vertex)) + ")";
    };
    const auto [outer, inner] = refusal.vertices.value();
    throw AlternationError(refusal.engine, culprit(outer) + " and " + culprit(inner));
  }
  if (settings.verify) {
    const Phase phase("verify");
    const auto flaw = find_flaw(game, solution, [&](Vertex vertex) { return labels.describe(vertex); });
    if (flaw) throw InvalidSolution(*flaw);
  }
  if (settings.take_solution) settings.take_solution(solution, labels);
  return solution;
}

Verdict decide_game(const ImplicitGame& game, const Settings& settings) {
  if (settings.take_solution) {
    Unfolding whole = unfold_whole_game(game);
    Solution solution = solve_game(whole.game, position_labels(game, whole.positions), settings);
    return {solution.winner[0], unfolded_strategy(std::move(whole.positions), std::move(solution.strategy))};
  }
  const Engine& engine = chosen_engine(settings);
  Verdict verdict = settings.distribution.decide
                        ? settings.distribution.decide(game, settings.engine_options())
                        : decide(engine, game, settings.engine_options());
  if (settings.verify) verify_verdict(game, verdict);
  return verdict;
}

Unfolding unfold_whole_game(const ImplicitGame& game) {
  const Phase phase("unfold");
  return unfold(game, {.prune = true}).value();
}

VertexLabels position_labels(const ImplicitGame& game, const PositionTable& positions) {
  return labels_from_names([&](Vertex vertex) { return game.describe(positions.position(vertex)); });
}

void record_shape(const ImplicitGame& game) {
  current_run().statistics.set("slots", std::uint64_t{game.shape().slots.size()});
  current_run().statistics.set("groups", std::uint64_t{game.shape().groups.size()});
}

}  // namespace munu::solving
