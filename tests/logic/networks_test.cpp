// Specifications as people write them.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <set>

#include "tests/logic/answers.hpp"
#include "tests/logic/process_rules.hpp"

namespace munu::test {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;

logic::StateSpace explored(const std::string& text) {
  return logic::explore_process(Source::from_text("spec.mcrl2", text), {}, true);
}

bool behave_alike(const std::string& left, const std::string& right) {
  return rules::are_bisimilar(explored(left).lts, explored(right).lts);
}

std::string repeated(int count, const std::string& separator,
                     const std::function<std::string(std::string)>& item) {
  std::string text;
  for (int index = 0; index < count; ++index)
    text += (index == 0 ? "" : separator) + item(std::to_string(index));
  return text;
}

TEST(Specifications, HaveThePrecedencesOfMcrl2) {
  const std::pair<std::string, std::string> cases[] = {
      {"a . b + c . d", "(a . b) + (c . d)"},
      {"a | b . c", "(a | b) . c"},
      {"a . b || c", "(a . b) || c"},
      {"false -> a + b", "b"},
      {"false -> a . b <> c . d + a", "c . d + a"},
      {"true -> a <> b + c", "a + c"},
      {"false -> a + b <> c", "c"},
      {"true -> false -> a <> b", "b"},
      {"false -> true -> a <> b <> c", "c"},
      {"false -> a + false -> b <> c", "c"},
      {"a . true -> b <> c . d", "a . b"},
      {"a . sum x: Bool. x -> b + c", "a . b + c"},
      {"false -> sum x: Bool. a || b", "delta || b"},
      {"a | delta + b", "b"},
  };
  for (const auto& [written, meant] : cases) {
    EXPECT_TRUE(behave_alike("act a, b, c, d; init " + written + ";", "act a, b, c, d; init " + meant + ";"))
        << written;
  }
  EXPECT_FALSE(behave_alike("act a, b, c; init a . (b + c);", "act a, b, c; init a . b + a . c;"));
}

TEST(Specifications, TerminateWhenAllComponentsHave) {
  EXPECT_TRUE(holds(game_of_process("act a, b; init allow({a, b}, a || b);",
                                    "[a . b + b . a](<Terminate>[true]false) && [true . Terminate]false")));
  EXPECT_THAT(explored("act Terminate; init Terminate;").lts.labels, ElementsAre("Terminate", "Terminate1"));
  EXPECT_THAT(explored("act a; init a || delta;").lts.labels, ElementsAre("a"));
}

TEST(Specifications, PassOnTheParametersThatACallLeavesOut) {
  const std::string acts = "act a: Nat # Nat; ";
  EXPECT_THAT(explored(acts + "proc P(x, y: Nat) = a(x, y) . Q(y = 7); Q(y, x: Nat) = a(x, y); init P(1, 2);")
                  .lts.labels,
              ElementsAre("a(1, 2)", "a(1, 7)", "Terminate"));
  EXPECT_THAT(
      explored(acts + "proc P(x: Nat) = a(x, 0) . sum x: Nat. (x == 5) -> tau . P(); init P(1);").lts.labels,
      ElementsAre("a(1, 0)", "tau", "a(5, 0)"));
  EXPECT_THAT(explored(acts + "glob x: Nat; proc P(x: Nat) = a(x, x); init P();").lts.labels,
              ElementsAre("a(0, 0)", "Terminate"));
}

TEST(Specifications, OverloadProcessesAndActions) {
  EXPECT_THAT(explored(R"(act a: Nat; a: Bool; P: List(Nat);
                          proc P = P(1); P(n: Nat) = a(n) . P(b = true); P(b: Bool) = a(b) . P([]);
                          init P;)")
                  .lts.labels,
              ElementsAre("a(1)", "a(true)", "P([])", "Terminate"));
}

TEST(Specifications, ReturnFromCallsThatNest) {
  const std::string counter = R"(act down, up: Nat;
      proc P(n: Nat) = down(n) . ((n < 40) -> P(n + 1) <> tau) . up(n);  init P(0);)";
  EXPECT_TRUE(holds(
      game_of_process(counter, R"(<true* . down(40) . tau . up(40) . up(39) . true* . up(0) . Terminate>true
      && forall n: Nat. [true* . up(n + 1) . !up(n)]false)")));
  // Its calls never return, so nothing piles up.
  EXPECT_EQ(explored("act a, b; proc P = a . P . b; init P;").lts.size(), 1U);
}

TEST(Specifications, ResetDeadParameters) {
  EXPECT_THAT(explored(R"(act get, put: Bool; rest;
proc P(old: Bool) = sum x: Bool. get(x) . put(x) . rest . P(x); init P(true);)")
                  .states,
              ElementsAre("P", "P@2:43(x = false)", "P@2:43(x = true)", "P@2:52"));
}

TEST(Specifications, NeverEnumerateWhatACommunicationFixes) {
  const std::string text = R"(sort D; Frame = struct ack | frame(D, Nat);
      map d: D; act send, read, pass: Frame; got: Nat;
      proc S(f: Frame) = send(f) . S(if(f == ack, frame(d, 1000000000000), ack));
           R = read(ack) . R + sum x: D, n: Nat. read(frame(x, n)) . got(n) . R;
      init allow({pass, got}, comm({send | read -> pass}, S(ack) || R));)";
  EXPECT_THAT(linear_text_of(text), Not(HasSubstr("sum")));
  EXPECT_THAT(explored(text).lts.labels,
              ElementsAre("pass(ack)", "pass(frame(d, 1000000000000))", "got(1000000000000)"));
  EXPECT_TRUE(behave_alike(linear_text_of(text), text));
}

TEST(Specifications, NeverListWhatAnAllowDrops) {
  const auto name = [](const std::string& index) { return "a" + index; };
  const std::string processes =
      repeated(60, " || ", [](const std::string& index) { return "(a" + index + " + b)"; });
  EXPECT_EQ(explored("act b, " + repeated(60, ", ", name) + "; init allow({" + repeated(60, "|", name) +
                     "}, " + processes + ");")
                .lts.size(),
            3U);
}

TEST(Specifications, KeepABarrierOneSummand) {
  const std::string text = "act a, all; proc P = a . a . a . a . a . P; init allow({all}, comm({" +
                           repeated(30, "|", [](const std::string&) { return "a"; }) + " -> all}, " +
                           repeated(30, " || ", [](const std::string&) { return "P"; }) + "));";
  EXPECT_EQ(explored(text).lts.size(), 5U);
}

TEST(Specifications, NameComponentsAndKeepThemApart) {
  const std::string text = R"(act ask, grant, lock: Nat; work;
proc User(id: Nat) = ask(id) . Work . User(); Work = work;
     Lock(last: Nat) = sum id: Nat. (id != last) -> grant(id) . Lock(id);
init allow({lock, work}, comm({ask | grant -> lock}, User(1) || User(2) || Lock(2)));)";
  EXPECT_EQ(explored(text).states[1],
            "User[1] = Work in User@2:39(id = 1), User[2] = User(id = 2), Lock = Lock(last = 1)");
  const GamePointer game = game_of_process(text, "nu X. [true]X");
  std::set<std::string> rows;
  for (const Group& group : game->shape().groups) {
    std::string row = group.name.substr(group.name.find(' ') + 1) + ":";
    for (const SlotIndex slot : group.reads) row += " " + game->shape().slots[slot].name;
    if (!group.reads.empty()) rows.insert(row);
  }
  EXPECT_THAT(rows, ElementsAre("lock of User[1], Lock: User[1] Lock.last",
                                "lock of User[2], Lock: User[2] Lock.last", "work of User[1]: User[1]",
                                "work of User[2]: User[2]"));
}

