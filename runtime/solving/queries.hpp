// One question about a linked system, with no more work than it needs.
#pragma once

#include "runtime/equations/game/query_game.hpp"
#include "runtime/equations/reading/query_reader.hpp"
#include "runtime/solving/settings.hpp"

namespace munu::solving {

struct Reply {
  bool holds = false;                       // of a comparison
  std::shared_ptr<const Table> value = {};  // of any other question; with a key, it may be right only there
  std::vector<std::string> reasons = {};    // where the settings want them, of a comparison or a key
};

Reply answer_query(System& system, const Question& question, const Settings& settings);

// The game about a comparison. It refers to the system.
std::unique_ptr<QueryGame> query_game(System& system, const Question& question, Layout::Detail detail);

}  // namespace munu::solving
