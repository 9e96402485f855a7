#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "runtime/engines/engine.hpp"
#include "runtime/games/unfold.hpp"
#include "tests/logic/answers.hpp"
#include "tests/support/process.hpp"

namespace munu::test {
namespace {

using ::testing::AllOf;
using ::testing::HasSubstr;
using ::testing::Not;

// A path through the labels.
std::string aut_of(std::initializer_list<std::string> labels) {
  std::string text =
      "des (0," + std::to_string(labels.size()) + "," + std::to_string(labels.size() + 1) + ")\n";
  std::size_t state = 0;
  for (const std::string& label : labels) {
    text += "(" + std::to_string(state) + ",\"" + label + "\"," + std::to_string(state + 1) + ")\n";
    ++state;
  }
  return text;
}

bool holds_on_path(std::initializer_list<std::string> labels, const std::string& formula,
                   const std::optional<std::string>& data = {}) {
  const Silence silence;
  return holds(game_of_lts(aut_of(labels), formula, data));
}

std::string warnings_on_path(std::initializer_list<std::string> labels, const std::string& formula,
                             const std::optional<std::string>& data = {}) {
  ::testing::internal::CaptureStderr();
  game_of_lts(aut_of(labels), formula, data);
  return ::testing::internal::GetCapturedStderr();
}

TEST(Labels, MatchAsActionsWithoutDeclarations) {
  EXPECT_TRUE(holds_on_path({"put(1, x)", "b | a", "s({2, 1})", "n(-1)"},
                            "<put(1,x) . a|b . s({1,2}) . n(1 - 2)>true"));
  EXPECT_FALSE(holds_on_path({"a|a"}, "<a || a|b || a|a|a>true"));
  EXPECT_FALSE(holds_on_path({"a(1)"}, "<a || a(2) || a(1, 1) || a(x)>true"));
  EXPECT_TRUE(holds_on_path({"a(max)", "b(min(x, y))"}, "<a(max) . b(min(x, y))>true"));
  EXPECT_TRUE(holds_on_path(
      {"a(x)", "a(3)"}, "[exists n: Nat. a(n)]false && <true . exists n: Nat. a(n + 1) && val(n < 5)>true"));
  EXPECT_FALSE(holds_on_path({"a%b"}, "<a>true"));
}

TEST(Labels, CanAllBeNamedInQuotes) {
  EXPECT_TRUE(
      holds_on_path({"G !1 !2", "", "say \"hi\"", "end", "f(1.5)", "b|a(1, 2)", "50%"},
                    R"f(<"G !1 !2" . "" . "say \"hi\"" . "end" . "f(1.5)" . "a(1,2)|b" . "50%">true)f"));
  EXPECT_FALSE(holds_on_path({"a b"}, R"(<"ab" || "a  b" || a>true)"));
}

TEST(Labels, CallIInternalOnlyWhereNothingElseIs) {
  EXPECT_TRUE(holds_on_path({"i"}, "<tau>true && <i>true"));
  EXPECT_TRUE(holds_on_path({"i", "tau"}, "[tau]false && <i . tau>true"));
  EXPECT_TRUE(holds_on_path({"i"}, "<tau>true && <i>true", "act a;"));
  EXPECT_TRUE(holds_on_path({"i"}, "[tau]false && <i>true", "act i;"));
}

TEST(Labels, GiveAnUndeclaredSortItsValues) {
  EXPECT_TRUE(holds_on_path({"r(d1)", "r(d2)", "s(d3)"}, "forall d: D. <true* . r(d)>true"));
  EXPECT_FALSE(holds_on_path({"r(d1)", "r(d2)", "s(d3)"}, "forall d: D. <true* . r(d)>true || <s(d)>true"));
  EXPECT_TRUE(holds_on_path({"r(pair(f(1), 0))", "s([f(1)])"}, "exists d: D. <r(pair(d, 0)) . s([d])>true"));
  EXPECT_TRUE(holds_on_path({"r(d1)", "r(d2)"}, "forall d: D. val(d != d1) => [r(d)]false"));
  EXPECT_TRUE(
      holds_on_path({"r(d1)", "r(d2)"}, "nu X(last: D = d2). forall d: D. [r(d)](val(d != last) && X(d))"));
}

TEST(Labels, HoldValuesWhateverTheySpell) {
  for (const std::string value :
       {"end", "in(d1)", "état", "a b", "1.5", "01", "50%", "\"x, y)\"", "", "-", "tau", "[0,1)",
        "lambda x, y: Nat. x", "{x: Nat | x > 1}", "x + y whr x = 1, y = z end"}) {
    EXPECT_TRUE(holds_on_path({"b|out(" + value + ", 1)", fmt::format("in2([{0}, {0}])", value)},
                              "exists d: D. <out(d, 1)|b . in2([d, d])>true"))
        << value;
  }
  EXPECT_TRUE(holds_on_path({"a((1, 2))", "b((1,2))", "c((p))"},
                            "exists d: D. <a(d) . b(d) . c(p)>true && [c((p))]false"));
  EXPECT_TRUE(holds_on_path({"a(p)", "b(p)"}, "exists d: D, e: E. <a(d) . b(e)>val(p == d && p == e)"));
  EXPECT_FALSE(holds_on_path({"a(01)", "b(1)"}, "exists d: D. <a(d) . b(d)>true"));
  EXPECT_TRUE(holds_on_path({"a(end,{q,p})"}, R"f(<"a(end, {p, q})">true)f"));
  EXPECT_TRUE(holds_on_path({"a(succ(zero))"}, "exists d: D. <a(succ(d))>val(d == zero)"));
}

TEST(Labels, AreComparedAsValues) {
  EXPECT_TRUE(
      holds_on_path({"a({p, f({2, 1})})", "b({p: 2, q: 1})", "c([p, q])", "d(p)", "e([1] ++ [2])"},
                    "<a({f({1, 1 + 1}), p, p}) . b({q: 1, p: 1} + {p: 1, r: 0}) . c(p |> tail([r, q])) . "
                    "d(if(p == q, q, % not this\n p)) . e([1, 2])>true"));
  EXPECT_TRUE(holds_on_path({"a({p, q})", "b({q, p})"}, "exists d: D. <a(d) . b(d)>true"));
  EXPECT_TRUE(holds_on_path(
      {"a(y)"}, "forall b: Bool. [a(if(b, x, y))]val(!b) && <exists c: Bool. a(if(c, x, y))>true"));
}

TEST(Labels, AskForDeclarationsWhereTheyDoNotTell) {
  const std::pair<std::string, std::string> cases[] = {
      {"a(p)", "forall d, e: D. [a(d)]val(d <= e)"},
      {"a({p})", "forall s: FSet(D). [a(s)]val(pick(s) == p)"},
      {"a(p)", "<a(p + q)>true"},
      {"a(4)", "<a(succ(N))>true"},
      {"a(N + 1)", "forall n: Nat. [a(n)]false"},
      {"a(0x1F)", "forall n: Nat. [a(n)]false"},
      {"a(:-))", "forall d: D. [a(d)]false"},
      {"a({f(p)})", "forall d: D. [a({f(d)})]false"},
      {"a({x: Id | x == p})", "[a({p})]false"},
      {"a({x: Bool | x}, {true})", "forall d: D. [a(d, d)]false"},
      {"a(p)", "forall d: D. [a(d)]val(d == q)"},
  };
  for (const auto& test : cases)
    EXPECT_THAT(failure_of([&] { holds_on_path({test.first}, test.second); }), HasSubstr("--data"))
        << test.second;
  EXPECT_THAT(failure_of([&] { holds_on_path({"a(1)%"}, "[a(1)]false", "act a: Nat;"); }),
              HasSubstr("cannot hold a '%'"));
  EXPECT_THAT(warnings_on_path({"a(1)", "a(x)"}, "forall n: Nat. [a(n)]false"),
              HasSubstr("does not match the label 'a(x)'"));
}

TEST(Formulas, InAnotherNotationAreToldTheWayOut) {
  const auto refusal = [](const std::string& formula) {
    return failure_of([&] { holds_on_path({"a"}, formula); });
  };
  const std::pair<std::string, std::vector<std::string>> kinds[] = {
      {"like LTL",
       {"G (request -> F enter)", "GF a", "a U b", "[]<>a", "□ a", "G(!a)", "X X a", "always a", "[a]F b"}},
      {"like CTL",
       {"AG EF true", "A[a U b]", "E(a U b)", "EX(a)", "AGEF <a>true", "nu X. AF a && X",
        "A[] not deadlock"}},
      {"val(...)",
       {"forall n: Nat. n < 3", "forall n: Nat. [a(n)](0 <= n)", "<exists n: Nat. a(n) && n > 2>true",
        "forall l: List(Nat). #l == 1", "forall n: Nat. <a(n)>(n = 1)"}},
      {"as '&&'", {"true and true", "true & true", "true ∧ true", "true /\\ true"}},
      {"as '!'", {"not <a>true", "~true"}},
      {"as '=>'", {"<a>true -> true"}},
      {"as 'mu'", {"μX. X"}},
      {"'=='", {"forall n: Nat. val(n = 1)"}},
      {"inside <...>", {"request => true"}},
  };
  for (const auto& [advice, formulas] : kinds) {
    for (const std::string& formula : formulas) EXPECT_THAT(refusal(formula), HasSubstr(advice)) << formula;
  }
  for (const std::string formula :
       {"mu Y. X", "nu G. [F . AG]G && Z(1)", "val(1 < < 2)", "<a>true <a>true", "forall A: E. ("})
    EXPECT_THAT(refusal(formula),
                AllOf(HasSubstr("error"), Not(HasSubstr("looks like")), Not(HasSubstr("val(...)"))))
        << formula;
  EXPECT_THAT(failure_of([] { game_of_pbes("pbes nu X(n: Nat) = (n < 3) && X(n + 1); init X(0);"); }),
              HasSubstr("val(...)"));
}

TEST(Processes, MayRepeatADeclarationButNotChangeIt) {
  const std::string declarations = "sort Id = struct p | q; S; cons s: S; map f: Id -> Id; act a: Id; ";
  const std::string process = "proc P = sum i: Id. a(i) . P; init P;";
  EXPECT_EQ(aut_text_of(declarations + declarations + process), aut_text_of(declarations + process));
  for (const std::string change :
       {"sort Id = struct q | p; ", "sort Id; ", "sort S = Nat; ", "map s: S; ", "map p: Id; "})
    EXPECT_THAT(failure_of([&] { aut_text_of((declarations + change).append(process)); }),
                HasSubstr("declared twice"))
        << change;
}

TEST(Labels, AreTypedByDeclarations) {
  const std::string data =
      "sort D = struct d1 | d2; map N: Nat; eqn N = 1; act r: D; r: Nat; proc P = r(d1) . r(1) . P || P; "
      "init allow({r}, P);";
  EXPECT_FALSE(holds_on_path({"r(d1)"}, "forall d: D. <r(d)>true", data));
  EXPECT_TRUE(holds_on_path({"r(1)"}, "<r(N)>true && [exists d: D. r(d)]false", data));
  EXPECT_THAT(failure_of([&] { holds_on_path({"r(d3)"}, "<r(d1)>true", data); }),
              HasSubstr("a label of m.aut:1:3: error: unknown name 'd3'"));
  EXPECT_THAT(failure_of([&] { holds_on_path({"r(d1)"}, "<rr(d1)>true", data); }),
              HasSubstr("unknown action 'rr'"));
}

TEST(Labels, ThatAreMissingDrawAWarning) {
  EXPECT_THAT(warnings_on_path({"send"}, "[snd]false"),
              HasSubstr("no transition carries the action 'snd'; did you mean 'send'?"));
  EXPECT_THAT(warnings_on_path({"eat(0)"}, "[eat(1)]false"), HasSubstr("the action 'eat(1)'"));
  EXPECT_THAT(warnings_on_path({"eat(0)"}, "[eat(0)][eat(1)]false", "act eat: Nat;"),
              AllOf(HasSubstr("action 'eat(1)'"), Not(HasSubstr("action 'eat(0)'"))));
  EXPECT_THAT(warnings_on_path({"a"}, "forall n: Nta. [a]val(n == n)"),
              HasSubstr("the sort 'Nta' is not declared"));
  EXPECT_EQ(warnings_on_path({"eat(0)"}, "[tau]false && forall n: Nat. [eat(n)]false"), "");
}

TEST(Formulas, HaveThePrecedencesOfMcrl2) {
  EXPECT_TRUE(holds_on_path(
      {"b", "b", "a"},
      "<!a* . a>true && <a || b* . a>true && <a + b+ . a>true && <b+ + a>true && <false*>true"));
  EXPECT_TRUE(holds_on_path({"a(1)", "b"}, "<exists n: Nat. a(n) . b>true"));
  EXPECT_TRUE(holds_on_path({"a"}, "<b> mu X. X || true"));
  EXPECT_FALSE(holds_on_path({"a"}, "<b> (mu X. X || true)"));
  EXPECT_TRUE(holds_on_path({"a"}, "map yes: Bool; eqn yes = true; form <yes && a>true; act a;"));
  EXPECT_THAT(warnings_on_path({"a"}, "[a] forall b: Bool. true && true"),
              HasSubstr("f.mcf:1:5: warning: this binder ends before the '&&'"));
  EXPECT_EQ(warnings_on_path({"a"}, "true && forall b: Bool. true && <exists c: Bool. a . a>true"), "");
}

TEST(Formulas, AreRefusedWithAReason) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"mu X. X => true", "not monotonic"},
      {"<!(a . a)>true", "a regular formula cannot be an operand"},
      {"nu Loop. [a]Lop", "no fixpoint binds 'Lop' here; did you mean 'Loop'?"},
      {"forall b: Bool. b", "data goes inside val(...)"},
      {"nu X(n: Nat = 0). X", "takes 1 argument(s), not 0"},
      {"<exists n: Nat. a>val(n == 0)", "unknown name 'n'"},
      {"<a @ 1>true", "time is not supported"},
      {"yaled", "time is not supported"},
      {"sup n: Nat. val(n)", "quantitative"},
      {"<end>true", "goes in quotes"},
      {"[a]", "the text ends too early"},
      {"act a;", "there is no 'form' section"},
  };
  for (const auto& test : cases)
    EXPECT_THAT(failure_of([&] { holds_on_path({"a"}, test.first); }), HasSubstr(test.second)) << test.first;
}

