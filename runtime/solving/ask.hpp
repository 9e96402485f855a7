// A question and settings go in, and an answer comes out. Each question is a run of its own, which the
// settings' budgets and watch can stop. It then throws, has freed what it held, and has left its arguments as
// they were.
//
// The other headers of this folder have the steps, for whoever puts several into one run, as the commands do.
#pragma once

#include "runtime/solving/evidence.hpp"
#include "runtime/solving/models.hpp"
#include "runtime/solving/systems.hpp"

namespace munu::solving {

template <class Result>
struct Answer {
  Result result;
  std::vector<std::string> warnings;
  Statistics::Entries statistics;
};

template <class Steps>
auto in_own_run(const RunSettings& settings, const Steps& steps) {
  Run run(settings);
  std::optional<decltype(steps())> result;
  run.perform([&] { result.emplace(steps()); });
  return Answer<decltype(steps())>{std::move(*result), run.warnings(), run.statistics.entries()};
}

Answer<Solution> ask(const Game& game, const Settings& settings);

struct SolvedSystem {
  std::unique_ptr<System> system;                    // a linked copy, which names the keys
  std::vector<std::shared_ptr<const Table>> values;  // by equation
};
// `system` is not linked yet, so it can take more facts afterwards.
Answer<SolvedSystem> ask(const System& system, const Settings& settings);

struct ModelVerdict {
  bool holds = false;
  std::optional<Evidence> evidence;  // where the settings want a strategy
};
Answer<ModelVerdict> ask(const Model& model, const Source& formula, const Settings& settings);

}  // namespace munu::solving
