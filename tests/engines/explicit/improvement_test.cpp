// The two parts of strategy improvement, each against its definition.
#include <gtest/gtest.h>

#include <algorithm>
#include <iterator>
#include <optional>
#include <random>
#include <set>

#include "runtime/engines/explicit/improvement/cycle_tops.hpp"
#include "runtime/engines/explicit/improvement/play_ranks.hpp"
#include "tests/support/random_games.hpp"

namespace munu::test {
namespace {

using Node = PlayRanks::Node;
using EndingPlay = std::optional<std::set<Node>>;

EndingPlay play_from(Node node, const std::vector<Node>& next) {
  std::set<Node> seen;
  for (; node != PlayRanks::kHalt; node = next[node]) {
    if (node == PlayRanks::kEndless || !seen.insert(node).second) return std::nullopt;
  }
  return seen;
}

bool even_prefers(const EndingPlay& one, const EndingPlay& other, const Array<Player>& favoured) {
  if (!one || !other) return other.has_value();
  std::vector<Node> differing;
  std::set_symmetric_difference(one->begin(), one->end(), other->begin(), other->end(),
                                std::back_inserter(differing));
  return !differing.empty() && one->contains(differing[0]) == (favoured[differing[0]] == Player::kEven);
}

void expect_ranked(const std::vector<Node>& next, std::mt19937& random) {
  Array<Player> favoured(next.size());
  for (Player& player : favoured) player = favoured_by(static_cast<Priority>(random()));
  PlayRanks plays(favoured);
  std::vector<PlayRanks::Rank> ranks(next.size());
  plays.compute(next, ranks);
  std::vector<EndingPlay> oracle;
  for (Node node = 0; node < next.size(); ++node) oracle.push_back(play_from(node, next));
  for (Node one = 0; one < next.size(); ++one) {
    ASSERT_EQ(plays.node_at(ranks[one]), oracle[one] ? one : PlayRanks::kEndless);
    for (Node other = 0; other < next.size(); ++other)
      ASSERT_EQ(ranks[one] > ranks[other], even_prefers(oracle[one], oracle[other], favoured))
          << one << " " << other;
  }
}

TEST(PlayRanks, FollowTheHighestNodeInWhichTwoPlaysDiffer) {
  std::mt19937 random(1);
  for (Node round = 0; round < 200 && !HasFailure(); ++round) {
    std::vector<Node> next(2 + round % 20);
    for (Node& node : next) node = static_cast<Node>(random() % next.size());
    expect_ranked(next, random);
  }
}

// That takes more jumps than the rounds allow, so shortcuts finish the work.
TEST(PlayRanks, HoldWhereManyNodesEnterOneRisingPath) {
  constexpr Node kHigh = 24;
  constexpr Node kLowest = 50;
  std::mt19937 random(2);
  for (Node after_the_path = 0; after_the_path < kHigh && !HasFailure(); after_the_path += 2) {
    std::vector<Node> next(kLowest + 1);
    for (Node node = 0; node <= kLowest; ++node)
      next[node] = node > kHigh ? node - 1 : kLowest - static_cast<Node>(random() % 3);
    next[kHigh] = after_the_path;
    if (after_the_path % 4 == 0) next[after_the_path] = PlayRanks::kHalt;
    expect_ranked(next, random);
  }
}

// Through vertices that are no higher than `start`, and that are not `barred`.
bool returns_to(Vertex start, const Game& game, const std::set<Vertex>& barred) {
  std::set<Vertex> seen = barred;
  for (std::vector<Vertex> open = {start}; !open.empty();) {
    const Vertex vertex = open.back();
    open.pop_back();
    for (const Vertex successor : game.successors(vertex)) {
      if (successor == start) return true;
      if (game.priority[successor] <= game.priority[start] && seen.insert(successor).second)
        open.push_back(successor);
    }
  }
  return false;
}

TEST(CycleTops, HoldAHighestVertexOfEveryCycleAndOrderTheRest) {
  std::size_t others = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Game game = random_game(seed, {.vertices = 25, .priorities = 12, .most_degree = 2});
    const EngineOptions options;
    Effort effort(options);
    Arena arena(game, effort);
    const CycleTops cycles = find_cycle_tops(arena);
    std::set<Vertex> earlier(cycles.tops.begin(), cycles.tops.end());
    for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
      std::set<Vertex> equal_tops = earlier;
      std::erase_if(equal_tops, [&](Vertex top) { return game.priority[top] != game.priority[vertex]; });
      ASSERT_TRUE(earlier.contains(vertex) || !returns_to(vertex, game, equal_tops)) << game_text(game);
    }
    for (const Vertex vertex : cycles.others) {
      for (const Vertex successor : game.successors(vertex))
        ASSERT_TRUE(earlier.contains(successor)) << game_text(game);
      earlier.insert(vertex);
    }
    others += cycles.others.size();
  }
  EXPECT_GT(others, 1000U);
}

}  // namespace
}  // namespace munu::test