TEST(Formulas, QuantifyOverAllNumbersWhereActionsBoundThem) {
  const std::string process =
      "act a, b: Nat; proc P(n: Nat) = (n < 5) -> a(n) . P(n + 1) + (n < 5) -> b(n) . P(); init P(0);";
  const std::vector<std::pair<std::string, bool>> cases = {
      {"forall k: Nat. [true* . a(k)]val(k < 5)", true},
      {"forall k, l: Nat. val(k != l) => [true* . b(k) . a(l)]false", true},
      {"[true*](forall k: Nat. <a(k)>true => <b(k)>true)", true},
      {"[true*](forall k, l: Nat. val(k != l) => !(<a(k)>true && <b(l)>true))", true},
      {"exists k: Nat. [a(k)]false", true},
      {"forall k: Nat. <a(k)>true", false},
      {"<true*>(exists k: Nat. <a(k)>true && <b(k)>val(k == 4))", true},
  };
  for (const auto& [formula, expected] : cases) {
    EXPECT_EQ(holds(game_of_process(process, formula)), expected) << formula;
    EXPECT_EQ(holds(game_of_lts(aut_text_of(process), formula)), expected) << formula;
  }
}

TEST(Formulas, StopCountingWhereAConditionFails) {
  EXPECT_FALSE(holds(
      game_of_process("act a; proc P = a . P; init P;", "nu X(n: Nat = 0). val(n < 9) && [a]X(n + 1)")));
  EXPECT_FALSE(holds(game_of_pbes("pbes nu X(n: Nat) = X(n + 1) && val(n < 9) && X(n + 2); init X(0);")));
  EXPECT_TRUE(holds(game_of_pbes(
      "pbes mu X(l: List(Nat)) = val(l == []) || val(head(l) == 0) || X(tail(l)); init X([1, 2]);")));
}

