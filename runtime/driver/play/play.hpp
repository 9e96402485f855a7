// `munu play`: munu takes the winner's side, and the user tries every way out.
#pragma once

#include "runtime/driver/command_line/options.hpp"
#include "runtime/formats/vertex_labels.hpp"

namespace munu {

// Plays from the initial position until the user quits or the input ends. The verdict has its strategy.
void play_implicit_game(const Options& options, const ImplicitGame& game, const Verdict& verdict);

// Solves an explicit game and plays from its initial vertex.
void play_game(const Options& options, const Game& game, const VertexLabels& labels = {});

}  // namespace munu
