#include "runtime/solving/ask.hpp"

#include "runtime/solving/games.hpp"

namespace munu::solving {

Answer<Solution> ask(const Game& game, const Settings& settings) {
  return in_own_run(settings, [&] { return solve_game(game, {}, settings); });
}

Answer<SolvedSystem> ask(const System& system, const Settings& settings) {
  find_engine(settings.engine);  // a misspelt name is refused before the work
  return in_own_run(settings, [&] {
    SolvedSystem solved = {std::make_unique<System>(system), {}};
    link_system(*solved.system);
    const std::vector<std::uint32_t> equations = all_equations(*solved.system);
    const ValueOf value_of = solve_equations(*solved.system, equations, settings);
    for (const std::uint32_t equation : equations) solved.values.push_back(value_of(equation));
    return solved;
  });
}

Answer<ModelVerdict> ask(const Model& model, const Source& formula, const Settings& settings) {
  return in_own_run(settings, [&] {
    const std::unique_ptr<ImplicitGame> game = model_game(model, formula, settings);
    Verdict verdict = decide_game(*game, settings);
    ModelVerdict result = {verdict.winner == Player::kEven, std::nullopt};
    if (settings.wants_strategy) result.evidence = find_evidence(*game, verdict, settings);
    return result;
  });
}

}  // namespace munu::solving
