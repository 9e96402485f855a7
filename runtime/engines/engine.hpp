// What all engines have in common, and the registry that lists them.
#pragma once

#include <atomic>
#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string_view>

#include "runtime/base/progress.hpp"
#include "runtime/base/statistics.hpp"
#include "runtime/games/game.hpp"
#include "runtime/games/implicit_game.hpp"
#include "runtime/games/strategy_check.hpp"

namespace munu {

enum class Iteration : std::uint8_t { kScc, kWorklist, kChaotic, kNaive };
enum class Exploration : std::uint8_t { kAuto, kBreadthFirst, kChaining, kSaturation };

struct EngineOptions {
  bool want_strategy = false;
  bool check_suffices = false;  // a verdict that has `check_by_sets` may then leave out a costly strategy
  unsigned threads = 1;
  std::uint64_t memory_bytes = std::uint64_t{4} << 30;
  Iteration iteration = Iteration::kScc;
  Exploration exploration = Exploration::kAuto;
  std::string order = "auto";  // of the symbolic engine's slots
  Statistics* statistics = nullptr;
  bool detailed_statistics = false;  // also the figures that cost time to work out
  // Stops one side of a race. Unlike the stop of the run, it is heeded only where the game is left whole.
  const std::atomic<bool>* stop = nullptr;
  // The symbolic engine calls it with the number of positions, once it has found them all. It returns
  // memory_bytes for the rest of the run, which is never less than before.
  std::function<std::uint64_t(double)> on_explored = {};
  std::function<void(double)> on_progress = {};  // hears now and then how many positions were found
  std::function<void()> await_turn = {};         // for an engine that shares the cores with others

  // Engines that can be raced call this every millisecond or so.
  void check_stop() const {
    munu::check_stop();
    if (await_turn) await_turn();
    if (stop != nullptr && stop->load(std::memory_order_relaxed)) throw Cancelled();
  }
};

// Who wins the initial position of an implicit game.
struct Verdict {
  Player winner = Player::kEven;
  std::unique_ptr<Strategy> strategy;  // when asked for; it may refer to the game
  // From the symbolic engine, when a strategy is asked for.
  FlawFinder check_by_sets = {};
};

struct Engine {
  std::string_view name;
  std::string_view summary;
  // Finds the winner of every vertex. Null for `values`, which takes no game and lives in runtime/values.
  Solution (*solve)(const Game&, const EngineOptions&);
  // Null for an engine that needs the game unfolded first.
  Verdict (*decide)(const ImplicitGame&, const EngineOptions&);
  bool needs_alternation_free;
};

inline constexpr std::string_view kValuesEngine = "values";

std::span<const Engine> all_engines();
// Throws an InputError that lists the engines.
const Engine& find_engine(std::string_view name);
// The same, but `auto` in place of one that takes no game.
const Engine& find_game_engine(std::string_view name);

// Runs any engine for games on an implicit game, unfolding the game where the engine needs that.
Verdict decide(const Engine& engine, const ImplicitGame& game, const EngineOptions& options);
Verdict decide_unfolded(const Engine& engine, const ImplicitGame& game, const EngineOptions& options);

}  // namespace munu
