#include "runtime/games/strategy_check.hpp"

#include "runtime/games/checker.hpp"
#include "runtime/games/unfold.hpp"

namespace munu {
namespace {

// Listing is the stronger check, as it trusts no decision diagram. So many positions take about a second.
constexpr std::uint64_t kMostListed = 1'000'000;

}  // namespace

std::optional<std::string> find_strategy_flaw(const ImplicitGame& game, Player winner,
                                              const Strategy& strategy, const FlawFinder& if_large) {
  const std::optional<Unfolding> listed = unfold(game, {.most_vertices = if_large ? kMostListed : UINT64_MAX,
                                                        .prune = true,
                                                        .strategy = &strategy,
                                                        .player = winner});
  if (!listed) return if_large();
  const Unfolding& allowed = *listed;
  const auto name = [&](Vertex vertex) { return game.describe(allowed.positions.position(vertex)); };
  Solution claim{Array<Player>(allowed.game.size(), winner), Array<Vertex>(allowed.game.size(), kNoVertex)};
  for (Vertex vertex = 0; vertex < allowed.game.size(); ++vertex) {
    if (allowed.game.owner[vertex] != winner) continue;
    if (allowed.game.successors(vertex).empty()) return "the strategy has no legal move at " + name(vertex);
    claim.strategy[vertex] = allowed.game.successors(vertex)[0];
  }
  return find_flaw(allowed.game, claim, name);
}

}  // namespace munu