TEST(Processes, AreReadAsPeopleTypeThem) {
  EXPECT_EQ(aut_text_of(R"(
    init Counter(on = false, n = dc);
    proc Counter(n: Nat, on: Bool) = (on -> (up|tau|say(n)) . Counter(n, false))
       + sum k: Pos. sum b: Bool. (ok(k) -> (say(k) . Counter(n = 1, on = true)))
       + !on -> delta + delta @ 0;
    glob dc: Nat;  act up; say: Nat;  map ok: Pos -> Bool;  var k: Pos;  eqn ok(k) = k < 2;)"),
            "des (0,4,3)\n(0,\"say(1)\",1)\n(1,\"say(1)\",1)\n(1,\"say(1)|up\",2)\n(2,\"say(1)\",1)\n");
}

TEST(Processes, AreRefusedWithAReason) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"act a; proc P = a @ 1 . P; init P;", "time is not supported"},
      {"act a; proc P = a . dist b: Bool[1] . P; init P;", "probabilities are not supported"},
      {"act tick; proc P = tik . P; init P;", "unknown action 'tik'; did you mean 'tick'?"},
      {"act a; proc P(count: Nat) = a . P(cont = 1); init P(0);", "did you mean 'count'?"},
      {"act a; proc P(n: Nat) = a . P(n = 1, n = 2); init P(0);", "assigned twice"},
      {"act a; proc P(n: Nat) = a . P(); init P();", "must give every parameter"},
      {"act a; proc P(n: Nat) = n < 3 -> a . P(); init P(0);", "parentheses"},
      {"act a: Nat; a: Int; proc P = a(1) . P; init P;", "ambiguous"},
      {"sort A = B; B = List(A); proc P = delta; init P;", "is defined by itself"},
      {"sort S = struct s(S); proc P = delta; init P;", "is empty"},
      {"sort A = struct x; B = struct x | y; proc P = delta; init P;", "'x' is declared twice"},
      {"map f: Nat -> Nat; var n, m: Nat; eqn f(n) = m; proc P = delta; init P;",
       "'m' does not occur on the left"},
      {"act a; proc P = a . P;", "there is no 'init' section"},
  };
  for (const auto& test : cases)
    EXPECT_THAT(failure_of([&] { aut_text_of(test.first); }), HasSubstr(test.second)) << test.first;
}

