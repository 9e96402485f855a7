#include "runtime/driver/system_queries.hpp"

#include <fmt/format.h>

#include "runtime/driver/answers.hpp"
#include "runtime/driver/commands.hpp"
#include "runtime/driver/engine_choice.hpp"
#include "runtime/driver/system_answers.hpp"
#include "runtime/equations/explanation.hpp"
#include "runtime/equations/query_reader.hpp"

namespace munu {
namespace {

// With more keys than this, a question is as good as one about the whole value.
constexpr std::uint64_t kMostKeysAsked = 10'000;

// Without --query, a boolean system is about its outermost variable.
Question choose_question(System& system, const Options& options) {
  if (!options.query.empty()) return read_question(system, options.query);
  const Equation& last = system.equations.back();
  const Lattice& element = system.element_of(last.lattice);
  if (options.command == Command::kPlay &&
      (system.key_count(last.lattice) != 1 || element.traits().size != 2))
    throw InputError("playing on a system needs --query 'VALUE <= VARIABLE'");
  return {.equation = static_cast<std::uint32_t>(system.equations.size() - 1),
          .text = fmt::format("top <= {}", system.name_of(last)),
          .lower = system.new_table(last.lattice, element.top())};
}

void explain_game(Invocation& invocation, const QueryGame& game) {
  const Verdict verdict = decide(find_engine(invocation.options.engine), game, invocation.engine_options());
  if (invocation.options.verify) verify_verdict(invocation, game, verdict);
  print_explanation(invocation, verdict.winner == Player::kEven ? "true" : "false",
                    explain_verdict(game, verdict.winner, *verdict.strategy));
}

void compare_by_game(Invocation& invocation, System& system, Query query) {
  const Command command = invocation.options.command;
  const bool is_for_people = command == Command::kExplain || command == Command::kPlay;
  prepare_game(system);
  const QueryGame game(system, std::move(query),
                       is_for_people ? Layout::Detail::kEveryTerm : Layout::Detail::kCompact);
  command == Command::kExplain ? explain_game(invocation, game) : run_on_implicit_game(invocation, game);
}

void compare_by_values(Invocation& invocation, System& system, const Query& query) {
  std::vector<Key> keys;
  if (query.value->count_to_visit(0) <= kMostKeysAsked)
    query.value->for_each_other_than(0, [&](Key key, Value) { keys.push_back(key); });
  const ValueRun run(invocation, system, {&query.equation, 1}, keys);
  const Lattice& element = system.element_of(system.equations[query.equation].lattice);
  const Table& value = *run.value(0);
  std::vector<Key> asked;
  std::optional<Key> failing;
  query.value->for_each_other_than(0, [&](Key key, Value lower) {
    if (asked.size() < kMaxExplanationLines) asked.push_back(key);
    if (!failing && !element.below(lower, value[key])) failing = key;
  });
  if (invocation.options.command != Command::kExplain) return print_truth(invocation, !failing);
  print_explanation(invocation, failing ? "false" : "true",
                    failing ? run.explain({&*failing, 1}, false) : run.explain(asked, true));
}

// A fixpoint owes a reason for how far it went, or else for staying where it started.
void explain_cell(Invocation& invocation, System& system, const Question& question, Key key) {
  const Equation& equation = system.equations[question.equation];
  const Lattice& element = system.element_of(equation.lattice);
  const ValueRun run(invocation, system, {&question.equation, 1}, {&key, 1});
  const Value value = (*run.value(0))[key];
  const bool is_at_least = equation.sign == Sign::kLeast ? value != 0 : value == element.top();
  print_explanation(invocation, element.spelling(value), run.explain({&key, 1}, is_at_least));
}

void ask_for_value(Invocation& invocation, System& system, const Question& question) {
  const Options& options = invocation.options;
  const int lattice = system.equations[question.equation].lattice;
  const std::span equations(&question.equation, 1);
  if (options.command == Command::kExplain && question.key)
    return explain_cell(invocation, system, question, *question.key);
  if (options.command != Command::kSolve || options.shows_stage())
    throw InputError(options.command == Command::kExplain
                         ? "`explain` needs a key, as in 'VARIABLE(KEY)', or 'VALUE <= VARIABLE'"
                         : "a game is about a claim, so its query has the form 'VALUE <= VARIABLE'");
  if (!question.key || !is_cell_for_values(invocation, system))
    return print_cell(invocation, system, lattice,
                      *solve_equations(invocation, system, equations)(question.equation), question.key);
  print_cell(invocation, system, lattice,
             *ValueRun(invocation, system, equations, {&*question.key, 1}).value(0), question.key);
}

}  // namespace

void run_on_query(Invocation& invocation, System& system) {
  const Options& options = invocation.options;
  if (options.has_special_format() || !options.printed.empty()) {
    throw InputError(fmt::format(
        "{} shows whole equations, so it does not go with --query",
        options.printed.empty() ? "--format " + word_for(options.format, kValueFormats) : "--print"));
  }
  const Question question = choose_question(system, options);
  if (!question.is_comparison()) return ask_for_value(invocation, system, question);
  Query query = {question.equation, question.lower, question.text};
  if (question.lower_term) query.value = values::solve_terms(system, {&*question.lower_term, 1})[0];
  is_query_for_a_game(invocation, system, query) ? compare_by_game(invocation, system, std::move(query))
                                                 : compare_by_values(invocation, system, query);
}

}  // namespace munu
