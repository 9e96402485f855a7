#include "runtime/driver/answers/trace.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "runtime/base/progress.hpp"
#include "runtime/driver/answers/position_text.hpp"
#include "runtime/games/moves.hpp"

namespace munu {
namespace {

// A longer trace is shown without its middle.
constexpr std::size_t kMostStepsShown = 400;
constexpr std::size_t kWidestAlignedLabel = 32;

// The steps that all plays under Odd's winning strategy have in common.
struct Trace {
  enum class End : std::uint8_t {
    kStops,     // a path
    kLoops,     // a lasso
    kBranches,  // the counterexample goes on in several ways
  };

  std::string initial_state;
  std::vector<ModelStep> steps;
  End end = End::kStops;
  std::size_t loop_start = 0;  // the first of the steps that repeat
};

// Where the plays can be after the same steps.
using PlayFront = std::set<Position>;

struct NextStep {
  std::optional<ModelStep> step;
  PlayFront front;
  bool branches = false;
};

NextStep find_next_step(const PlayFront& front, MoveFinder& finder, const Strategy& strategy) {
  NextStep next;
  PlayFront reached = front;
  std::vector<Position> open(front.begin(), front.end());
  while (!open.empty() && !next.branches) {
    const Position position = std::move(open.back());
    open.pop_back();
    for (const Move& move : finder.allowed_moves(position, Player::kOdd, strategy)) {
      if (move.steps.empty() && reached.insert(move.target).second) open.push_back(move.target);
      for (const ModelStep& step : move.steps) {
        if (!next.step) next.step = step;
        next.branches |= step.label != next.step->label || step.target != next.step->target;
        next.front.insert(move.target);
      }
    }
  }
  return next;
}

// A loop of the game may start later than the loop of the model that it follows.
void start_loop_early(Trace& trace) {
  while (trace.loop_start > 0) {
    const ModelStep& before = trace.steps[trace.loop_start - 1];
    if (before.source != trace.steps.back().source || before.label != trace.steps.back().label) return;
    trace.steps.pop_back();
    --trace.loop_start;
  }
}

std::string count_steps(std::size_t count) { return fmt::format("{} step{}", count, count == 1 ? "" : "s"); }

std::string trace_heading(const Trace& trace) {
  const std::size_t length = trace.steps.size();
  switch (trace.end) {
    case Trace::End::kLoops:
      return fmt::format("Counterexample: {}, then a loop of {}.", count_steps(trace.loop_start),
                         count_steps(length - trace.loop_start));
    case Trace::End::kBranches:
      return fmt::format("The counterexample branches{}; --evidence FILE writes all of it.",
                         length == 0 ? " at once" : " after " + count_steps(length));
    case Trace::End::kStops: break;
  }
  return length == 0 ? "Counterexample: the initial state."
                     : "Counterexample: a path of " + count_steps(length) + ".";
}

Trace follow_refutation(const ImplicitGame& game, const Strategy& strategy) {
  MoveFinder finder(game);
  Trace trace;
  trace.initial_state = game.initial_model_state();
  std::map<std::pair<PlayFront, std::string>, std::size_t> first_reached;
  PlayFront front = {game.shape().initial};
  for (;;) {
    check_stop();
    const std::string& state = trace.steps.empty() ? trace.initial_state : trace.steps.back().target;
    const auto [earlier, is_new] = first_reached.try_emplace({front, state}, trace.steps.size());
    if (!is_new) {
      trace.end = Trace::End::kLoops;
      trace.loop_start = earlier->second;
      start_loop_early(trace);
      return trace;
    }
    NextStep next = find_next_step(front, finder, strategy);
    if (next.branches) trace.end = Trace::End::kBranches;
    if (next.branches || !next.step) return trace;
    trace.steps.push_back(std::move(*next.step));
    front = std::move(next.front);
  }
}

}  // namespace

std::string describe_refutation(const ImplicitGame& game, const Strategy& strategy) {
  const Trace trace = follow_refutation(game, strategy);
  const std::size_t length = trace.steps.size();
  std::string text = trace_heading(trace);
  if (length == 0 && trace.end == Trace::End::kBranches) return text;
  std::size_t width = 0;
  for (const ModelStep& step : trace.steps)
    width = std::max(width, std::min(for_terminal(step.label).size(), kWidestAlignedLabel));
  text += "\n  start  " + for_terminal(describe_state(trace.initial_state));
  for (std::size_t at = 0; at < length; ++at) {
    if (trace.end == Trace::End::kLoops && at == trace.loop_start) text += "\n  loop, for ever:";
    if (at >= kMostStepsShown / 2 && at + kMostStepsShown / 2 < length) {
      if (at == kMostStepsShown / 2) text += "\n    ...  --evidence FILE writes every step";
      continue;
    }
    text += fmt::format("\n{:>7}  {:<{}}  {}", at + 1, for_terminal(trace.steps[at].label), width,
                        for_terminal(describe_change(trace.steps[at].source, trace.steps[at].target)));
    text.erase(text.find_last_not_of(' ') + 1);
  }
  if (length > 0 && trace.end != Trace::End::kLoops && has_parameters(trace.steps.back().target)) {
    text += "\n    end  " + for_terminal(describe_state(trace.steps.back().target));
  }
  return text;
}

}  // namespace munu
