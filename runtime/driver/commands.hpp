// The commands, by kind of input. Each looks at options.command and reports failure by throwing.
#pragma once

#include "runtime/driver/invocation.hpp"

namespace munu {

// solve, verify, convert and play on a PGSolver game.
void run_on_game(Invocation& invocation);

// check, solve, convert and play on a PBES, or on a model with or without a formula.
void run_on_pbes(Invocation& invocation);
void run_on_model(Invocation& invocation);

// What every front end does with its implicit game: solve and check (with --verify, --solution, --evidence
// and --show matrix), play, and convert to pg or dot.
void run_on_implicit_game(Invocation& invocation, const ImplicitGame& game);
// For --verify; throws InvalidSolution.
void verify_verdict(Invocation& invocation, const ImplicitGame& game, const Verdict& verdict);

}  // namespace munu
