#include <gmock/gmock.h>

#include <future>
#include <munu/munu.hpp>

#include "tests/support/process.hpp"

namespace munu::api {
namespace {

TEST(Library, ReadsSolvesAndChecks) {
  const Game game = Game::read_text("parity 9;\nstart 9;\n9 1 1 9,4 \"nine\";\n4 2 0 4;\n");
  EXPECT_EQ(game.number(game.initial()), 9U);
  EXPECT_EQ(game.name(1), "nine");
  for (const std::string& engine : engine_names()) {
    Solution solution = game.solve(engine);
    EXPECT_THAT(solution.winner, ::testing::ElementsAre(Player::kEven, Player::kOdd)) << engine;
    EXPECT_EQ(game.find_flaw(solution), std::nullopt) << engine;
    solution.strategy[1] = 0;
    EXPECT_NE(game.find_flaw(solution), std::nullopt);
    solution.strategy[1] = 77;
    EXPECT_NE(game.find_flaw(solution), std::nullopt);
  }
  EXPECT_NE(game.find_flaw({}), std::nullopt);
}

TEST(Library, KeepsPrioritiesBeyond32Bits) {
  Game game = Game::read_text("0 5 0 0 \"read\";");
  game.add_vertex(Player::kEven, 7, {2});
  game.add_vertex(Player::kEven, std::uint64_t{1} << 40, {1});
  EXPECT_EQ(game.priority(2), std::uint64_t{1} << 40);
  EXPECT_EQ(game.name(2), "");
  EXPECT_THAT(game.solve().winner, ::testing::ElementsAre(Player::kOdd, Player::kEven, Player::kEven));
}

// The host's oneTBB cannot be changed by a library that does not load one.
TEST(LibraryThreads, ServesTwoAtOnceAndLoadsNoTbb) {
  set_thread_count(2);
  const auto solve_ring = [](std::uint64_t top) {
    constexpr Vertex kSize = 300'000;
    Game ring;
    for (Vertex vertex = 0; vertex < kSize; ++vertex)
      ring.add_vertex(Player::kEven, vertex % (top + 1), {(vertex + 1) % kSize});
    return ring.solve().winner[0];
  };
  std::future<Player> other = std::async(std::launch::async, solve_ring, 3);
  EXPECT_EQ(solve_ring(4), Player::kEven);
  EXPECT_EQ(other.get(), Player::kOdd);
  EXPECT_THAT(test::read_file("/proc/self/maps"), ::testing::Not(::testing::HasSubstr("libtbb")));
}

TEST(Library, ReportsMisuse) {
  Game game;
  EXPECT_TRUE(game.solve().winner.empty());
  game.add_vertex(Player::kEven, 0, {1});
  EXPECT_THROW(game.solve(), Error);
  EXPECT_THROW(game.owner(1), Error);
  EXPECT_THROW(Game::read_text("0 0 0 0;").solve("none"), Error);
  EXPECT_THROW(Game::read_text("0 0 2 0;"), Error);
}

}  // namespace
}  // namespace munu::api
