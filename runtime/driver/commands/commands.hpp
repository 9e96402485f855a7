// The commands, by kind of input. Each looks at options.command and reports failure by throwing.
#pragma once

#include "runtime/driver/invocation.hpp"
#include "runtime/formats/dot.hpp"
#include "runtime/glue/language.hpp"

namespace munu {

// solve, verify, convert and play on a PGSolver game.
void run_on_game(Invocation& invocation);
// solve, explain, play, normalize and convert on an equation system.
void run_on_system(Invocation& invocation, const glue::Language& language);
// check, solve, convert and play on a PBES, or on a model with or without a formula.
void run_on_pbes(Invocation& invocation);
void run_on_model(Invocation& invocation);

// What every front end does with its implicit game: solve and check (with --evidence and --show matrix),
// play, and convert.
void run_on_implicit_game(const Options& options, const ImplicitGame& game);
// `convert --to pg`, `dot` (solved), `system` or `pbes` (a Boolean equation system).
void convert_game(const Options& options, const Game& game, const VertexLabels& labels,
                  const GameCaptions& captions = {});

}  // namespace munu
