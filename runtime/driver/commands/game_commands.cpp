// The commands on PGSolver games.
#include <algorithm>
#include <nlohmann/json.hpp>

#include "runtime/driver/answers/answers.hpp"
#include "runtime/driver/commands/commands.hpp"
#include "runtime/driver/play/play.hpp"
#include "runtime/equations/writing/game_to_system.hpp"
#include "runtime/formats/bes.hpp"
#include "runtime/formats/pgsolver.hpp"
#include "runtime/games/checker.hpp"
#include "runtime/solving/games.hpp"

namespace munu {
namespace {

GameFile read_game_of(Invocation& invocation) {
  const Phase phase("read");
  const bool shows_names = invocation.options.command != Command::kSolve;
  return read_game(invocation.input.take(), shows_names ? VertexNames::kKeep : VertexNames::kSkip);
}

void answer_game(const Options& options, const GameFile& file) {
  const Game& game = file.game;
  const Solution solution = solving::solve_game(game, file.labels, options);
  const auto even =
      static_cast<Vertex>(std::count(solution.winner.begin(), solution.winner.end(), Player::kEven));
  const char* const winner = solution.winner[game.initial] == Player::kEven ? "even" : "odd";
  const std::uint64_t initial = file.labels.number(game.initial);
  print_answer(
      options,
      [&](Output& output) {
        output << "even wins " << even << " of " << game.size() << " vertices, odd wins "
               << game.size() - even << "; " << winner << " wins from vertex " << initial << '\n';
      },
      [&](nlohmann::ordered_json& answer) {
        answer["answer"] = winner;
        answer["initial"] = initial;
        answer["vertices"] = game.size();
        answer["even_wins"] = even;
        answer["odd_wins"] = game.size() - even;
      });
}

void verify_solution_of(const Options& options, const GameFile& file) {
  std::optional<std::string> flaw;
  {
    const Phase phase("verify");
    const SolutionFile claim = read_solution(Source::open(options.second_input), file.game, file.labels);
    const auto name = [&](Vertex vertex) { return file.labels.describe(vertex); };
    flaw = claim.flaw ? claim.flaw : find_flaw(file.game, claim.solution, name);
  }
  print_answer(
      options, [&](Output& output) { output << (flaw ? "invalid: " + *flaw : "valid") << '\n'; },
      [&](nlohmann::ordered_json& answer) {
        answer["answer"] = flaw ? "invalid" : "valid";
        if (flaw) answer["reason"] = *flaw;
      });
  if (flaw) throw solving::InvalidSolution("");  // the reason is printed already
}

}  // namespace

void convert_game(const Options& options, const Game& game, const VertexLabels& labels,
                  const GameCaptions& captions) {
  const Form form = options.to;
  const Player player = options.player;
  if (form == Form::kAut || form == Form::kLps)
    throw InputError("a game has no transition system; it converts to pg, system, pbes or dot");
  const Solution solution = form == Form::kDot ? solving::solve_game(game, labels, options) : Solution();
  const Phase phase("write");
  Output output(options.output);
  if (form == Form::kDot) {
    write_dot(game, solution, labels, captions, output);
  } else if (form == Form::kPbes) {
    write_bes(game, player, labels, output);
  } else if (form == Form::kSystem) {
    write_game_as_system(
        game, player, [&](Vertex vertex) { return labels.number(vertex); }, output);
  } else {
    write_game(game, labels, output);
  }
  output.commit();
}

void run_on_game(Invocation& invocation) {
  const Options& options = invocation.options;
  if (options.command == Command::kExplain) {
    throw InputError(
        "`explain` is for equation systems; on a game, try `munu play` or `munu solve --solution -`");
  }
  if (options.has_show()) {
    throw InputError("--show " + word_for(options.show, kShownForms) +
                     " does not apply to a game; `munu convert --to dot` draws one");
  }
  const GameFile file = read_game_of(invocation);
  switch (options.command) {
    case Command::kVerify: return verify_solution_of(options, file);
    case Command::kConvert: return convert_game(options, file.game, file.labels);
    case Command::kPlay: return play_game(options, file.game, file.labels);
    default: return answer_game(options, file);
  }
}

}  // namespace munu
