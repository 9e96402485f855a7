#include "runtime/driver/play/play.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <map>
#include <memory>
#include <optional>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/progress.hpp"
#include "runtime/driver/answers/position_text.hpp"
#include "runtime/driver/play/dialogue.hpp"
#include "runtime/games/explicit_as_implicit.hpp"
#include "runtime/games/moves.hpp"
#include "runtime/solving/games.hpp"

namespace munu {
namespace {

constexpr std::size_t kMovesPerPage = 30;
constexpr std::string_view kPlayHelp =
    "Type a move's number, or: undo, history, list (the moves again), more (further moves), quit.";
constexpr std::string_view kBriefHelp =
    "A move shows only what it changes; type show for the whole position.";
// With these a move still fits a line of 80 columns beside its number and a changed parameter or two.
constexpr std::size_t kLongestRepeatedFormula = 24;
constexpr std::size_t kWidestAlignedActions = 24;

// What differs between a bare game and one about a claim.
struct PlayWording {
  std::string opening;
  // Why a loop is lost whose highest priority is at this position.
  std::function<std::string(PositionView)> loop_reason;
};

class Play {
 public:
  Play(const Options& options, const ImplicitGame& game, const Verdict& verdict, PlayWording wording)
      : dialogue_(options), game_(game), verdict_(verdict), wording_(std::move(wording)), finder_(game) {}

  void run() {
    end_progress_line();
    Dialogue::say(fmt::format("{}\n{}\n", wording_.opening, help()));
    make({game_.shape().initial, {}}, Mover::kNobody);
    advance();
    while (obey(dialogue_.ask())) continue;
  }

 private:
  enum class Mover : std::uint8_t { kNobody, kMunu, kUser, kForced };
  struct Turn {
    Move move;
    Mover mover;
  };

  const Position& position() const { return turns_.back().move.target; }

  std::string help() const {
    return dialogue_.is_with_person() ? fmt::format("{}\n{}", kPlayHelp, kBriefHelp) : std::string(kPlayHelp);
  }

  // A script gets lines that stand alone, a person what differs from the position before.
  std::string describe(const Move& move, const PositionParts& before, std::size_t actions_width = 0) {
    const std::string actions = describe_actions(move.steps);
    if (!dialogue_.is_with_person())
      return for_terminal((actions.empty() ? "" : "--" + actions + "--> ") + game_.describe(move.target));
    const PositionParts after = game_.describe_parts(move.target);
    std::string text = fmt::format("{:<{}}", actions, actions.empty() ? 0 : actions_width);
    const auto add = [&](std::string_view word, const std::string& part) {
      if (!part.empty()) text.append(text.empty() ? "" : "  ").append(word).append(part);
    };
    if (after.state != before.state) add("", describe_change(before.state, after.state));
    if (after.formula != before.formula) add(text.empty() ? "" : "then ", formula_names_.name(after.formula));
    add(text.empty() ? "" : "with ", describe_change(before.values, after.values));
    text.erase(text.find_last_not_of(' ') + 1);
    return text.empty() ? "nothing changes" : for_terminal(text);
  }

  // Adds what the names mean that `text` is the first to use.
  void say_with_legend(std::string text) {
    for (; explained_names_ < formula_names_.legend().size(); ++explained_names_)
      text += "\n      where " + for_terminal(formula_names_.legend()[explained_names_]);
    Dialogue::say(text);
  }

  void show_turn(std::size_t number) {
    constexpr std::string_view kMovers[] = {"start", "munu", "you", "forced"};
    const Turn& turn = turns_[number];
    const PositionParts before =
        number == 0 ? PositionParts() : game_.describe_parts(turns_[number - 1].move.target);
    say_with_legend(fmt::format("[{}] {}: {}", number, kMovers[static_cast<int>(turn.mover)],
                                describe(turn.move, before)));
  }

  void show_position() {
    explained_names_ = 0;
    say_with_legend(fmt::format("[{}] {}", turns_.size() - 1, for_terminal(game_.describe(position()))));
  }

  void make(Move move, Mover mover) {
    turns_.push_back({std::move(move), mover});
    first_turn_at_.try_emplace(position(), turns_.size() - 1);
    show_turn(turns_.size() - 1);
  }

  // Plays on until the user has a choice or has lost.
  void advance() {
    for (;;) {
      choices_.clear();
      if (const std::size_t earlier = first_turn_at_.at(position()); earlier + 1 < turns_.size()) {
        return explain_loop(earlier);
      }
      choices_ = finder_.allowed_moves(position(), verdict_.winner, *verdict_.strategy);
      if (choices_.empty()) return explain_dead_end();
      if (choices_.size() > 1) return list_choices(0);
      make(std::move(choices_[0]),
           finder_.kind_of(position()).owner == verdict_.winner ? Mover::kMunu : Mover::kForced);
    }
  }

  void concede(const std::string& reason) {
    const bool had_choice = std::any_of(turns_.begin(), turns_.end(), is_chosen);
    loss_ = fmt::format(
        "You lose: {}.\n{}", reason,
        had_choice ? "Type undo to try another move, or quit." : "You never had a choice. Type quit.");
    Dialogue::say(loss_);
  }

  void explain_dead_end() {
    const std::string here = for_terminal(game_.describe(position()));
    concede(finder_.is_sink(position()) ? "the play has ended in " + here
                                        : "it is your turn and you have no move at " + here);
  }