TEST(Specifications, AreRefusedAtTheirPlace) {
  const std::pair<std::string, std::string> cases[] = {
      {"proc P = a . (P || P); init P;", "2:17: error: '||' is not supported within a sequential process"},
      {"proc P = a . hide({a}, P); init P;", "2:14: error: 'hide' is not supported within"},
      {"proc P = a || P; init P;", "2:15: error: 'P' calls itself under '||'"},
      {"init sum x: Bool. a || b;", "2:21: error: '||' is not supported within"},
      {"proc P = Q + a; Q = P . b; init P;", "without an action in between"},
      {"proc P = P; init P;", "2:10: error: this call of 'P' can be reached from itself"},
      {"init a @ 3;", "2:8: error: '@': time is not supported"},
      {"init a . dist x: Bool [1/2] . b;", "2:10: error: 'dist': probabilities are not supported"},
      {"init a ||_ b;", "2:8: error: '||_': this process operator is not supported"},
      {"init a <> b;", "2:8: error: this '<>' follows no condition"},
      {"init (a + b) | c;", "2:6: error: '|' joins actions only"},
      {"proc Peer = a; init Pear;", "2:21: error: unknown action or process 'Pear'; did you mean 'Peer'?"},
      {"proc P = a; P = b; init P;", "2:13: error: the process 'P' is defined twice"},
      {"proc P = a . Q(); Q(x: Nat) = b; init P;",
       "2:14: error: this call gives the parameter 'x' of 'Q' no value"},
      {"init hide({z}, a);", "2:12: error: unknown action 'z'"},
      {"init hide({a | b}, a);", "2:12: error: 'hide' takes members like 'a'"},
      {"init comm({a -> b}, a);", "2:12: error: 'comm' takes members like 'a | b -> c'"},
      {"init rename({a -> b, a -> c}, a);", "2:22: error: 'a' stands left of more than one '->'"},
      {"init comm({a | b -> c, c | c -> a}, a);", "2:21: error: this result also stands left of another"},
      {"init rename({a -> n}, a);",
       "2:14: error: the actions of 'a -> n' are not declared with the same sorts"},
  };
  for (const auto& test : cases) {
    EXPECT_THAT(failure_of([&] { explored("act a, b, c; n: Nat;\n" + test.first); }), HasSubstr(test.second))
        << test.first;
  }
}

