#include "runtime/solving/systems.hpp"

#include <algorithm>
#include <numeric>

#include "runtime/equations/evaluation/mishaps.hpp"
#include "runtime/equations/system/strata.hpp"
#include "runtime/solving/engine_choice.hpp"
#include "runtime/solving/games.hpp"
#include "runtime/values/checker.hpp"
#include "runtime/values/demand.hpp"

namespace munu::solving {
namespace {

values::Plan plan_for(const System& system, std::span<const std::uint32_t> equations) {
  std::vector<TermId> goals;
  for (const std::uint32_t equation : equations) goals.push_back(system.equations[equation].body);
  return values::make_plan(system, goals);
}

}  // namespace

std::vector<std::uint32_t> all_equations(const System& system) {
  std::vector<std::uint32_t> equations(system.equations.size());
  std::iota(equations.begin(), equations.end(), 0);
  return equations;
}

// The equations' positions come first, by key and then by level.
ValueOf values_of_winners(const System& system, Array<Player> winners) {
  Array<PositionNumber> firsts = {0};
  for (const Equation& equation : system.equations)
    firsts.push_back(firsts.back() + system.key_count(equation.lattice) *
                                         static_cast<Key>(system.element_of(equation.lattice).levels()));
  return [&system, firsts = std::move(firsts), winners = std::move(winners)](std::uint32_t equation) {
    const Lattice& lattice = system.element_of(system.equations[equation].lattice);
    std::shared_ptr<Table> table = system.new_table(system.equations[equation].lattice);
    const Value levels = lattice.levels();
    const Player* winner = winners.data() + firsts[equation];
    for (Key key = 0; key < table->key_count(); ++key, winner += levels) {
      Value value = 0;
      for (Value level = 0; level < levels; ++level) {
        if (winner[level] == Player::kEven)
          value = levels == 1 ? 1 : lattice.join(value, lattice.at_level(level));
      }
      if (value != 0) table->set(key, value);
      for (Value level = 0; levels > 1 && value != 0 && level < levels; ++level)
        MUNU_ASSERT(winner[level] == Player::kEven || !lattice.below(lattice.at_level(level), value));
    }
    return table;
  };
}

void prepare_game(System& system) {
  const std::vector<TermId> settled = settled_arguments(system);
  if (settled.size() > system.settled.size()) {
    const values::Tables tables = values::solve_terms(system, settled);
    for (std::size_t at = 0; at < settled.size(); ++at) system.settled[settled[at]] = tables[at];
  }
  index_facts_for_moves(system);
  audit_derived_moves(system);
  // Only their solution shows whether they really go wrong.
  if (const std::vector<TermId> risky = terms_at_risk(system); !risky.empty())
    values::solve_terms(system, risky);
}

WholeGame::WholeGame(System& system, std::unique_ptr<Layout> layout, Names names)
    : layout_(std::move(layout)) {
  {
    const Phase phase("compose");
    composed = compose_game(*layout_, names != Names::kNone);
  }
  system.facts.clear();
  if (names == Names::kNone) {
    layout_.reset();
    system.release_terms();
    return;
  }
  labels.names = [this, names](Vertex vertex) {
    if (vertex < layout_->size()) return layout_->describe(layout_->decode(vertex));
    if (names == Names::kOfPositions) return std::string();
    return "within " + layout_->describe(layout_->decode(composed.parents[vertex - layout_->size()]));
  };
}

ValueRun::ValueRun(System& system, std::span<const std::uint32_t> equations, const Settings& settings,
                   std::span<const Key> keys)
    : system_(system), plan_(plan_for(system, equations)) {
  current_run().statistics.set("engine", std::string(kValuesEngine));
  {
    const Phase phase("index");
    values::index_facts(system, plan_);
  }
  const Phase phase("solve");
  values::RunOptions run = {.statistics = &current_run().statistics};
  std::optional<values::Checker> checker;
  if (settings.verify) run.witnesses.push_back(&checker.emplace(system, plan_));
  if (settings.wants_reasons) run.witnesses.push_back(&history_.emplace(system, plan_));
  if (!settings.verify && !keys.empty())
    run.demand = values::find_demand(system, plan_, plan_.goals[0], keys);
  tables_ = values::run(system, plan_, run);
  if (const std::optional<std::string> flaw = checker ? checker->find_flaw(tables_) : std::nullopt)
    throw InvalidSolution(*flaw);
}

std::vector<std::string> ValueRun::explain(std::span<const Key> keys, bool is_at_least) const {
  std::vector<values::Claim> claims;
  for (const Key key : keys) claims.push_back({plan_.goals[0], key, is_at_least});
  return history_ ? values::explain_claims(system_, plan_, tables_, *history_, claims)
                  : std::vector<std::string>();
}

ValueOf solve_equations(System& system, std::span<const std::uint32_t> equations, const Settings& settings) {
  if (std::unique_ptr<Layout> layout = layout_for_a_game(system, settings)) {
    const bool may_name_a_vertex = settings.verify || find_engine(settings.engine).needs_alternation_free;
    const WholeGame game(system, std::move(layout),
                         may_name_a_vertex ? WholeGame::Names::kOfAllVertices : WholeGame::Names::kNone);
    return values_of_winners(system, solve_game(game.composed.game, game.labels, settings).winner);
  }
  const ValueRun run(system, equations, settings);
  system.facts.clear();
  std::size_t place = 0;
  std::vector<std::shared_ptr<const Table>> tables(system.equations.size());
  for (const std::uint32_t equation : equations) tables[equation] = run.value(place++);
  return [tables = std::move(tables)](std::uint32_t equation) { return tables[equation]; };
}

}  // namespace munu::solving
