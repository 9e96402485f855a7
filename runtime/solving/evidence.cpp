#include "runtime/solving/evidence.hpp"

#include <algorithm>
#include <tuple>

#include "runtime/base/compression.hpp"
#include "runtime/data/name_table.hpp"
#include "runtime/formats/dot.hpp"
#include "runtime/games/moves.hpp"
#include "runtime/games/shortest_refutation.hpp"
#include "runtime/games/unfold.hpp"

namespace munu::solving {
namespace {

constexpr std::uint64_t kMostRefutationSearchBytes = std::uint64_t{1} << 30;

void drop_repetitions(std::vector<Lts::Transition>& transitions) {
  const auto parts = [](const Lts::Transition& it) { return std::tie(it.source, it.target, it.label); };
  std::sort(transitions.begin(), transitions.end(),
            [&](auto& left, auto& right) { return parts(left) < parts(right); });
  const auto end = std::unique(transitions.begin(), transitions.end(),
                               [&](auto& left, auto& right) { return parts(left) == parts(right); });
  transitions.erase(end, transitions.end());
}

// Gives the labels to the loops of a new state, which nothing leads to.
void add_unreachable_labels(Lts& lts, const std::vector<std::string>& labels) {
  if (labels.empty()) return;
  for (const std::string& label : labels) {
    lts.steps.push_back({static_cast<Lts::Label>(lts.labels.size()), lts.size()});
    lts.labels.push_back(label);
  }
  lts.first_step.push_back(static_cast<std::uint32_t>(lts.steps.size()));
}

Evidence collect_evidence(const ImplicitGame& game, Player winner, const Strategy& strategy) {
  MoveFinder finder(game);
  PositionTable reached{KeyLayout(game.shape()), {}};
  NameTable states;
  NameTable labels;
  std::vector<Lts::Transition> transitions;
  states.add(game.initial_model_state());
  reached.insert(game.shape().initial);
  for (Vertex vertex = 0; vertex < reached.store.size(); ++vertex) {
    check_stop();
    if (vertex % (1 << 14) == 0) {
      report_progress(std::to_string(transitions.size()) + " transitions of why the answer is " +
                      (winner == Player::kEven ? "true" : "false"));
    }
    for (const Move& move : finder.allowed_moves(reached.position(vertex), winner, strategy)) {
      reached.insert(move.target);
      for (const ModelStep& step : move.steps) {
        transitions.push_back({states.add(step.source), labels.add(step.label), states.add(step.target)});
      }
    }
  }
  drop_repetitions(transitions);
  Evidence evidence{{}, states.all()};
  evidence.lts.assign(static_cast<Lts::State>(evidence.states.size()), transitions);
  evidence.lts.labels = labels.all();
  return evidence;
}

}  // namespace

bool try_within_spare_budget(const std::function<void()>& work) {
  Run& run = current_run();
  const RunSettings& whole = run.settings();
  RunSettings spare = {.threads = whole.threads,
                       .on_warning = [&](const std::string& text) { run.add_warning(text); },
                       .watch = [](Run& /*inner*/) { check_stop(); }};
  if (whole.seconds > 0) spare.seconds = std::max(whole.seconds - run.elapsed_seconds(), 1e-9) / 4 * 3;
  if (whole.memory_bytes > 0)
    spare.memory_bytes = (whole.memory_bytes - std::min(whole.memory_bytes, run.memory_in_use())) / 4 * 3 + 1;
  try {
    Run(spare).perform(work);
    return true;
  } catch (const BudgetError&) {
    return false;
  } catch (const std::bad_alloc&) {
    return false;
  }
}

void shorten_refutation(const ImplicitGame& game, Verdict& verdict, const Settings& settings) {
  if (verdict.winner != Player::kOdd || !is_safety_game(game.shape())) return;
  const Phase phase("shorten");
  const std::uint64_t most_bytes =
      std::min(kMostRefutationSearchBytes, settings.engine_options().memory_bytes / 4);
  const auto search = [&] {
    if (auto shortest = find_shortest_refutation(game, most_bytes)) verdict.strategy = std::move(shortest);
  };
  try {
    if (!try_within_spare_budget(search))
      warn("the counterexample may not be a shortest one: the search for that ran out of time or memory");
  } catch (const Error&) {
    // The search met a term without a value, in a part of the game on which the verdict does not rest.
  }
}

Evidence find_evidence(const ImplicitGame& game, Verdict& verdict, const Settings& settings) {
  shorten_refutation(game, verdict, settings);
  const Phase phase("evidence");
  Evidence evidence = collect_evidence(game, verdict.winner, *verdict.strategy);
  current_run().statistics.set("evidence_states", std::uint64_t{evidence.lts.size()});
  current_run().statistics.set("evidence_transitions", std::uint64_t{evidence.lts.steps.size()});
  return evidence;
}

void write_evidence(const ImplicitGame& game, Evidence evidence, const std::string& path) {
  const Phase phase("evidence");
  Output output(path);
  if (has_extension(path, ".dot")) {
    draw_lts(evidence.lts, evidence.states, output);
  } else {
    add_unreachable_labels(evidence.lts, game.labels_to_keep(evidence.lts.labels));
    write_aut(evidence.lts, output);
  }
  output.commit();
}

}  // namespace munu::solving
