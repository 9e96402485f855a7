#include "runtime/solving/queries.hpp"

#include "runtime/equations/game/explanation.hpp"
#include "runtime/solving/engine_choice.hpp"
#include "runtime/solving/games.hpp"
#include "runtime/solving/systems.hpp"

namespace munu::solving {
namespace {

// With more keys than this, a question is as good as one about the whole value.
constexpr std::uint64_t kMostKeysAsked = 10'000;

Query comparison_of(System& system, const Question& question) {
  Query query = {question.equation, question.lower, question.text};
  if (question.lower_term) query.value = values::solve_terms(system, {&*question.lower_term, 1})[0];
  return query;
}

std::unique_ptr<QueryGame> comparison_game(System& system, Query query, Layout::Detail detail) {
  prepare_game(system);
  auto game = std::make_unique<QueryGame>(system, std::move(query), detail);
  record_shape(*game);
  return game;
}

Reply compare_by_game(System& system, Query query, const Settings& settings) {
  const auto detail = settings.wants_reasons ? Layout::Detail::kEveryTerm : Layout::Detail::kCompact;
  const std::unique_ptr<QueryGame> game = comparison_game(system, std::move(query), detail);
  const Verdict verdict = decide_game(*game, settings);
  Reply reply = {.holds = verdict.winner == Player::kEven};
  if (settings.wants_reasons) reply.reasons = explain_verdict(*game, verdict.winner, *verdict.strategy);
  return reply;
}

Reply compare_by_values(System& system, const Query& query, const Settings& settings) {
  std::vector<Key> keys;
  if (query.value->count_to_visit(0) <= kMostKeysAsked)
    query.value->for_each_other_than(0, [&](Key key, Value) { keys.push_back(key); });
  const ValueRun run(system, {&query.equation, 1}, settings, keys);
  const Lattice& element = system.element_of(system.equations[query.equation].lattice);
  const Table& value = *run.value(0);
  std::vector<Key> asked;
  std::optional<Key> failing;
  query.value->for_each_other_than(0, [&](Key key, Value lower) {
    if (asked.size() < kMaxExplanationLines) asked.push_back(key);
    if (!failing && !element.below(lower, value[key])) failing = key;
  });
  return {.holds = !failing,
          .reasons = failing ? run.explain({&*failing, 1}, false) : run.explain(asked, true)};
}

// A fixpoint owes a reason for how far it went, or else for staying where it started.
Reply find_cell(System& system, std::uint32_t equation, Key key, const Settings& settings) {
  const ValueRun run(system, {&equation, 1}, settings, {&key, 1});
  const Value value = (*run.value(0))[key];
  const Value top = system.element_of(system.equations[equation].lattice).top();
  const bool is_at_least = system.equations[equation].sign == Sign::kLeast ? value != 0 : value == top;
  return {.value = run.value(0), .reasons = run.explain({&key, 1}, is_at_least)};
}

}  // namespace

Reply answer_query(System& system, const Question& question, const Settings& settings) {
  if (question.is_comparison()) {
    Query query = comparison_of(system, question);
    if (is_query_for_a_game(system, query, settings))
      return compare_by_game(system, std::move(query), settings);
    return compare_by_values(system, query, settings);
  }
  if (question.key && (settings.wants_reasons || is_cell_for_values(system, settings)))
    return find_cell(system, question.equation, *question.key, settings);
  return {.value = solve_equations(system, {&question.equation, 1}, settings)(question.equation)};
}

std::unique_ptr<QueryGame> query_game(System& system, const Question& question, Layout::Detail detail) {
  return comparison_game(system, comparison_of(system, question), detail);
}

}  // namespace munu::solving
