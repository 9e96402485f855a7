#include "tests/support/languages/solving.hpp"

#include <gtest/gtest.h>

#include <cstdlib>

#include "generator/language_cache.hpp"
#include "generator/tool.hpp"
#include "runtime/base/run.hpp"
#include "runtime/equations/game/query_game.hpp"
#include "runtime/equations/reading/query_reader.hpp"
#include "runtime/equations/system/value_text.hpp"
#include "runtime/games/strategy_check.hpp"
#include "runtime/solving/systems.hpp"
#include "tests/support/process.hpp"

namespace munu::test {

const glue::Language& compiled_language(const std::string& definitions) {
  static const Scratch cache;
  ::setenv("XDG_CACHE_HOME", cache.folder().c_str(), 1);
  const glue::Language& language = generator::load_language(Source::from_text("test.ops", definitions));
  ::unsetenv("XDG_CACHE_HOME");
  return language;
}

const glue::Language& sample_language(const std::string& path) {
  return compiled_language(read_file(source_path("samples/" + path)));
}

const glue::Language& built_in(const std::string& name) { return *find_built_in_language(name); }

System linked_system(const glue::Language& language, const std::string& text) {
  System system = parse_system(language, Source::from_text("test.eq", text));
  link_system(system);
  return system;
}

std::vector<std::string> values_of(System& system, const Engine& engine, const EngineOptions& options) {
  const std::vector<std::uint32_t> equations = solving::all_equations(system);
  const auto printed = [&](const solving::ValueOf& value_of) {
    std::vector<std::string> values;
    values.reserve(equations.size());
    for (const std::uint32_t equation : equations)
      values.push_back(value_spelling(system, system.equations[equation].lattice, *value_of(equation)));
    return values;
  };
  if (engine.name != kValuesEngine) {
    solving::prepare_game(system);
    return printed(solving::values_of_winners(
        system, engine.solve(compose_game(Layout(system, Ranking::kLowest)).game, options).winner));
  }
  std::vector<std::vector<std::string>> answers;
  for (const bool verifies : {false, true}) {
    solving::Settings settings;
    settings.verify = verifies;
    const solving::ValueRun run(system, equations, settings);
    answers.push_back(printed([&](std::uint32_t equation) { return run.value(equation); }));
  }
  EXPECT_EQ(answers[0], answers[1]);
  return answers[0];
}

std::vector<std::string> values_of(System&& system, const Engine& engine) {
  return values_of(system, engine);
}

std::vector<std::string> values_of(const glue::Language& language, const std::string& text) {
  System system = linked_system(language, text);
  std::vector<std::string> values = values_of(system);
  EXPECT_EQ(values_of(system, find_engine(kValuesEngine)), values) << text;
  return values;
}

bool query_holds(System& system, const std::string& query, const Engine& engine) {
  const Question question = read_question(system, query);
  const std::shared_ptr<const Table> lower =
      question.lower_term ? values::solve_terms(system, {&*question.lower_term, 1})[0] : question.lower;
  solving::prepare_game(system);
  const QueryGame game(system, {question.equation, lower, question.text});
  EngineOptions options;
  options.want_strategy = true;
  const Verdict verdict = decide(find_game_engine(engine.name), game, options);
  EXPECT_EQ(find_strategy_flaw(game, verdict.winner, *verdict.strategy), std::nullopt) << query;
  return verdict.winner == Player::kEven;
}

std::vector<std::string> warnings_during(const std::function<void()>& work) {
  Run run;
  const Run::Membership membership(run);
  work();
  return run.warnings();
}

std::string complaint_of(const std::function<void()>& work) {
  try {
    work();
  } catch (const LimitError& error) {
    return std::string("limit: ") + error.what();
  } catch (const Error& error) {
    return error.what();
  }
  return "";
}

}  // namespace munu::test
