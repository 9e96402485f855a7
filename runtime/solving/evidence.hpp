// The part of a model that proves or refutes a formula: the steps of all plays that the winner's strategy
// allows. There the winner still has every move of the strategy, and the loser has no new one.
#pragma once

#include <string>
#include <vector>

#include "runtime/formats/lts.hpp"
#include "runtime/solving/settings.hpp"

namespace munu::solving {

struct Evidence {
  Lts lts;
  std::vector<std::string> states;  // in the model's words
};

// For work that an answer can go without. It gets most of what is left of the run's budgets; false if that is
// not enough.
bool try_within_spare_budget(const std::function<void()>& work);

// Gives a refuted safety property the strategy of its shortest counterexample. Where the budgets do not allow
// that, the verdict keeps its own, with a warning.
void shorten_refutation(const ImplicitGame& game, Verdict& verdict, const Settings& settings);
// The verdict has its strategy, which is shortened first.
Evidence find_evidence(const ImplicitGame& game, Verdict& verdict, const Settings& settings);

// As a drawing if `path` ends in .dot, and else as .aut.
void write_evidence(const ImplicitGame& game, Evidence evidence, const std::string& path);

}  // namespace munu::solving
