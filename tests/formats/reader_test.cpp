#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <numeric>
#include <random>

#include "runtime/base/diagnostics.hpp"
#include "runtime/formats/pgsolver.hpp"
#include "tests/support/kleene.hpp"
#include "tests/support/random_games.hpp"

namespace munu::test {
namespace {

using ::testing::HasSubstr;

GameFile game_from(std::string_view text) { return read_game(Source::from_text("g.pg", text)); }

template <class Refusal = InputError>
std::string refusal_of(std::string_view text) {
  try {
    game_from(text);
  } catch (const Refusal& refusal) {
    return refusal.what();
  }
  return "no refusal";
}

std::string written(const Game& game, const VertexLabels& labels) {
  std::string text;
  Output output = Output::into(text);
  write_game(game, labels, output);
  output.commit();
  return text;
}

TEST(GameReader, ReadsEveryLayout) {
  for (const char* text : {
           "parity 2;\n0 2 0 0,1;\n1 3 1 1,0;\n",
           "parity 1;\n0 2 0 0, 1;\n1 3 1 1, 0;",
           "0 2 0 0,1\n1 3 1 1,0",
           "parity 2; start 0; 0 2 0 0,1; 1 3 1 1,0;",
           "parity 2\n\n  1\t3\t1\t1 , 0 ;  \n\n0  2  00  0 ,\n  1\n;\n",
           "\xef\xbb\xbfparity 2;\r\n0 2 0 0,1 \"a\";\r\n1 3 1 1,0\"b; c\"\r\n",
           "parity 900;\n900 3 1 900,70;\n70 2 0 70,900;\n",
           "1 2 0 1,2;\n2 3 1 2,1;\n",
           "4294967294 3 1 4294967294,12345678;\n12345678 2 0 000000000000012345678,4294967294;\n",
       }) {
    EXPECT_EQ(game_text(game_from(text).game), "start 0;\n0 2 0 0,1;\n1 3 1 1,0;\n") << text;
  }
}

TEST(GameReader, ReadsDeadEnds) {
  EXPECT_EQ(game_text(game_from("0 1 0;1 1 1 ;2 0 0 \"x\"\n3 0 1\n4 0 0").game),
            "start 0;\n0 1 0;\n1 1 1;\n2 0 0;\n3 0 1;\n4 0 0;\n");
}

TEST(GameReader, KeepsNumbersAndNames) {
  const GameFile file = game_from(R"(start 9;
    9 0 0 5 "say \"hi\"; /\ \\"; 5 0 0 7; 7 0 0 9,
    5 "C:\"
    8 0 0 8
    6 0 0 6 "Zürich")");
  EXPECT_EQ(file.labels.numbers, (Array<std::uint64_t>{5, 6, 7, 8, 9}));
  EXPECT_EQ(file.game.initial, 4);
  const char* const names[] = {"", "Zürich", "C:\\", "", R"(say "hi"; /\ \)"};
  for (Vertex vertex = 0; vertex < 5; ++vertex) EXPECT_EQ(file.labels.name(vertex), names[vertex]);
}

TEST(GameReader, KeepsTheOrderOfHugePriorities) {
  const GameFile file = game_from("2 9223372036854775808 0 0;1 7 0 1;0 4294967297 1 2;3 4294967296 0 3");
  EXPECT_EQ(file.game.priority, (Array<Priority>{3, 1, 4, 2}));
  EXPECT_THAT(written(file.game, file.labels), HasSubstr("1 7 0 1;\n2 9223372036854775808 0 0;"));
}

TEST(GameReader, LocatesMistakes) {
  const std::pair<const char*, const char*> cases[] = {
      {"0 0 0 0;\n1 0 0 0, 2;", "g.pg:2:10: error: vertex 2 is not defined"},
      {"5 0 0 5;\n7 0 0 6;", "g.pg:2:7: error: vertex 6 is not defined"},
      {"1 0 0 0;\n0 0 0 1,2;", "g.pg:2:9: error: vertex 2 is not defined"},
      {"parity 9;\n0 0 0 4;", "the file may be cut short"},
      {"0 0 0 0;\n1 0 0 0;\n0 1 1 1;", "g.pg:3:1: error: vertex 0 is defined twice"},
      {"0 0 2 0;", "g.pg:1:5: error: expected an owner, 0 or 1"},
      {"0 0 10 0;", "g.pg:1:5: error: expected an owner"},
      {"0 -1 0 0;", "g.pg:1:3: error: expected a priority"},
      {"0 0\n1 0 0 0;", "g.pg:1:4: error: expected an owner"},
      {"0\n1 0 0\n", "g.pg:1:2: error: expected a priority"},
      {"0 0\n 2 0;", "g.pg:2:2: error: expected an owner"},
      {"0 0 0 0,;", "g.pg:1:9: error: expected a successor"},
      {"0 0 0 0,", "but the file ends"},
      {"0 0 0 0 0;", "g.pg:1:9: error: expected successors with commas"},
      {"0 0 0 0 \"a;\n1 0 0 0 \"b\";", "g.pg:1:9: error: this name has no closing quote"},
      {"0 0 0 0 \"a\" b;", "g.pg:1:13: error: expected ';' after the name"},
      {"start 3;\n0 0 0 0;", "g.pg:1:1: error: the start vertex 3 is not defined"},
      {"parit 1;\n0 0 0 0;", "did you mean 'parity'?"},
      {"0 0 0 0;\nparity 1;", "g.pg:2:1:"},
      {"parity 4;\n", "the game has no vertices"},
      {"", "the game has no vertices"},
  };
  for (const auto& [text, message] : cases) EXPECT_THAT(refusal_of(text), HasSubstr(message)) << text;
}

TEST(GameReader, RefusesNumbersPastItsLimits) {
  EXPECT_THAT(refusal_of<LimitError>("0 0 0 4294967295;"),
              HasSubstr("g.pg:1:7: error: a vertex number must be at most"));
  EXPECT_THAT(refusal_of<LimitError>("0 18446744073709551616 0 0;"), HasSubstr("g.pg:1:3:"));
}

// Several waves of chunks, with lists of successors that go on over line ends.
class LargeGameText {
 public:
  LargeGameText(bool shuffle, Vertex stride) : order_(game_.size()) {
    std::iota(order_.begin(), order_.end(), 0);
    if (shuffle)
      std::shuffle(order_.begin() + 90'000, order_.end(), std::mt19937(1));  // NOLINT(cert-msc51-cpp)
    text = "start " + std::to_string(game_.initial * stride) + ";\n";
    for (const Vertex vertex : order_) {
      text += std::to_string(vertex * stride) + " " + std::to_string(game_.priority[vertex]);
      text += game_.owner[vertex] == Player::kEven ? " 0" : " 1";
      const char* separator = " ";
      for (const Vertex successor : game_.successors(vertex)) {
        text += std::exchange(separator, ",\n\n ") + std::to_string(successor * stride);
      }
      text += " \"" + std::to_string(vertex) + "\";\n";
    }
  }

  void expect_read_back() const {
    const GameFile file = game_from(text);
    EXPECT_TRUE(file.game.targets == game_.targets && file.game.first_edge == game_.first_edge);
    EXPECT_TRUE(file.game.priority == game_.priority && file.game.owner == game_.owner);
    EXPECT_EQ(file.game.initial, game_.initial);
    for (Vertex vertex = 0; vertex < game_.size(); vertex += 997)
      EXPECT_EQ(file.labels.name(vertex), std::to_string(vertex));
  }

  std::string text;

 private:
  Game game_ = random_game(5, {.vertices = 100'000, .priorities = 100, .least_degree = 0});
  std::vector<Vertex> order_;
};

TEST(GameReader, ReadsLargeFilesOnAllThreads) {
  LargeGameText(false, 1).expect_read_back();
  LargeGameText(true, 1).expect_read_back();
  LargeGameText(true, 3).expect_read_back();
}

// Without semicolons a line is a vertex; with them, any blank may be a line end.
TEST(GameReader, ReadsVerticesBrokenAnywhere) {
  const Game game = random_game(7, {.vertices = 60'000, .priorities = 9, .least_degree = 0});
  for (const unsigned percent_broken : {2U, 50U, 100U}) {
    std::mt19937 random(percent_broken);
    std::string text = "start " + std::to_string(game.initial) + ";\n";
    for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
      const bool is_broken = random() % 100 < percent_broken;
      const auto add = [&](const std::string& word) {
        text += word + (is_broken && random() % 2 == 0 ? "\n" : " ");
      };
      for (const unsigned field : {vertex, game.priority[vertex], static_cast<unsigned>(game.owner[vertex])})
        add(std::to_string(field));
      for (const Vertex& successor : game.successors(vertex)) {
        if (&successor != game.successors(vertex).data()) add(",");
        add(std::to_string(successor));
      }
      if (vertex % 7 == 0) add("\"v" + std::to_string(vertex) + '"');
      text += !is_broken ? "\n" : random() % 2 == 0 ? "; " : ";\n";
    }
    const GameFile file = game_from(text);
    ASSERT_TRUE(game_text(file.game) == game_text(game)) << percent_broken;
    for (Vertex vertex = 0; vertex < game.size(); ++vertex)
      ASSERT_EQ(file.labels.name(vertex), vertex % 7 == 0 ? "v" + std::to_string(vertex) : "");
  }
}

TEST(GameReader, ReportsTheFirstMistakeOnAnyThreads) {
  std::string text = LargeGameText(false, 1).text;
  const std::size_t first = text.find("\n40000 ") + 1;
  for (std::size_t at = first; at < text.size(); at += 50'000) text[at] = '?';
  EXPECT_THAT(refusal_of(text), HasSubstr(" ?0000 "));
}

TEST(GameReader, SkipsLongRunsOfNothing) {
  const std::string blanks(1'000'000, '\n');
  EXPECT_EQ(
      game_text(game_from("0 0 0 0," + blanks + "1" + blanks + ";;" + blanks + "1 0 0 1" + blanks).game),
      "start 0;\n0 0 0 0,1;\n1 0 0 1;\n");
}

TEST(GameWriter, KeepsTheWinnersAndPutsTheInitialVertexFirst) {
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    const Game game = random_small_game(seed);
    const GameFile file =
        game_from(written(game, labels_from_names([](Vertex vertex) { return std::to_string(vertex); })));
    const Array<Player> before = kleene_winners(game);
    const Array<Player> after = kleene_winners(file.game);
    EXPECT_EQ(file.labels.name(0), std::to_string(game.initial));
    for (Vertex vertex = 0; vertex < game.size(); ++vertex) {
      ASSERT_FALSE(file.game.successors(vertex).empty());
      ASSERT_EQ(after[vertex], before[std::stoul(file.labels.name(vertex))]) << game_text(game);
    }
  }
}

TEST(GameWriter, KeepsNamesAsText) {
  const Game game = random_game(1, {.vertices = 1});
  for (int code = 0; code < 5 * 5 * 5 * 5; ++code) {
    std::string name;
    for (int rest = code; rest > 0; rest /= 5) name += "a\\\";\n"[rest % 5];
    VertexLabels labels = labels_from_names([&](Vertex) { return name; });
    labels.from_pgsolver = code % 2 == 0;
    const GameFile file = game_from(written(game, labels));
    if (!labels.from_pgsolver) std::replace(name.begin(), name.end(), '"', '\'');
    std::replace(name.begin(), name.end(), '\n', ' ');
    ASSERT_EQ(file.labels.name(0), name);
  }
}

}  // namespace
}  // namespace munu::test
