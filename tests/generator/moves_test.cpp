// Each construct of `move` clauses and of systems, through one compiled language.
#include <gmock/gmock.h>

#include "runtime/equations/facts/reader.hpp"
#include "tests/support/languages/solving.hpp"

namespace munu::test {
namespace {

using ::testing::HasSubstr;

const glue::Language& showcase() {
  static const glue::Language& language = compiled_language(R"(
    language showcase
    constant N = 2 * 5
    sort Node
    sort Colour = red, green, blue
    sort Small = 0..N / 2
    relation edge(Node, Node, Int)
    relation paint(Node, Colour)
    lattice map(Node -> chain(N))

    operator best(x, y)  syntax x "|" y left 1  move e: [e, x] or [e, y]
    operator forward(x)  move (n, k): exists m, w where edge(n, m, w): [(m, k + w), x]
    operator backward(x) move (n, k): exists m where edge(m, n, _): [(m, k), x]
    operator costing(w: Int, x) move (n, k): exists m where edge(n, m, w): [(m, k), x]
    operator two_steps(x) move (n, k): exists l, m where edge(l, m, _) and edge(n, l, _): [(m, k), x]
    operator loops       move (n, _): exists m where edge(m, m, _) and m == n: true
    operator doubling    move (n, _): exists w where edge(n, _, w) and edge(_, n, 2 * w): true
    operator painted(c: Colour) move (n, _): paint(n, c)
    operator warm        move (n, _): exists c where paint(n, c) and c < blue and not c == green: true
    operator everywhere(x) move (_, k): forall m: Node: [(m, k), x]
    operator successor(x) move (n, k): [(n + 1, k), x]
    operator from_home(x)
      move ("home", k): k <= 3
      move (_, k): [("home", k), x]
    operator only_home(x) move ("home", k): [("home", k), x]
    operator share(d: Int, x) move (n, k): [(n, k / d), x]
    operator add(n: Int, x) means x + n
    operator part(s: Small, c: Colour, x) means if c == red then x * s / 5 else x * x / N
  )");
  return language;
}

constexpr const char* kShowcaseFacts =
    "edge(1, 2, 3); edge(2, 3, 6); edge(3, 3, -1); edge(1, 3, 9223372036854775807)\npaint(1, red); paint(2, "
    "green); paint(3, blue)\n";

std::string showcase_value(const std::string& expression) {
  std::string value;
  // Some keys lie outside the sort on purpose.
  warnings_during([&] { value = values_of(showcase(), kShowcaseFacts + ("x =min " + expression))[0]; });
  return value;
}

TEST(Moves, LookUpsFollowAnyColumn) {
  EXPECT_EQ(showcase_value("forward({2: 10, 3: 7})"), "{1: 7, 2: 1, 3: 8}");
  EXPECT_EQ(showcase_value("backward({1: 4, 2: 6})"), "{2: 4, 3: 6}");
  EXPECT_EQ(showcase_value("costing(6, top) | costing(-1, 2) | costing(77, top)"), "{2: 10, 3: 2}");
  EXPECT_EQ(showcase_value("two_steps({2: 9, 3: 5})"), "{1: 5, 2: 5, 3: 5}");
  EXPECT_EQ(showcase_value("loops"), "{3: 10}");
  EXPECT_EQ(values_of(showcase(), "edge(a, b, 2); edge(c, a, 4); edge(b, c, 5)\nx =min doubling")[0],
            "{a: 10}");
}

TEST(Moves, TestsAndRangesWorkOnData) {
  EXPECT_EQ(showcase_value("painted(green) | warm()"), "{1: 10, 2: 10}");
  EXPECT_EQ(showcase_value("everywhere({1: 4, 2: 6, 3: 5})"), "{1: 4, 2: 4, 3: 4}");
  EXPECT_EQ(showcase_value("successor({1: 9, 2: 6, 3: 5})"), "{1: 6, 2: 5}");
  EXPECT_EQ(showcase_value("from_home({home: 8})"), "{1: 8, 2: 8, 3: 8, home: 3}");
  EXPECT_EQ(showcase_value("from_home(top)"), "{}");
  EXPECT_EQ(showcase_value("share(3, {1: 2})"), "{1: 8, 2: 2, 3: 2}");
}

TEST(Moves, MeaningsTakeData) {
  EXPECT_EQ(showcase_value("add(-3, {1: 2, 2: 9}) | add(1, bottom)"), "{1: 1, 2: 6, 3: 1}");
  EXPECT_EQ(showcase_value("part(3, red, {1: 9, 2: 1})"), "{1: 5}");
  EXPECT_EQ(showcase_value("part(0, blue, {1: 9, 2: 4})"), "{1: 8, 2: 1}");
}

TEST(Moves, FaultsThatDependOnTheInputNameTheOperator) {
  EXPECT_THAT(complaint_of([] { showcase_value("only_home(top)"); }),
              HasSubstr("the move of 'only_home' has no clause that matches"));
  EXPECT_THAT(complaint_of([] { showcase_value("share(0, top)"); }), HasSubstr("divides by zero"));
  EXPECT_THAT(complaint_of([] { showcase_value("successor({home: 1})"); }),
              HasSubstr("needs a number, but meets 'home' of Node"));
}

TEST(Moves, ASortOrdersItsMembersAsDeclaredOrAsFirstMentioned) {
  EXPECT_EQ(values_of(showcase(), "x =min {b: 1, \"c d\": 2}\npaint(a, red); y =max y")[1],
            "{b: 10, \"c d\": 10, a: 10}");
  EXPECT_EQ(values_of(showcase(), "x =min forward({b: 5})\nedge(a, b, 1)\nsort Node = c, a, b")[0], "{a: 4}");
  EXPECT_EQ(values_of(showcase(), "x =max x")[0], "{}");
}

TEST(Moves, BadValuesAndFactsAreLocated) {
  const std::vector<std::pair<std::string, std::string>> cases = {
      {"x =min {a: 11}", "1:12: error: '11' is not on the chain 0..10"},
      {"x =min {a}", "1:9: error: a map lists entries"},
      {"x =min {a: 1, a: 2}", "1:15: error: this key has another value"},
      {"x =min {(a, b): 1}", "1:9: error: a key of this lattice has 1"},
      {"paint(a, gren); x =min x", "1:10: error: 'gren' is not a member of Colour; did you mean 'green'?"},
      {"x =min painted(pink)", "1:16: error: 'pink' is not a member of Colour"},
      {"x =min add(one, x)", "1:12: error: 'one' is not a 64-bit integer"},
      {"edge(a, b); x =min x", "1:1: error: 'edge' has 3 columns, not 2"},
      {"edges(a, b, 1)", "did you mean 'edge'?"},
      {"edge(a, b, 1)\nsort Node = a", "1:9: error: 'b' is not a member of Node"},
      {"sort Colour = a", "1:6: error: the sort Colour has its members already"},
      {"sort Node = 0..9999999999", "limit: test.eq:1:13"},
      {"x =min forward(x, x)", "1:8: error: 'forward' has 1 argument, not 2"},
      {"x =min forwards(x)", "did you mean 'forward'?"},
      {"loops =min top", "1:1: error: 'loops' is an operator"},
  };
  for (const auto& bad : cases)
    EXPECT_THAT(complaint_of([&] { values_of(showcase(), bad.first); }), HasSubstr(bad.second));
}

std::string value_with_rows(const std::string& rows, std::optional<bool> has_header = {}) {
  System system = parse_system(showcase(), Source::from_text("test.eq", "x =min forward(top)"));
  add_facts(system, 0, Source::from_text("test.csv", rows), has_header);
  link_system(system);
  return values_of(system)[0];
}

TEST(Moves, FactsComeInEverySpreadsheetForm) {
  for (const char* rows :
       {"a,b,3", "from,to,cost\r\na,b,3\r\n", "\n a ; b ; +3 \n\n;;\n", "Node\tNode\tInt\na\tb\t3\t\n",
        "\"a\",\"b\",\"3\",,\n", "\xef\xbb\xbfsep=|\na|b|3"}) {
    EXPECT_EQ(value_with_rows(rows), "{a: 7}") << rows;
  }
  EXPECT_EQ(value_with_rows("\"a, \"\"1\"\"; x\";b;3"), R"({"a, \"1\"; x": 7})");
  EXPECT_EQ(value_with_rows("a,b,3\nc,d,4", true), "{c: 6}");
  EXPECT_THAT(complaint_of([] { value_with_rows("from,to,cost", false); }),
              HasSubstr("test.csv:1:9: error: 'cost' is not a 64-bit integer"));
  EXPECT_THAT(complaint_of([] { value_with_rows("a,b,3\nc,d"); }),
              HasSubstr("test.csv:2:3: error: this row has 2 fields"));
  EXPECT_THAT(complaint_of([] { value_with_rows("a,b,3\n\"c,d,4"); }),
              HasSubstr("test.csv:2:1: error: this quotation is never closed"));
}

}  // namespace
}  // namespace munu::test
