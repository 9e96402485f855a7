#include "runtime/engines/symbolic/symbolic.hpp"

#include <charconv>

#include "runtime/engines/symbolic/exploration.hpp"
#include "runtime/engines/symbolic/proof_check.hpp"
#include "runtime/engines/symbolic/proof_strategy.hpp"
#include "runtime/engines/symbolic/solver.hpp"
#include "runtime/games/explicit_as_implicit.hpp"
#include "runtime/games/priorities.hpp"

namespace munu {
namespace symbolic {
namespace {

// A number where it fits, and else its digits.
Statistics::Value exact_figure(const std::string& digits) {
  std::uint64_t number = 0;
  if (std::from_chars(digits.data(), digits.data() + digits.size(), number).ec == std::errc()) return number;
  return digits;
}

void record_generation(const SymbolicGame& game, Statistics& statistics) {
  statistics.set("order", game.order.method);
  statistics.set("generate_iterations", game.iterations());
  statistics.set("projections", game.projections);
  if (!game.options.detailed_statistics) return;
  statistics.set("vertices", exact_figure(game.count_vertices()));
  std::vector<const mdd::Handle*> diagrams;
  for (const mdd::Set& set : game.reached) diagrams.push_back(&set);
  statistics.set("vertex_nodes", game.mdd.count_nodes(diagrams));
  diagrams.clear();
  for (const Link& link : game.links) diagrams.push_back(&link.moves);
  statistics.set("relation_nodes", game.mdd.count_nodes(diagrams));
  statistics.set("generate_table_bytes", game.mdd.usage().bytes);
}

void record_solving(const SymbolicGame& game, Statistics& statistics) {
  const mdd::Usage usage = game.mdd.usage();
  statistics.set("solve_iterations", game.iterations());
  statistics.set("solve_table_bytes", usage.bytes);
  statistics.set("peak_nodes", usage.peak_nodes);
  statistics.set("steps", usage.steps);
  statistics.set("collections", usage.collections);
}

// A struct, since a lambda would not promise to drop the proof's handles before their manager.
struct Won {
  std::shared_ptr<SymbolicGame> game;
  Player winner;
  Proof proof;
};

// Explores from start(), solves, and returns finish(outcome).
template <class Start, class Finish>
auto generate_and_solve(SymbolicGame& game, const std::optional<Position>& goal, Start start, Finish finish) {
  Statistics* const statistics = game.options.statistics;
  std::string_view activity = "generating";
  try {
    {
      const Phase phase(statistics, "generate");
      explore(game, start);
    }
    if (statistics != nullptr) record_generation(game, *statistics);
    if (game.options.on_explored) {
      game.raise_budget(game.options.on_explored(std::strtod(game.count_vertices().c_str(), nullptr)));
    }
    activity = "solving";
    const Phase phase(statistics, "solve");
    const Outcome outcome = solve_explored(game, goal);
    if (statistics != nullptr) record_solving(game, *statistics);
    return finish(outcome);
  } catch (const mdd::BudgetExhausted&) {
    throw game.budget_error(activity);
  }
}

Region all_vertices(SymbolicGame& game, const ExplicitAsImplicit& digits, Vertex size) {
  std::vector<mdd::Rows> rows(game.reached.size(), {game.order.slot_at.size()});
  for (Vertex vertex = 0; vertex < size; ++vertex) {
    const Position position = digits.position(vertex);
    for (const mdd::Value value : game.encode(position)) rows[position[0]].values.push_back(value);
    ++rows[position[0]].count;
  }
  Region region;
  for (Coordinate kind = 0; kind < rows.size(); ++kind)
    region.push_back({kind, game.mdd.make_set(rows[kind])});
  return region;
}

Solution read_solution(const Game& explicit_game, const ExplicitAsImplicit& digits,
                       const std::shared_ptr<SymbolicGame>& game, const Outcome& outcome) {
  Solution solution;
  std::optional<ProofStrategy> strategy;
  if (game->options.want_strategy) strategy.emplace(game, outcome);
  for (Vertex vertex = 0; vertex < explicit_game.size(); ++vertex) {
    game->options.check_stop();
    const Position position = digits.position(vertex);
    const bool even = game->mdd.contains(outcome.even_wins[position[0]], game->encode(position));
    solution.winner.push_back(even ? Player::kEven : Player::kOdd);
    if (!strategy) continue;
    const bool chooses = solution.winner.back() == explicit_game.owner[vertex];
    const Position next = chooses ? strategy->choose(position) : Position();
    solution.strategy.push_back(chooses ? digits.vertex_of(std::span(next).subspan(1)) : kNoVertex);
  }
  return solution;
}

}  // namespace
}  // namespace symbolic

Verdict decide_symbolic(const ImplicitGame& source, const EngineOptions& options) {
  const auto game = std::make_shared<symbolic::SymbolicGame>(source, options);
  const Position& initial = source.shape().initial;
  const auto start = [&] {
    return symbolic::Region{{initial[0], game->mdd.make_set({initial.size() - 1, 1, game->encode(initial)})}};
  };
  return symbolic::generate_and_solve(*game, initial, start, [&](const symbolic::Outcome& outcome) {
    Verdict verdict;
    verdict.winner = game->mdd.contains(outcome.even_wins[initial[0]], game->encode(initial)) ? Player::kEven
                                                                                              : Player::kOdd;
    if (outcome.has_strategies) verdict.strategy = std::make_unique<symbolic::ProofStrategy>(game, outcome);
    if (options.want_strategy) {
      verdict.check_by_sets = [won = symbolic::Won{game, verdict.winner, outcome.proof_of(verdict.winner)}] {
        return symbolic::find_proof_flaw(*won.game, won.winner, won.proof);
      };
    }
    return verdict;
  });
}

Solution solve_symbolic(const Game& source, const EngineOptions& options) {
  if (source.size() == 0) return {};
  constexpr unsigned kDigitBits = 8;
  const ExplicitAsImplicit digits(source, compressed_priorities(source.priority), kDigitBits);
  const auto game = std::make_shared<symbolic::SymbolicGame>(digits, options);
  game->options.check_suffices = false;  // a whole solution is checked by its strategies
  return symbolic::generate_and_solve(
      *game, std::nullopt, [&] { return symbolic::all_vertices(*game, digits, source.size()); },
      [&](const symbolic::Outcome& outcome) {
        return symbolic::read_solution(source, digits, game, outcome);
      });
}

}  // namespace munu
