// Bad definitions and bad systems get a message at the right place.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include "generator/emit/rendering.hpp"
#include "tests/support/languages/solving.hpp"

namespace munu::test {
namespace {

using Refusals = std::vector<std::pair<std::string, std::string>>;

void expect_refused_definitions(const std::string& heading, const Refusals& cases) {
  for (const auto& bad : cases) {
    EXPECT_THAT(complaint_of([&] { generator::generate_files(Source::from_text("d", heading + bad.first)); }),
                ::testing::HasSubstr(bad.second))
        << bad.first;
  }
}

TEST(Refusals, OfDeclarations) {
  expect_refused_definitions(
      "",
      {
          {"", "d:1:1: error: a language needs a lattice"},
          {"lattice boolean\nlattice boolean", "d:2:1: error: a file declares only one lattice"},
          {"lattice boolean\noperater f(x)",
           "d:2:1: error: unexpected 'operater'; expected a declaration; did you mean 'operator'?"},
          {"lattice powerst(S)", "did you mean 'powerset'?"},
          {"sort State\nlattice powerset(Stat)",
           "d:2:18: error: 'Stat' is not a sort; did you mean 'State'?"},
          {"lattice chain(0)", "at least 1"},
          {"lattice chain(4611686018427387905)", "limit: d:1:15"},
          {"constant N = 1 / 0\nlattice chain(N)", "d:1:16: error: this expression divides by zero"},
          {"sort S = a, b, a\nlattice boolean", "d:1:16: error: 'a' is listed twice"},
          {"lattice order { bot < a, b < c, d < top }", "'a' and 'b' have no join"},
          {"lattice order { a, b < c }", "'a' and 'b' have no meet"},
          {"lattice order { a < b, c }", "'b' and 'c' have no join"},
          {"lattice order { a < b < c; c < b }", "each lie below the other"},
          {"lattice order { top < a }", "'top' always names the top"},
          {"lattice boolean\nmeans top", "d:2:1: error: this clause belongs under an 'operator'"},
          {"lattice boolean\noperator f(x)", "d:2:1: error: the operator 'f' needs a 'means' or a 'move'"},
          {"lattice boolean\noperator f(x) means x\noperator f(y) means y",
           "d:3:10: error: the operator 'f' is declared twice"},
          {"and 2\nor two", "d:2:1: error: expected an operator's name and its arity"},
      });
}

TEST(Refusals, OfMeanings) {
  expect_refused_definitions(
      "lattice chain(3)\n",
      {
          {"operator flip(x) means 3 - x",
           "d:2:18: error: 'flip' is not monotone: flip(0) = 3, but flip(1) = 2"},
          {"operator f(x, y) means x / y", "divides by zero for f(0, 0)"},
          {"operator f(x) means table { 0 -> 0; 2 -> 2; 3 -> 3 }", "has no case for f(1)"},
          {"operator f(x) means table { 7 -> 0 }", "'7' is not on the chain"},
          {"operator f(x) means z", "d:2:21: error: 'z' is not defined"},
          {"operator f(x) means x > 1", "expected a number, but this is a condition"},
          {"operator f(x) means [1, x]", "belong in a 'move' clause"},
          {"operator f(x) means " + std::string(300, '-') + "x", "limit: d:2:"},
      });
  expect_refused_definitions(
      "lattice order { bot < a, b, c < top }\n",
      {
          {"operator f(x) means x + 1", "expected a number, but this is an element"},
          {"operator f(x) means table { a -> b; _ -> bot }", "f(a) = b, but f(top) = bot"},
          {"operator f(x, y) means x join y\n  move e: [e, x] or [e, y]",
           "d:3:3: error: this move disagrees with the meaning of 'f'"},
          {"operator f(x) move a: [a, x]\n move b: false",
           "d:3:2: error: no 'move' clause of 'f' matches the basis element c"},
          {"operator f(x) move top: true", "'top' is not a basis element"},
      });
}

TEST(Refusals, OfMeaningsAcrossKeys) {
  expect_refused_definitions(
      "sort S relation r(S, S, Int) lattice Pair = product(boolean, chain(2)) lattice Set = powerset(S)\n"
      "lattice map(S -> chain(9))\n",
      {
          {"lattice P = product(boolean)", "a product has at least two parts"},
          {"lattice M = map(S -> Set)", "only a lattice without keys fits here"},
          {"relation q(S, Set)", "has keys, so it cannot be a column"},
          {"operator f(x) means at a: x(a, a)", "d:3:27: error: a key of 'x' has 1 member, not 2"},
          {"operator f(x) means at a: join b: x(b)", "needs a sort or a condition"},
          {"operator f(x) means at a: join b, w where r(a, b, w): w - x(b)", "is not monotone"},
          {"operator f(x: Set): Set means at a: not x(a)", "is not monotone"},
          {"operator f(x: Set): Set means at a: forall b where x(b): r(a, b, _)", "is not monotone"},
          {"operator f(x: Pair): Pair means (part(x, 3), 0)", "the parts of this product are 1 to 2"},
          {"lattice N = flat(Int) operator f(x: N): N move e: [e, x]",
           "too many basis elements for a 'move'"},
      });
}

TEST(Refusals, OfMoves) {
  expect_refused_definitions(
      "sort S sort T relation r(S, T) lattice powerset(S)\noperator f(x) ",
      {
          {"move s: not [s, x]", "d:2:27: error: an atom cannot be negated"},
          {"move s: exists t: [t, x]", "d:2:33: error: unexpected '['"},
          {"move s: exists t, u where r(s, t): true", "d:2:33: error: nothing gives 'u' its values"},
          {"move s: exists t where r(s, t): [t, x]", "expected a member of S, but this is a member of T"},
          {"move (s, t): true", "is no tuple"},
          {"move s: [s, y]", "'y' is not a lattice argument of 'f'"},
          {"move s: r(s)", "'r' has 2 columns, not 1"},
          {"move s: x == top", "only through an atom"},
          {"means x move s: [s, x] and r(s, _)", "disagrees with the meaning"},
          {"means x move s: exists t: S: [t, x]", "disagrees with the meaning"},
      });
}

TEST(Refusals, OfNotations) {
  expect_refused_definitions(
      "lattice boolean\noperator f(x, y) means x\n",
      {
          {"syntax x \"+\" y",
           "d:3:1: error: the notation is ambiguous: 'x + y + z' can end 'f' before '+', or go on there as "
           "'f'; add 'left'"},
          {"syntax x \"+\" y left 1\noperator g(x, y) means y\nsyntax x \"+\" y left 1",
           "d:5:1: error: the notation is ambiguous: 'x + y' can be read as"},
          {"syntax x \"+\" y left 1\noperator g(x, y) means y\nsyntax x \"*\" y right 1",
           "'x + y * y' is ambiguous"},
          {"operator g(x) means x syntax \"(\" x \")\"", "can be read as plain brackets and as 'g'"},
          {"syntax x \";\" y left 1", "can end the statement before ';'"},
          {"syntax x \"=min\" y left 1",
           "d:3:10: error: the token '=min' clashes with the sign of an equation"},
          {"syntax x \"true\" y left 1", "clashes with a value of the lattice"},
          {"syntax x \"+\" left 1", "leaves out the parameter 'y'"},
          {"syntax x \"+\" y left", "expected a precedence after 'left'"},
          {"syntax x plus y left 1",
           "d:3:10: error: 'plus' is not a parameter of 'f'; a token goes in double quotes"},
          {"syntax x \"\" y left 1", "a token cannot be empty"},
      });
}

TEST(Refusals, OfOneNotationAmongManyAlike) {
  std::string heading = "lattice boolean\n";
  for (int op = 0; op < 20; ++op)
    heading += fmt::format("operator f{0}(x, y) means x syntax x \"op{0}\" y left {0}\n", op);
  EXPECT_EQ(complaint_of([&] { generator::generate_files(Source::from_text("d", heading)); }), "");
  expect_refused_definitions(
      heading, {{R"(operator g(x, y) means y syntax x "op17" y left 17)", "'x op17 y' can be read as"},
                {R"(operator g(x, y) means y syntax x "new" y)", "add 'left', 'right' or 'none'"}});
}

TEST(Refusals, OfSystems) {
  const Refusals cases = {
      {"# nothing", "the system has no fixpoint equation"},
      {"x =min x and", "1:13: error: unexpected end of the input; expected an expression"},
      {"x =min (x or\ny =max y", "2:3: error: unexpected '=max'"},
      {"x =min (x or\ny =max y", "1:8: note: this bracket is still open"},
      {"x =min x x", "1:10: error: unexpected 'x'"},
      {"x =min x adn x", "did you mean 'and'?"},
      {"x := x", "1:3: error: unexpected ':'; expected '=min', '=max', '=' or '('"},
      {"x =min \"x", "1:8: error: this quotation is not closed"},
      {"reach =min raech", "1:12: error: 'raech' is not defined; did you mean 'reach'?"},
      {"x =min x\nx = true", "2:1: error: 'x' is defined twice"},
      {"or =min true", "1:1: error: 'or' is a token of the language boolean"},
      {"true =min false", "1:1: error: 'true' is a value"},
      {"p = x\nx =min p", "1:5: error: the constant 'p' cannot depend on the variable 'x'"},
      {"p = q; q = p or true\nx =min p", "1:12: error: the constant 'p' depends on itself"},
      {"x =min {a}", "1:8: error: the values of the language boolean are not sets or maps"},
  };
  for (const auto& bad : cases)
    EXPECT_THAT(complaint_of([&] { values_of(built_in("boolean"), bad.first); }),
                ::testing::HasSubstr(bad.second));
}

TEST(Refusals, NoneOfWhatMerelyLooksOdd) {
  EXPECT_THAT(values_of(built_in("boolean"),
                        ";a=μ a;;b =ν b\nc=mu c; d=nu d; e =minimum\nminimum = true; sort =max e; phi_a_b = "
                        "false; phi_c_d =max phi_a_b"),
              ::testing::ElementsAre("false", "true", "false", "true", "true", "false"));
  EXPECT_THAT(values_of(built_in("mucalculus"),
                        "step(box, or, \"two words\"); step(-1, or, box)\nx =min may(or, {box}) or <or> <or> "
                        "x or {\"two words\"}"),
              ::testing::ElementsAre("{\"two words\", -1}"));
}

}  // namespace
}  // namespace munu::test
