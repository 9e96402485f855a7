// solve, verify and convert on games, as a user runs them.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "tests/support/process.hpp"
#include "tests/support/random_games.hpp"

namespace munu::test {
namespace {

using ::testing::HasSubstr;
using ::testing::StartsWith;

class GameCommands : public ::testing::Test, protected Scratch {
 protected:
  GameCommands() {
    write("g.pg", "parity 30;\nstart 20;\n10 2 0 10,20 \"home\";\n20 3 1 20,30;\n30 1 0 10,30;\n");
  }

  Outcome verify(std::string_view solution, const std::string& options = "") const {
    write("g.sol", solution);
    return run("munu verify g.pg g.sol " + options);
  }
};

TEST_F(GameCommands, AnswersInTheFilesNumbers) {
  EXPECT_EQ(run("munu solve g.pg").out, "even wins 2 of 3 vertices, odd wins 1; odd wins from vertex 20\n");
  EXPECT_EQ(run("gzip < g.pg | munu solve - --solution -").out,
            "paritysol 30;\n10 0 10;\n20 1 20;\n30 0 10;\n");
  EXPECT_THAT(
      run("munu solve g.pg --json").out,
      StartsWith(R"({"answer":"odd","initial":20,"vertices":3,"even_wins":2,"odd_wins":1,"statistics":)"));
}

TEST_F(GameCommands, VerifiesItsOwnSolutions) {
  EXPECT_EQ(run("munu solve g.pg --verify --solution g.sol.xz > /dev/null && munu verify g.pg g.sol.xz").out,
            "valid\n");
  EXPECT_EQ(verify("30 0 10\n20 1 20; 10 0 10").out, "valid\n");
}

TEST_F(GameCommands, SaysWhyASolutionIsInvalid) {
  const std::pair<const char*, const char*> cases[] = {
      {"10 0 10; 30 0 10;", "vertex 20 is not listed"},
      {"10 0 10; 20 1 20; 30 0 10; 40 0;", "the game has no vertex 40"},
      {"10 0 10; 20 1 20; 30 0 10; 10 0 10;", "vertex 10 \"home\" is listed twice"},
      {"10 0 10; 20 1 20; 30 0 7;",
       "the strategy moves from vertex 30 to 7, but the game has no such vertex"},
      {"10 0 10; 20 1 20; 30 0 20;",
       "the strategy moves from vertex 30 to 20, but the game has no such edge"},
      {"10 0 10; 20 1 20; 30 0;", "even is said to win vertex 30, but has no move there"},
      {"10 0 10; 20 1 30; 30 0 10;", "odd's strategy leaves its region, from vertex 20 to 30"},
      {"10 0 10; 20 1 20; 30 1;", "even can leave odd's region, from vertex 30 to 10 \"home\""},
      {"10 0 10; 20 1 20; 30 0 30;",
       "even's region has a cycle whose highest priority, at vertex 30, is odd"},
  };
  for (const auto& [solution, reason] : cases) {
    const Outcome outcome = verify(solution);
    EXPECT_EQ(outcome.status, 1);
    EXPECT_EQ(outcome.out, std::string("invalid: ") + reason + "\n");
  }
  EXPECT_THAT(verify("10 0 10; 10 0 10;", "--json").out,
              StartsWith(R"({"answer":"invalid","reason":"vertex 10 \"home\" is listed twice")"));
}

TEST_F(GameCommands, RefusesAMalformedSolution) {
  const Outcome outcome = verify("paritysol 30;\n10 2 10;");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("g.sol:2:4: error: expected a winner, 0 or 1"));
}

TEST_F(GameCommands, TakesTheHeaderAsAHint) {
  write("short.pg", "parity 4000000000;\n0 0 0 0;\n");
  const Outcome outcome = run("munu solve short.pg");
  EXPECT_EQ(outcome.out, "even wins 1 of 1 vertices, odd wins 0; even wins from vertex 0\n");
  EXPECT_THAT(outcome.err, HasSubstr("short.pg:1:1: warning: the header promises 4000000000 vertices"));
  EXPECT_EQ(run("munu solve g.pg").err, "");
}

TEST_F(GameCommands, DrawsNamesAsText) {
  write("odd.pg", R"(0 1 1 0,1,1 "\"]; a -> b [x=\"\N <b>&"; 1 2 0 1;)");
  const std::string drawing = run("munu convert odd.pg --to dot").out;
  EXPECT_THAT(drawing, HasSubstr(R"(0 [label="\"]; a -> b [x=\"\\N <b>&amp;\n1", shape=box)"));
  EXPECT_THAT(drawing, HasSubstr(R"(1 [label="v1\n2", shape=diamond)"));
  EXPECT_THAT(drawing, HasSubstr("0 -> 0 [style=bold"));
  EXPECT_THAT(drawing, HasSubstr("];\n  0 -> 1;\n  1 -> 1 [style=bold"));
}

TEST_F(GameCommands, ConvertsToAnEquivalentBooleanSystem) {
  for (std::uint64_t seed = 0; seed < 12; ++seed) {
    write("r.pg", game_text(random_small_game(seed)));
    const bool even_wins = run("munu solve r.pg").out.find("even wins from") != std::string::npos;
    const bool asks_for_even = seed % 2 == 0;
    EXPECT_EQ(run("munu convert r.pg --to pbes --player " + std::to_string(seed % 2) + " | munu solve -").out,
              even_wins == asks_for_even ? "true\n" : "false\n");
  }
}

TEST_F(GameCommands, RefusesWhatAGameCannotGive) {
  for (const char* line : {"munu convert g.pg --to aut -o out", "munu solve g.pg --show moves -o out"}) {
    EXPECT_EQ(run(line).status, 2) << line;
    EXPECT_FALSE(has("out"));
  }
}

}  // namespace
}  // namespace munu::test
