// A beginner's mistake in a system or in definitions is named, with the way out.
#include <gmock/gmock.h>

#include "tests/support/process.hpp"

namespace munu::test {
namespace {

std::string refusal_of(const std::string& text, const std::string& command) {
  const Scratch scratch;
  scratch.write("input", text + "\n");
  const Outcome outcome = scratch.run("munu " + command);
  EXPECT_EQ(outcome.status, 2) << text;
  return outcome.err;
}

TEST(Advice, OnSystems) {
  for (const auto& [text, advice] : {std::pair("x =min y + x", "--ops FILE"),
                                     {"x =min next(x)", "--ops FILE"},
                                     {"x =min {a} or x", "--ops FILE"},
                                     {"x =min 3 or x", "--ops FILE"},
                                     {"edge(a, b)", "--ops FILE"},
                                     {"x =max <a> x", "--lts FILE"},
                                     {"x =max diamond true and box x", "--lts FILE"},
                                     {"mu X . X or true", "no binders"},
                                     {"nu X = X", "no binders"},
                                     {"μX. X", "no binders"},
                                     {"x =min nu y . x and y", "no binders"},
                                     {"x = min x or true", "without a blank"},
                                     {"x = max (x and x)", "without a blank"},
                                     {"x =MAX x", "small letters"},
                                     {"x =lfp x", "'=min' or '=max'"},
                                     {"x =min not x", "monotone"},
                                     {"x =min not(x)", "monotone"},
                                     {"x =min x and !x", "monotone"},
                                     {"x =min ¬x", "monotone"},
                                     {"x =min x => x", "monotone"},
                                     {"x =min x // why", "starts with '#'"}}) {
    EXPECT_THAT(refusal_of(text, "solve input"), ::testing::HasSubstr(advice)) << text;
  }
  EXPECT_THAT(refusal_of("x =min y + x", "solve input --ops boolean"),
              ::testing::Not(::testing::HasSubstr("--ops")));
}

TEST(Advice, OnDefinitions) {
  for (const auto& [text, advice] : {std::pair("means x union y", "'x join y'"),
                                     {"means x ∪ y", "'x join y'"},
                                     {"means x | y", "'x join y'"},
                                     {"means union(x, y)", "'x join y'"},
                                     {"means x intersect y", "'x meet y'"},
                                     {"means x && y", "'meet'"},
                                     {"means if x = y then x else y", "'=='"},
                                     {"means x // why", "starts with '#'"},
                                     {"syntax x + y left 1 means x", "double quotes"},
                                     {"syntax x - y left 1 means x", "double quotes"},
                                     {"syntax x | y left 1 means x", "double quotes"},
                                     {"syntax x '+' y left 1 means x", "double quotes"},
                                     {"syntax x plus y left 1 means x", "quotes"},
                                     {"syntax [x] y means x", "double quotes"}}) {
    EXPECT_THAT(refusal_of(std::string("lattice boolean\noperator f(x, y) ") + text, "generate input -o out"),
                ::testing::HasSubstr(advice))
        << text;
  }
}

}  // namespace
}  // namespace munu::test