  void explain_loop(std::size_t first) {
    const auto priority = [&](std::size_t turn) {
      return finder_.kind_of(turns_[turn].move.target).priority;
    };
    std::size_t highest = first;
    for (std::size_t turn = first; turn < turns_.size(); ++turn) {
      if (priority(turn) > priority(highest)) highest = turn;
    }
    MUNU_ASSERT(favoured_by(priority(highest)) == verdict_.winner);
    concede(fmt::format("the play is back at [{}], and munu is content to go round for ever.\nAt [{}], {}",
                        first, highest, for_terminal(wording_.loop_reason(turns_[highest].move.target))));
  }

  void list_choices(std::size_t first) {
    if (choices_.empty()) return Dialogue::say(loss_);
    listed_ = std::min(choices_.size(), first + kMovesPerPage);
    std::string text = "Your move:";
    std::size_t width = 0;
    for (std::size_t at = first; at < listed_; ++at)
      width = std::max(width, std::min(describe_actions(choices_[at].steps).size(), kWidestAlignedActions));
    const PositionParts here = game_.describe_parts(position());
    for (std::size_t at = first; at < listed_; ++at)
      text += fmt::format("\n{:>4}  {}", at + 1, describe(choices_[at], here, width));
    if (listed_ < choices_.size())
      text += fmt::format("\n      and {} more; type more", choices_.size() - listed_);
    say_with_legend(text);
  }

  static bool is_chosen(const Turn& turn) { return turn.mover == Mover::kUser; }

  void undo() {
    const auto last_choice = std::find_if(turns_.rbegin(), turns_.rend(), is_chosen);
    if (last_choice == turns_.rend()) return Dialogue::say("There is no move of yours to undo.");
    const auto kept = static_cast<std::size_t>(turns_.rend() - last_choice) - 1;
    for (; turns_.size() > kept; turns_.pop_back()) {
      if (first_turn_at_.at(position()) == turns_.size() - 1) first_turn_at_.erase(position());
    }
    show_turn(kept - 1);
    advance();
  }

  void choose(const std::string& reply) {
    std::size_t number = 0;
    const char* end = reply.data() + reply.size();
    if (std::from_chars(reply.data(), end, number).ptr != end) return Dialogue::say(help());
    if (choices_.empty()) return Dialogue::say("The play is over. Type undo or quit.");
    if (number == 0 || number > choices_.size()) {
      return Dialogue::say(fmt::format("The moves are numbered 1 to {}.", choices_.size()));
    }
    make(std::move(choices_[number - 1]), Mover::kUser);
    advance();
  }

  // False once the user quits. A command may be cut short.
  bool obey(const std::string& reply) {
    if (std::string_view("list").starts_with(reply)) {
      list_choices(0);
    } else if (std::string_view("quit").starts_with(reply) || reply == "exit") {
      return false;
    } else if (std::string_view("undo").starts_with(reply)) {
      undo();
    } else if (std::string_view("more").starts_with(reply)) {
      list_choices(listed_ < choices_.size() ? listed_ : 0);
    } else if (std::string_view("history").starts_with(reply)) {
      for (std::size_t turn = 0; turn < turns_.size(); ++turn) show_turn(turn);
    } else if (std::string_view("show").starts_with(reply)) {
      show_position();
    } else {
      choose(reply);
    }
    return true;
  }

  Dialogue dialogue_;
  const ImplicitGame& game_;
  const Verdict& verdict_;
  PlayWording wording_;
  MoveFinder finder_;
  std::vector<Turn> turns_;
  std::map<Position, std::size_t> first_turn_at_;
  std::vector<Move> choices_;  // none once the play is lost
  std::size_t listed_ = 0;
  std::string loss_;
  FormulaNames formula_names_{kLongestRepeatedFormula};
  std::size_t explained_names_ = 0;
};

class VertexStrategy : public Strategy {
 public:
  VertexStrategy(const ExplicitAsImplicit& game, Array<Vertex> choices)
      : game_(game), choices_(std::move(choices)) {}
  Position choose(PositionView position) const override {
    return game_.position(choices_[position[ExplicitAsImplicit::kVertexSlot]]);
  }

 private:
  const ExplicitAsImplicit& game_;
  Array<Vertex> choices_;
};

}  // namespace

void play_implicit_game(const Options& options, const ImplicitGame& game, const Verdict& verdict) {
  const bool holds = verdict.winner == Player::kEven;
  const auto loop_reason = [&](PositionView /*position*/) {
    return holds ? "the loop has its outermost fixpoint, a greatest one, which may be unfolded without end"
                 : "the loop has its outermost fixpoint, a least one, which must not be unfolded without end";
  };
  const char* opening =
      holds ? "The answer is true. Try to refute it: you choose at conjunctions, munu at disjunctions."
            : "The answer is false. Try to prove it: you choose at disjunctions, munu at conjunctions.";
  Play(options, game, verdict, {opening, loop_reason}).run();
}

void play_game(const Options& options, const Game& game, const VertexLabels& labels) {
  Solution solution = solving::solve_game(game, labels, options);
  const ExplicitAsImplicit implicit(game, [&](Vertex vertex) {
    return fmt::format("vertex {}, priority {}", labels.describe(vertex), labels.priority(game, vertex));
  });
  const Verdict verdict{solution.winner[game.initial],
                        std::make_unique<VertexStrategy>(implicit, std::move(solution.strategy))};
  const char* winner = verdict.winner == Player::kEven ? "even" : "odd";
  const auto loop_reason = [&](PositionView position) {
    return fmt::format("the loop has its highest priority, {}, which is {}",
                       labels.priority(game, position[ExplicitAsImplicit::kVertexSlot]), winner);
  };
  const std::string opening =
      fmt::format("Player {0} wins from vertex {1}. munu plays {0}, and you play {2}.", winner,
                  labels.number(game.initial), verdict.winner == Player::kEven ? "odd" : "even");
  Play(options, implicit, verdict, {opening, loop_reason}).run();
}

}  // namespace munu