TEST(Specifications, PerformNoActionThatIsNotDeclared) {
  const std::string acts = "act a, b, c: Nat; a, d: Bool; b, d: Nat # Nat; a; d: Nat;\n";
  const std::pair<std::string, std::string> refused[] = {
      {"comm({a | a -> c}, a(false) | a(false))",
       "2:21: error: this makes the action 'c', which is not declared for arguments of sort Bool"},
      {"comm({a | a -> c}, a || a)", "2:21: error: this makes the action 'c', which is not declared without"},
      {"rename({b -> c}, b(1) . b(1, 2))",
       "2:19: error: this makes the action 'c', which is not declared for "
       "arguments of sort Nat # Nat"},
      {"rename({c -> b}, rename({a -> c}, a(true)))", "2:19: error: this makes the action 'b'"},
      {"hide({c}, rename({a -> c}, a(true))) || rename({a -> c}, a(true))", "2:59: error: this makes"},
  };
  for (const auto& test : refused)
    EXPECT_THAT(failure_of([&] { explored(acts + "init " + test.first + ";"); }), HasSubstr(test.second));
  const std::pair<std::string, std::string> accepted[] = {
      {"comm({a | a -> c}, a(1) | a(1) . a(true) | a(false))", "c(1) . a(true) | a(false)"},
      {"hide({c}, comm({a | a -> c}, a(true) | a(true)))", "tau"},
      {"block({c}, rename({a -> c}, b(1) . a(true)))", "b(1) . delta"},
      {"rename({c -> d}, rename({a -> c}, a(true)))", "d(true)"},
  };
  const auto specification = [&](const std::string& process) { return acts + "init " + process + ";"; };
  for (const auto& [written, meant] : accepted)
    EXPECT_TRUE(behave_alike(specification(written), specification(meant))) << written;
  EXPECT_THAT(failure_of([&] { game_of_process(specification(accepted[1].first), "<c(true)>true"); }),
              HasSubstr("has sort Bool"));
}

// The labels of a sender of each value in turn, against a receiver that reports what it takes.
std::set<std::string> received(const std::string& sort, const std::string& values,
                               const std::string& receiver) {
  const std::string text = fmt::format(R"(sort T = struct none | some(Nat) | pair(List(Nat), T);
      map even: Nat -> Bool; var n: Nat; eqn even(n) = if(n == 0, true, !even(Int2Nat(n - 1)));
      map size: List(Nat) -> Nat; var l: List(Nat); eqn size(l) = if(l == [], 0, 1 + size(tail(l)));
      act s, r, c: {0}; o: List(Real);
      proc S(q: List({0})) = (q != []) -> (s(head(q)) + tau) . S(tail(q));
           R = ({2}) . R;
      init hide({{c}}, allow({{c, o}}, comm({{s | r -> c}}, S([{1}]) || R)));)",
                                       sort, values, receiver);
  const std::string linear = linear_text_of(text);
  EXPECT_THAT(linear, Not(HasSubstr("sum"))) << receiver;
  EXPECT_TRUE(behave_alike(linear, text)) << linear;
  std::set<std::string> labels;
  for (const std::string& label : explored(text).lts.labels) {
    if (label != "tau") labels.insert(label.substr(3, label.size() - 5));
  }
  return labels;
}

