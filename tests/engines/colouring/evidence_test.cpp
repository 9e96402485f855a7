#include <gmock/gmock.h>

#include <random>
#include <set>
#include <sstream>

#include "runtime/engines/engine.hpp"
#include "runtime/formats/lts.hpp"
#include "tests/support/process.hpp"

namespace munu::test {
namespace {

using ::testing::HasSubstr;

class RandomChecks {
 public:
  explicit RandomChecks(unsigned seed) : random_(seed) {}

  std::string model(unsigned most_states) {
    const unsigned states = 1 + below(most_states);
    const unsigned transitions = states + below(states + 2);
    std::ostringstream text;
    text << "des (" << below(states) << "," << transitions << "," << states << ")\n";
    for (unsigned count = 0; count < transitions; ++count) {
      text << "(" << below(states) << ",\""
           << pick({"a", "a", "b", "b", "i", "tau", "c(1)", "c(2)", "G !1, x"}) << "\"," << below(states)
           << ")\n";
    }
    return text.str();
  }

  std::string formula(unsigned depth, unsigned variables = 0) {
    if (depth == 0)
      return variables > 0 && below(3) > 0 ? "X" + std::to_string(below(variables)) : pick({"true", "false"});
    const unsigned form = below(9);
    const std::string inner = "(" + formula(depth - 1, variables + (form < 2 ? 1 : 0)) + ")";
    if (form < 2) return (form == 0 ? "mu X" : "nu X") + std::to_string(variables) + " . " + inner;
    if (form < 4) return inner + (form == 2 ? " && (" : " || (") + formula(depth - 1, variables) + ")";
    const bool is_quantified = form == 8;
    const std::string steps =
        is_quantified ? "true* . c(v)"
                      : pick({"a", "b", "true", "tau", "!tau", "i", "true*", "a* . b", "\"G !1, x\""});
    const std::string modal = (below(2) == 0 ? "<" + steps + ">" : "[" + steps + "]") + inner;
    return is_quantified ? pick({"forall", "exists"}) + " v: Value . " + modal : modal;
  }

 private:
  unsigned below(std::size_t bound) { return static_cast<unsigned>(random_() % bound); }
  std::string pick(std::initializer_list<const char*> words) { return words.begin()[below(words.size())]; }

  std::mt19937 random_;
};

TEST(Evidence, GivesTheSameAnswerAsItsModelWithEveryEngine) {
  const Scratch scratch;
  std::set<std::string> answers;
  for (unsigned seed = 0; seed < 140; ++seed) {
    RandomChecks random(seed);
    const std::string engine(all_engines()[seed % all_engines().size()].name);
    scratch.write("model.aut", random.model(6));
    scratch.write("formula.mcf", random.formula(4));
    SCOPED_TRACE(engine + "\n" + scratch.read("model.aut") + scratch.read("formula.mcf"));
    const Outcome first =
        scratch.run("munu check model.aut formula.mcf --verify --evidence part.aut --engine " + engine);
    if (first.err.find("alternation-free") != std::string::npos) continue;
    ASSERT_EQ(first.status, 0) << first.err;
    ASSERT_EQ(scratch.run("munu check part.aut formula.mcf --engine zielonka").out, first.out)
        << scratch.read("part.aut");
    answers.insert(first.out);
  }
  EXPECT_THAT(answers, ::testing::ElementsAre("false\n", "true\n"));
}

// The fewest steps to a deadlock, or -1.
int distance_to_deadlock(const Lts& lts) {
  std::set<Lts::State> reached = {lts.initial};
  for (int distance = 0; distance < static_cast<int>(lts.size()); ++distance) {
    for (const Lts::State state : std::set(reached)) {
      if (lts.steps_from(state).empty()) return distance;
      for (const Lts::Step step : lts.steps_from(state)) reached.insert(step.target);
    }
  }
  return -1;
}

TEST(Evidence, OfASafetyPropertyIsAShortestPath) {
  const Scratch scratch;
  int longest = 0;
  for (unsigned seed = 0; seed < 60; ++seed) {
    scratch.write("model.aut", RandomChecks(seed).model(40));
    const int distance = distance_to_deadlock(read_lts(Source::open(scratch.path("model.aut"))));
    if (distance < 0) continue;
    const std::string engine(all_engines()[seed % all_engines().size()].name);
    scratch.write("formula.mcf",
                  seed % 2 == 0 ? "[true*]<true>true" : "[(a + !a . true* + a . a)*](<a>true || <!a>true)");
    ASSERT_EQ(scratch.run("munu check model.aut formula.mcf --evidence path.aut --engine " + engine).out,
              "false\n");
    const Lts path = read_lts(Source::open(scratch.path("path.aut")));
    EXPECT_EQ(distance_to_deadlock(path), distance) << seed;
    for (int state = 0; state < distance; ++state)
      EXPECT_EQ(path.steps_from(static_cast<Lts::State>(state)).size(), 1U) << seed;
    longest = std::max(longest, distance);
  }
  EXPECT_GE(longest, 4);
}

TEST(Evidence, KeepsWhatGivesLabelsTheirMeaning) {
  const Scratch scratch;
  scratch.write("model.aut", "des (0,4,4)\n(0,i,1)\n(2,tau,3)\n(0,\"c(1)\",1)\n(2,\"c(2)\",3)\n");
  for (const std::string formula : {"<!tau && i>true && [tau]false", "exists v: Value . [c(v)]false"}) {
    const std::string check = " -e " + shell_quoted(formula);
    EXPECT_EQ(scratch.run("munu check model.aut --evidence part.aut" + check).out, "true\n") << formula;
    EXPECT_EQ(scratch.run("munu check part.aut" + check).out, "true\n") << formula;
  }
}

TEST(Evidence, IsDrawnWithTheModelsOwnStatesAndLabels) {
  const Scratch scratch;
  scratch.write("model.aut", "des (7,3,9)\n(7,\"say \"hi\" \\N\",8)\n(7,b,7)\n(2,b,8)\n");
  EXPECT_EQ(scratch.run("munu check model.aut -e '[true*]<true>true' --evidence part.dot").out, "false\n");
  EXPECT_THAT(scratch.read("part.dot"), HasSubstr("0 [label=\"7\", peripheries=2];\n  1 [label=\"8\"];\n"
                                                  "  0 -> 1 [label=\"say \\\"hi\\\" \\\\N\"];\n}"));
}

TEST(Evidence, NeedsAKnownExtension) {
  const Scratch scratch;
  scratch.write("model.aut", "des (0,0,1)\n");
  const Outcome outcome = scratch.run("munu check model.aut -e true --evidence part.txt");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr(".aut or .dot"));
  EXPECT_FALSE(scratch.has("part.txt"));
}

}  // namespace
}  // namespace munu::test
