#include "runtime/solving/models.hpp"

#include "runtime/solving/games.hpp"

namespace munu::solving {
namespace {

std::unique_ptr<ImplicitGame> translated(const std::function<std::unique_ptr<ImplicitGame>()>& translate) {
  std::unique_ptr<ImplicitGame> game;
  {
    const Phase phase("translate");
    game = translate();
  }
  record_shape(*game);
  return game;
}

}  // namespace

Model read_model(const Source& source, std::optional<Source> data) {
  if (!looks_like_lts(source)) return {source.name(), source};
  const Phase phase("read");
  Lts lts = read_lts(source);
  current_run().statistics.set("states", std::uint64_t{lts.size()});
  current_run().statistics.set("transitions", std::uint64_t{lts.steps.size()});
  return {source.name(), std::nullopt, std::move(lts), std::move(data)};
}

logic::LtsQuestion lts_question(Model model, const Source& formula) {
  return {std::move(model.lts), model.name, formula, model.data};
}

std::unique_ptr<ImplicitGame> model_game(Model model, const Source& formula, const Settings& settings) {
  return translated([&] {
    if (model.specification)
      return logic::process_game(*model.specification, formula, settings.logic_settings());
    return logic::lts_game(lts_question(std::move(model), formula), settings.logic_settings());
  });
}

std::unique_ptr<ImplicitGame> pbes_game(const Source& pbes, const Settings& settings) {
  return translated([&] { return logic::pbes_game(pbes, settings.logic_settings()); });
}

}  // namespace munu::solving
