// How a question is to be solved, and what is wanted beside the bare answer.
#pragma once

#include <stdexcept>

#include "runtime/base/run.hpp"
#include "runtime/engines/engine.hpp"
#include "runtime/formats/vertex_labels.hpp"
#include "runtime/logic/questions.hpp"

namespace munu::solving {

// The checker rejects an answer. what() is the reason.
struct InvalidSolution : std::runtime_error {
  using std::runtime_error::runtime_error;
};

// Answers in the chosen engine's place, as the ranks of munu-mpi do.
struct Distribution {
  std::function<Verdict(const ImplicitGame&, const EngineOptions&)> decide;
  std::function<Solution(const Game&, const EngineOptions&)> solve;
};

struct Settings : RunSettings {
  std::string engine = "auto";
  Iteration iteration = Iteration::kScc;
  Exploration exploration = Exploration::kAuto;
  std::string order = "auto";
  logic::Grouping groups = logic::Settings().grouping;
  std::uint64_t enumeration_limit = logic::Settings().enumeration_limit;
  Distribution distribution;

  bool verify = false;
  bool detailed_statistics = false;
  bool wants_strategy = false;
  bool wants_reasons = false;  // for the answer to a query
  // If set, the whole game is solved, and this takes its winners and strategies.
  std::function<void(const Solution&, const VertexLabels&)> take_solution;

  EngineOptions engine_options() const;
  logic::Settings logic_settings() const { return {groups, enumeration_limit}; }
};

}  // namespace munu::solving