TEST(Specifications, SolveForASumInsideAPattern) {
  struct Case {
    std::string sort;
    std::string values;
    std::string receiver;
    std::set<std::string> expected;
  };
  const std::string n = "sum n: Nat. ";
  const std::string nl = "sum n: Nat, l: List(Nat). ";
  const std::string lists = "[], [7000000000], [1, 7000000000, 3]";
  const Case cases[] = {
      {"Nat", "0, 1, 7000000000", n + "r(n + 1) . o([n])", {"0", "6999999999"}},
      {"Nat", "0, 1, 7000000000", n + "r(succ(2 + n)) . o([n])", {"6999999997"}},
      {"Nat", "0, 1, 7000000000", "sum p: Pos. r(pred(p)) . o([p])", {"1", "2", "7000000001"}},
      {"Nat", "0, 7000000000", n + "(n > 2) -> r(Int2Nat(n - 2)) . o([n])", {"7000000002"}},
      {"Nat", "0, 1, 4, 7000000001", n + "r(2 * n + 1) . o([n])", {"0", "3500000000"}},
      {"Int", "-9, -2, 7000000000", n + "r(n - 5) . o([n])", {"3", "7000000005"}},
      {"Int", "-7000000000, 5, 6", n + "r(5 - n) . o([n])", {"7000000005", "0"}},
      {"Int", "-7000000000, -3, 4", n + "r(-2 * n) . o([n])", {"3500000000"}},
      {"Int", "-7000000000, -3, 4", "sum i: Int. r(-(i * 2)) . o([i])", {"3500000000", "-2"}},
      {"Real", "1/2, 7000000000", n + "r(Nat2Real(n + 1)) . o([n])", {"6999999999"}},
      {"Real", "1/2, 6", "sum x: Real. r(3 * x) . o([x])", {"1 / 6", "2"}},
      {"List(Nat)", lists, nl + "r(n |> l) . o([n, #l])", {"7000000000, 0", "1, 2"}},
      {"List(Nat)", lists, nl + "r(l <| n) . o([n, #l])", {"7000000000, 0", "3, 2"}},
      {"List(Nat)", lists, nl + "r(1 |> n + 1 |> l) . o([n, #l])", {"6999999999, 1"}},
      {"List(Nat)", lists, nl + "r([1] ++ l ++ [n, 3]) . o([n, #l])", {"7000000000, 0"}},
      {"List(Nat)", lists, "sum m, n: Nat. r([m, n, m + 2]) . o([m, n])", {"1, 7000000000"}},
      {"List(Nat)", lists, n + "r([n, n, 3]) . o([n])", {}},
      {"T",
       "none, some(0), pair([4], none), pair([], some(1)), pair([0, 5], some(7000000000))",
       "sum m, n: Nat, l: List(Nat). r(pair(m |> l, some(n + 1))) . o([m, n, #l])",
       {"0, 6999999999, 1"}},
      // These conditions would never end on a term without a value.
      {"Nat", "0, 1, 2, 3", n + "even(n) -> r(n + 1) . o([n])", {"0", "2"}},
      {"List(Nat)", lists, nl + "(size(l) == 2) -> r(n |> l) . o([n])", {"1"}},
      {"T", "none, some(1), some(2)", n + "even(n) -> r(some(n)) . o([n])", {"2"}},
  };
  for (const auto& [sort, values, receiver, expected] : cases)
    EXPECT_EQ(received(sort, values, receiver), expected) << receiver;
}

