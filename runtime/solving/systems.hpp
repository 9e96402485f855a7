// Solving a linked system, on its values or as a game.
#pragma once

#include "runtime/equations/game/composer.hpp"
#include "runtime/solving/settings.hpp"
#include "runtime/values/reasons.hpp"

namespace munu::solving {

// It may refer to the system. A table may be made for the call.
using ValueOf = std::function<std::shared_ptr<const Table>(std::uint32_t equation)>;

std::vector<std::uint32_t> all_equations(const System& system);
// From the winners of the whole game.
ValueOf values_of_winners(const System& system, Array<Player> winners);

// With the engine of the settings; `auto` chooses. The system lets go of its facts and terms on the way.
ValueOf solve_equations(System& system, std::span<const std::uint32_t> equations, const Settings& settings);

// A system's game, with all its moves composed. It refers to the system.
class WholeGame {
 public:
  // Without names, the system's terms are freed.
  enum class Names : std::uint8_t { kNone, kOfPositions, kOfAllVertices };

  WholeGame(System& system, std::unique_ptr<Layout> layout, Names names);

  FixpointGame composed;
  VertexLabels labels;

 private:
  std::unique_ptr<Layout> layout_;
};

// Before any move is composed: solves the settled arguments, indexes the facts and audits them.
void prepare_game(System& system);

// One run of the engine `values`, on an equation and all that it needs.
class ValueRun {
 public:
  // Only `keys` are sure to be solved, if there are any.
  ValueRun(System& system, std::span<const std::uint32_t> equations, const Settings& settings,
           std::span<const Key> keys = {});

  std::shared_ptr<const Table> value(std::size_t place) const { return tables_[plan_.goals[place]]; }
  // Where the settings want reasons: why the first equation is at least, or at most, what it is at those
  // keys.
  std::vector<std::string> explain(std::span<const Key> keys, bool is_at_least) const;

 private:
  const System& system_;
  values::Plan plan_;
  std::optional<values::History> history_;
  values::Tables tables_;
};

}  // namespace munu::solving
