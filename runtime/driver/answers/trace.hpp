// A counterexample as a list of actions.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "runtime/games/implicit_game.hpp"

namespace munu {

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

Trace follow_refutation(const ImplicitGame& game, const Strategy& strategy);

// Lines for a terminal, without a final line end. Each step shows the parameters that it changes.
std::string format_trace(const Trace& trace);

}  // namespace munu