TEST(Specifications, SolveForSumsOnBothSidesOfACommunication) {
  const auto labels_of = [](const std::string& processes) {
    return explored("act s, r, c: List(Nat); init allow({c}, comm({s | r -> c}, " + processes + "));")
        .lts.labels;
  };
  EXPECT_THAT(labels_of("(sum i: Nat. (i < 2) -> s([i + 7000000000])) || sum n: Nat. r([n + 1])"),
              ElementsAre("c([7000000000])", "c([7000000001])", "Terminate"));
  EXPECT_THAT(labels_of("(sum m: Nat. s([7000000000, m])) || sum n: Nat. r(n |> [8000000000])"),
              ElementsAre("c([7000000000, 8000000000])", "Terminate"));
}

TEST(Specifications, SolveForAQuantifierInsideAnAction) {
  EXPECT_TRUE(holds(game_of_process(
      "act a: List(Nat); proc P(q: List(Nat)) = a(q) . P(if(q == [], q, tail(q))); init P([7000000000, 0]);",
      R"((exists n: Nat, l: List(Nat). <a(n + 1 |> l)>val(n == 6999999999))
         && forall n: Nat, l: List(Nat). [true+ . a(n + 1 |> l)]false)")));
}

// Each of forty processes passes on a term that uses its own parameter `t` more than once.
std::string chain_of(const std::string& sort, const std::string& first, const std::string& next,
                     const std::string& last) {
  const std::string others = "u, v, w, x, y, z";
  return "sort T = struct leaf(Nat) | node(left: T, right: T); map part1: Nat; halve: Nat -> Nat;"
         "var n: Nat; eqn halve(n) = if(n == 2, 1, 1 + halve(Int2Nat(n - 2))); act a: Nat; b;"
         "proc P(k, " +
         others + ": Nat) = b . P() + Q0(k, " + others + ", " + first + ");" +
         repeated(
             41, "",
             [&](const std::string& index) {
               const std::string call = "Q" + std::to_string(std::stoi(index) + 1) + "(t = " + next + ")";
               return "Q" + index + "(k, " + others + ": Nat, t: " + sort +
                      ") = " + (index == "40" ? last + " . P((k + 1) mod 3, v, w, x, y, z, u)" : call) + ";";
             }) +
         "init P(0, 1, 0, 0, 0, 0, 0);";
}

TEST(Specifications, ArePrintedWithEachRepeatedPartOnce) {
  const std::string texts[] = {
      chain_of("Nat", "k", "t + t", "a(t mod 5)"),
      chain_of("Nat", "k + u + 2 * v + w * x + y * z", "t + t + 1", "b . a(t mod 7)"),
      chain_of("Bool", "k > 0", "t && (t && k < 2)", "t -> b"),
      // `halve` never ends on 0.
      chain_of("Nat", "halve(2 * k)", "t + t", "a(if(k == 0, 9, t mod 5))"),
      chain_of("List(Nat)", "[k + 1]", "if(k == 1, t <| 1, 2 |> t)", "a(head(t) + #t)"),
      chain_of("T", "leaf(k)", "if(k == 1, node(t, leaf(1)), t)", "a(if(t == leaf(2), 1, 0))"),
  };
  for (const std::string& text : texts) {
    const std::string linear = linear_text_of(text);
    EXPECT_LT(linear.size(), 20'000U);
    EXPECT_TRUE(behave_alike(linear, text)) << linear;
  }
  // 2^40 mod 5 is 1.
  for (const std::string argument : {"2", "3"}) {
    const std::string pbes = pbes_text_of(texts[0], "<true* . a(" + argument + ")>true");
    EXPECT_LT(pbes.size(), 20'000U);
    EXPECT_EQ(holds(game_of_pbes(pbes)), argument == "2") << pbes;
  }
}

TEST(Specifications, SolveForASumInABarrier) {
  const std::string text =
      R"(map even: Nat -> Bool; var n: Nat; eqn even(n) = if(n == 0, true, !even(Int2Nat(n - 1)));
      act s, r, c: Nat;
      proc S(k: Nat) = (k < 4) -> (s(k) + tau) . S(k + 1);
           R = )" +
      repeated(6, " . ", [](const std::string&) { return "(sum n: Nat. even(n) -> r(n + 1))"; }) + R"( . R;
      init allow({c}, comm({s | r | r | r | r -> c}, S(0) || R || R || R || R));)";
  EXPECT_THAT(linear_text_of(text), Not(HasSubstr("sum")));
  EXPECT_THAT(explored(text).lts.labels, testing::UnorderedElementsAre("tau", "c(1)", "c(3)"));
}

}  // namespace
}  // namespace munu::test
