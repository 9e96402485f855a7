// Models and PBESs, and the games that they give.
#pragma once

#include "runtime/solving/settings.hpp"

namespace munu::solving {

// It is read once, and serves any number of formulas.
struct Model {
  std::string name;
  // Kept as text, since a formula may add declarations to it. Without one, the model is `lts`.
  std::optional<Source> specification = {};
  Lts lts = {};
  std::optional<Source> data = {};  // declares the sorts and actions of the labels of `lts`
};

Model read_model(const Source& source, std::optional<Source> data = {});
logic::LtsQuestion lts_question(Model model, const Source& formula);

std::unique_ptr<ImplicitGame> model_game(Model model, const Source& formula, const Settings& settings);
std::unique_ptr<ImplicitGame> pbes_game(const Source& pbes, const Settings& settings);

}  // namespace munu::solving
