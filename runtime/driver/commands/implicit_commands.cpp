// What every front end does with its implicit game.
#include <unistd.h>

#include <chrono>
#include <nlohmann/json.hpp>

#include "runtime/base/compression.hpp"
#include "runtime/driver/answers/answers.hpp"
#include "runtime/driver/answers/game_captions.hpp"
#include "runtime/driver/answers/implicit_matrix.hpp"
#include "runtime/driver/answers/trace.hpp"
#include "runtime/driver/commands/commands.hpp"
#include "runtime/driver/play/play.hpp"
#include "runtime/solving/evidence.hpp"
#include "runtime/solving/games.hpp"

namespace munu {
namespace {

// A trace that nobody asked for is not worth solving a slower game again, this time with a strategy.
constexpr std::chrono::seconds kLongestRunRepeatedForTrace{10};

void show_counterexample(const Options& options, const ImplicitGame& game, Verdict& verdict,
                         bool may_repeat) {
  if (options.evidence.empty()) solving::shorten_refutation(game, verdict, options);
  std::string text = "--evidence FILE writes the counterexample.";
  solving::try_within_spare_budget([&] {
    if (!verdict.strategy && may_repeat) {
      solving::Settings again = options;
      again.wants_strategy = true;
      again.verify = false;
      again.distribution = {};
      verdict = solving::decide_game(game, again);
    }
    if (verdict.strategy) text = describe_refutation(game, *verdict.strategy);
  });
  print_message(text);
}

void answer_implicit_game(const Options& options, const ImplicitGame& game) {
  const std::string& evidence = options.evidence;
  if (!evidence.empty() && !has_extension(evidence, ".aut") && !has_extension(evidence, ".dot"))
    throw InputError("--evidence takes a file whose name ends in .aut or .dot, not '" + evidence + "'");
  const auto start = std::chrono::steady_clock::now();
  Verdict verdict = solving::decide_game(game, options);
  const bool was_quick = std::chrono::steady_clock::now() - start < kLongestRunRepeatedForTrace;
  if (!evidence.empty())
    solving::write_evidence(game, solving::find_evidence(game, verdict, options), evidence);
  const bool holds = verdict.winner == Player::kEven;
  print_answer(
      options, [&](Output& output) { output << (holds ? "true\n" : "false\n"); },
      [&](nlohmann::ordered_json& answer) { answer["answer"] = holds; });
  const bool is_watched = options.command == Command::kCheck && !options.json && isatty(STDERR_FILENO) != 0;
  if (is_watched && !holds) show_counterexample(options, game, verdict, was_quick);
}

}  // namespace

void run_on_implicit_game(const Options& options, const ImplicitGame& game) {
  if (options.show == Shown::kMatrix) return print_dependency_matrix(options, game.shape());
  if (options.has_show())
    throw InputError("--show " + word_for(options.show, kShownForms) +
                     " is for equation systems; here there is --show matrix");
  if (options.command == Command::kConvert) {
    const Unfolding whole = solving::unfold_whole_game(game);
    return convert_game(options, whole.game, solving::position_labels(game, whole.positions),
                        options.to == Form::kDot ? caption_game(game, whole.positions) : GameCaptions());
  }
  if (options.command != Command::kPlay) return answer_implicit_game(options, game);
  Verdict verdict = solving::decide_game(game, options);
  if (options.has_formula()) solving::shorten_refutation(game, verdict, options);
  play_implicit_game(options, game, verdict);
}

}  // namespace munu
