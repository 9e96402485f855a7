// What every front end does with its implicit game.
#include <unistd.h>

#include <algorithm>
#include <chrono>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/progress.hpp"
#include "runtime/driver/answers.hpp"
#include "runtime/driver/commands.hpp"
#include "runtime/driver/evidence.hpp"
#include "runtime/driver/game_captions.hpp"
#include "runtime/driver/game_solving.hpp"
#include "runtime/driver/implicit_matrix.hpp"
#include "runtime/driver/play.hpp"
#include "runtime/driver/trace.hpp"
#include "runtime/games/shortest_refutation.hpp"
#include "runtime/games/strategy_check.hpp"
#include "runtime/games/unfold.hpp"

namespace munu {
namespace {

constexpr std::uint64_t kMostRefutationSearchBytes = std::uint64_t{1} << 30;
// A trace that nobody asked for is not worth solving a slower game again, this time with a strategy.
constexpr std::chrono::seconds kLongestRunRepeatedForTrace{10};

Unfolding unfold_whole_game(Invocation& invocation, const ImplicitGame& game) {
  const Phase phase(&invocation.statistics, "unfold");
  return unfold(game, {.prune = true}).value();
}

VertexLabels position_labels(const ImplicitGame& game, const PositionTable& positions) {
  return labels_from_names([&](Vertex vertex) { return game.describe(positions.position(vertex)); });
}

// For --solution, whose vertices are those of `convert --to pg`.
Verdict solve_whole_game(Invocation& invocation, const ImplicitGame& game) {
  Unfolding whole = unfold_whole_game(invocation, game);
  Solution solution = solve_game(invocation, whole.game, position_labels(game, whole.positions));
  return {solution.winner[0], unfolded_strategy(std::move(whole.positions), std::move(solution.strategy))};
}

Verdict find_verdict(Invocation& invocation, const ImplicitGame& game) {
  const Options& options = invocation.options;
  if (!options.solution.empty()) return solve_whole_game(invocation, game);
  const Engine& engine = find_engine(options.engine);
  invocation.statistics.set("engine", options.engine);
  Verdict verdict = invocation.distribution.decide
                        ? invocation.distribution.decide(game, invocation.engine_options())
                        : decide(engine, game, invocation.engine_options());
  if (options.verify) verify_verdict(invocation, game, verdict);
  return verdict;
}

// Gives a refuted safety property the strategy of its shortest counterexample, where that can be found.
void shorten_refutation(Invocation& invocation, const ImplicitGame& game, Verdict& verdict) {
  if (verdict.winner != Player::kOdd || !is_safety_game(game.shape())) return;
  const Phase phase(&invocation.statistics, "shorten");
  const std::uint64_t budget =
      std::min(kMostRefutationSearchBytes, invocation.engine_options().memory_bytes / 4);
  try {
    if (auto shortest = find_shortest_refutation(game, budget)) verdict.strategy = std::move(shortest);
  } catch (const Error&) {
    // The search met a term without a value, in a part of the game on which the verdict does not rest.
  }
}

void export_evidence(Invocation& invocation, const ImplicitGame& game, const Verdict& verdict) {
  const Phase phase(&invocation.statistics, "evidence");
  Evidence evidence = collect_evidence(game, verdict.winner, *verdict.strategy);
  invocation.statistics.set("evidence_states", std::uint64_t{evidence.lts.size()});
  invocation.statistics.set("evidence_transitions", std::uint64_t{evidence.lts.steps.size()});
  write_evidence(game, std::move(evidence), invocation.options.evidence);
}

void show_counterexample(Invocation& invocation, const ImplicitGame& game, Verdict& verdict,
                         bool may_repeat) {
  if (invocation.options.evidence.empty()) shorten_refutation(invocation, game, verdict);
  if (!verdict.strategy && may_repeat) {
    EngineOptions options = invocation.engine_options();
    options.want_strategy = true;
    options.check_suffices = false;
    options.statistics = nullptr;
    verdict = decide(find_engine(invocation.options.engine), game, options);
  }
  print_message(verdict.strategy ? format_trace(follow_refutation(game, *verdict.strategy))
                                 : "--evidence FILE writes the counterexample.");
}

void answer_implicit_game(Invocation& invocation, const ImplicitGame& game) {
  const Options& options = invocation.options;
  if (!options.evidence.empty()) require_evidence_name(options.evidence);
  const auto start = std::chrono::steady_clock::now();
  Verdict verdict = find_verdict(invocation, game);
  const bool was_quick = std::chrono::steady_clock::now() - start < kLongestRunRepeatedForTrace;
  if (!options.evidence.empty()) {
    shorten_refutation(invocation, game, verdict);
    export_evidence(invocation, game, verdict);
  }
  print_truth(invocation, verdict.winner == Player::kEven);
  const bool is_watched = options.command == Command::kCheck && !options.json && isatty(STDERR_FILENO) != 0;
  if (is_watched && verdict.winner == Player::kOdd) show_counterexample(invocation, game, verdict, was_quick);
}

}  // namespace

void verify_verdict(Invocation& invocation, const ImplicitGame& game, const Verdict& verdict) {
  const Phase phase(&invocation.statistics, "verify");
  invocation.statistics.set("verified_by", "listing");
  const FlawFinder by_sets = !verdict.check_by_sets ? FlawFinder() : [&] {
    invocation.statistics.set("verified_by", "diagrams");
    return verdict.check_by_sets();
  };
  if (const auto flaw =
          verdict.strategy ? find_strategy_flaw(game, verdict.winner, *verdict.strategy, by_sets) : by_sets())
    throw InvalidSolution(*flaw);
}

void run_on_implicit_game(Invocation& invocation, const ImplicitGame& game) {
  const Options& options = invocation.options;
  invocation.statistics.set("slots", std::uint64_t{game.shape().slots.size()});
  invocation.statistics.set("groups", std::uint64_t{game.shape().groups.size()});
  if (options.show == ShownStage::kMatrix) return print_dependency_matrix(invocation, game.shape());
  if (options.shows_stage())
    throw InputError("--show " + word_for(options.show, kShownStages) +
                     " is for equation systems; here there is --show matrix");
  if (options.command == Command::kConvert) {
    const Unfolding whole = unfold_whole_game(invocation, game);
    return convert_game(invocation, whole.game, position_labels(game, whole.positions),
                        options.to == Form::kDot ? caption_game(game, whole.positions) : GameCaptions());
  }
  if (options.command != Command::kPlay) return answer_implicit_game(invocation, game);
  Verdict verdict = find_verdict(invocation, game);
  if (options.has_formula()) shorten_refutation(invocation, game, verdict);
  play_implicit_game(invocation, game, verdict);
}

}  // namespace munu