TEST(Processes, ShowTheStateInWhichAGuardHasNoValue) {
  const std::string process = "act a;\nproc P(l: List(Nat)) = (head(l) > 0) -> a . P(tail(l));\ninit P([1]);";
  EXPECT_THAT(failure_of([&] { holds(game_of_process(process, "[true*]<a>true")); }),
              AllOf(HasSubstr("input: process.txt:2:24: error: this condition has no value"),
                    HasSubstr("in a state with l = []")));
  EXPECT_THAT(failure_of([&] { aut_text_of(process); }), HasSubstr("in the state l = []"));
}

TEST(Processes, KeepEqualFunctionsInOneState) {
  const std::string process =
      "act a; proc P(f: Bool -> Nat) = a . P(lambda b: Bool. f(!b)); init P(lambda b: Bool. if(b, 1, 2));";
  EXPECT_THAT(aut_text_of(process), HasSubstr("des (0,2,2)"));
  EXPECT_EQ(vertex_count(game_of_process(process, "nu X. <a>X")), 2);
}

TEST(Processes, WithInfinitelyManyStatesAreExploredOnlyAsNeeded) {
  const Scratch scratch;
  scratch.write("p.txt",
                "act a, goal; proc P(n: Nat) = a . P(n + 1) + (n == 1000) -> goal . P(); init P(0);");
  EXPECT_EQ(scratch.run("munu check p.txt -e '<true* . goal>true' --timeout 60").out, "true\n");
}

