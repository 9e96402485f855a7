#include "runtime/driver/answers/game_captions.hpp"

#include "runtime/base/diagnostics.hpp"
#include "runtime/driver/answers/position_text.hpp"

namespace munu {
namespace {

// A diamond is twice as wide as its text. A lower bound means more looking up in the legend.
constexpr std::size_t kLongestDrawnFormula = 12;

std::string vertex_caption(const PositionParts& parts, FormulaNames& names) {
  constexpr std::size_t kLineOfParameters = 24;
  std::string caption = names.name(parts.formula);
  const std::string state = describe_state(parts.state);
  for (const std::string_view list : {std::string_view(parts.values), std::string_view(state)}) {
    if (list.empty()) continue;
    std::size_t column = kLineOfParameters;
    for (const std::string_view parameter : split_parameters(list)) {
      const bool fits = column + parameter.size() < kLineOfParameters;
      caption.append(caption.empty() ? "" : fits ? ", " : "\n").append(parameter);
      column = (fits ? column + 2 : 0) + parameter.size();
    }
  }
  return caption;
}

}  // namespace

GameCaptions caption_game(const ImplicitGame& game, const PositionTable& positions) {
  FormulaNames names(kLongestDrawnFormula);
  std::vector<std::string> vertices;
  vertices.reserve(positions.store.size());
  for (Vertex vertex = 0; vertex < positions.store.size(); ++vertex)
    vertices.push_back(vertex_caption(game.describe_parts(positions.position(vertex)), names));
  const auto actions = [&](Vertex from, Vertex to) {
    try {
      return describe_actions(game.model_steps(positions.position(from), positions.position(to)));
    } catch (const InputError&) {
      return std::string();  // a term without a value, in a move that the unfolding did not need
    }
  };
  return {[vertices = std::move(vertices)](Vertex vertex) { return vertices[vertex]; }, actions,
          names.legend()};
}

}  // namespace munu
