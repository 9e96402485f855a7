#include <fmt/format.h>

#include <string>
#include <vector>

#include "runtime/base/diagnostics.hpp"
#include "runtime/engines/colouring/colouring.hpp"
#include "runtime/engines/engine.hpp"
#include "runtime/engines/explicit/engines.hpp"
#include "runtime/engines/implicit_auto.hpp"
#include "runtime/engines/symbolic/symbolic.hpp"

namespace munu {

std::span<const Engine> all_engines() {
  static const std::vector<Engine> engines = {
      {"auto", "chooses by the input, and switches when an algorithm exceeds its budget", solve_auto,
       decide_auto, false},
      {"measures", "small progress measures, lifted for both players", solve_measures, nullptr, false},
      {"zielonka", "Zielonka's algorithm: fast with few priorities", solve_zielonka, nullptr, false},
      {"tangles", "tangle learning: for many priorities and hard games", solve_tangles, nullptr, false},
      {"promotion", "priority promotion: for long runs of small dominions", solve_promotion, nullptr, false},
      {"improvement", "strategy improvement: for games that defeat attractors", solve_improvement, nullptr,
       false},
      {"bottom-up", "colours an alternation-free game while building it, leaf components first",
       solve_bottom_up, decide_bottom_up, true},
      {"top-down", "colours an alternation-free game from the root, exploring only what it needs",
       solve_top_down, decide_top_down, true},
      {"symbolic", "decision diagrams: for models with far too many states to list", solve_symbolic,
       decide_symbolic, false},
      {kValuesEngine, "solves an equation system on its lattice values, with no game; a game goes to auto",
       nullptr, nullptr, false},
  };
  return engines;
}

const Engine& find_engine(std::string_view name) {
  std::vector<std::string> names;
  std::string list;
  for (const Engine& engine : all_engines()) {
    if (engine.name == name) return engine;
    names.emplace_back(engine.name);
    list += (list.empty() ? "" : ", ") + names.back();
  }
  throw InputError(
      fmt::format("unknown engine '{}' (there are {}){}", name, list, did_you_mean(name, names)));
}

const Engine& find_game_engine(std::string_view name) {
  const Engine& engine = find_engine(name);
  return engine.solve != nullptr ? engine : find_engine("auto");
}

}  // namespace munu