TEST(Conversion, ToASystemGivesTheSameStates) {
  const Scratch scratch;
  scratch.write(
      "m.aut",
      "des (0,5,4)\n(0,\"r(1, x)\",1)\n(1,\"s(1)\",0)\n(0,\"r(2, x)\",2)\n(2,\"say \"hi\"\",3)\n(3,tau,3)\n");
  const auto states = [&](const std::string& formula) {
    return scratch
        .run("munu convert m.aut -e " + shell_quoted(formula) +
             " --to system | munu solve - --lts m.aut | tail -n 1")
        .out;
  };
  EXPECT_EQ(states("nu X. mu Y. <s(1)>X || <!s(1)>Y"), "formula = {0, 1}\n");
  EXPECT_EQ(states("forall d: D. [r(d, x)]<s(d)>true"), "formula = {1, 2, 3}\n");
  EXPECT_EQ(states(R"(<true* . "say \"hi\"">true && [tau]false)"), "formula = {0, 1, 2}\n");
  EXPECT_EQ(states("false"), "formula = {}\n");
  EXPECT_EQ(scratch.run("munu convert m.aut -e 'nu X(n: Nat = 0). [true]X(n + 1)' --to system").status, 2);
}

// Enough states for the sum to get its shortlist on the way.
TEST(Sums, GiveTheSameMovesFromAShortlist) {
  const GamePointer game = game_of_process(R"(
      map rises: List(Nat) -> Bool; total: List(Nat) -> Nat; var i, j: Nat; l: List(Nat);
      eqn rises([]) = true;  rises([i]) = i < 4;  rises(i |> j |> l) = i < j && j < 4 && rises(j |> l);
          total([]) = 0;  total(i |> l) = i + total(l);
      act a; proc P(n: Nat) = sum l: List(Nat). (#l < 5 && rises(l) && total(l) == n mod 8) -> a . P((n + 8 * #l + 1) mod 2000)
                            + a . P((n + 1) mod 2000);  init P(0);)",
                                           "nu X. [true]X");
  // Any eight states in a row have a move for each of the 16 subsets of {0, 1, 2, 3}.
  EXPECT_EQ(unfold(*game).value().game.edge_count(), 2000 + 2000 / 8 * 16);
}

TEST(Deadlock, TakesOnePositionAState) {
  for (const bool has_deadlock : {false, true}) {
    const GamePointer game = game_of_process(std::string("act a; proc P(n: Nat) = (n < 99) -> a . P(n + 1)") +
                                                 (has_deadlock ? "" : " <> a . P(0)") + "; init P(0);",
                                             "[true*]<true>true");
    Statistics statistics;
    EXPECT_EQ(decide(find_engine("top-down"), *game, {.statistics = &statistics}).winner == Player::kOdd,
              has_deadlock);
    EXPECT_THAT(statistics.entries(),
                testing::Contains(testing::Pair("positions", Statistics::Value(std::uint64_t{100}))));
  }
}

TEST(Quantifiers, AreBlamedAtTheirOwnDeclaration) {
  Settings settings;
  settings.enumeration_limit = 100;
  const std::string model =
      "act a: Nat; proc P(k: Nat) = sum n: Nat. (n < 3) -> a(n) . a(k) . P(n); init P(0);";
  const std::pair<std::string, std::string> formulas[] = {
      {"forall n: Nat. nu X(i: Nat = n). [a(i)]X((i * i) mod 7)", "f.mcf:1:8: "},
      {"exists k: Nat. val((k * k) mod 4 == 3)", "f.mcf:1:8: "},
      {"(forall n: Nat. [a(n)]val(n < 3)) && forall n: Nat. val((n * n) mod 4 < 3)", "f.mcf:1:45: "},
      {"(forall n: Nat. [a(n)]val(n < 3)) && forall b: Bool. forall n: Nat. nu X(i: Nat = n). (val(b) || "
       "[a(i)]X(0))",
       "f.mcf:1:61: "},
  };
  for (const auto& test : formulas) {
    EXPECT_THAT(failure_of([&] { holds(game_of_process(model, test.first, settings)); }),
                HasSubstr(test.second + "error: found no bound"));
  }
  for (const std::string body : {"X(n)", "val((n * n) mod 4 < 3)"}) {
    const std::string pbes =
        "pbes nu X(n: Nat) = val(n < 5) && Y;\nnu Y = forall n: Nat. " + body + "; init X(0);";
    EXPECT_THAT(failure_of([&] { holds(game_of_pbes(pbes, settings)); }),
                HasSubstr("pbes.txt:2:15: error: found no bound"));
  }
}

}  // namespace
}  // namespace munu::test
