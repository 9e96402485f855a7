#include "runtime/equations/writing/game_to_system.hpp"

#include <algorithm>
#include <numeric>

namespace munu {

void write_game_as_system(const Game& game, Player player, const std::function<std::uint64_t(Vertex)>& number,
                          Output& output) {
  Array<Vertex> order(game.size());
  std::iota(order.begin(), order.end(), Vertex{0});
  std::stable_sort(order.begin(), order.end(),
                   [&](Vertex left, Vertex right) { return game.priority[left] < game.priority[right]; });
  for (const Vertex vertex : order) {
    const bool chooses = game.owner[vertex] == player;
    output << 'x' << number(vertex) << (favoured_by(game.priority[vertex]) == player ? " =max " : " =min ");
    std::string_view separator;
    for (const Vertex successor : game.successors(vertex)) {
      output << separator << 'x' << number(successor);
      separator = chooses ? " or " : " and ";
    }
    if (separator.empty()) output << (chooses ? "false" : "true");
    output << '\n';
  }
}

}  // namespace munu
