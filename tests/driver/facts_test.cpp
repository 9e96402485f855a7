// Tables as people save them give the clean table's facts, or a message that names the guess or the fault.
#include <gmock/gmock.h>

#include <random>

#include "tests/support/process.hpp"

namespace munu::test {
namespace {

using ::testing::HasSubstr;

class Facts : public ::testing::Test {
 protected:
  void SetUp() override {
    scratch.write("l.ops",
                  "sort Node\nrelation edge(Node, Node)\nrelation road(Node, Node, Int)\nrelation one(Node)\n"
                  "lattice Nodes = powerset(Node)\nlattice Left = map(Node -> chain(999999))\n"
                  "operator next(x: Nodes): Nodes means at n: exists m where edge(m, n): x(m)\n"
                  "operator listed(): Nodes means at n: one(n)\n"
                  "operator drive(x: Left): Left means at t: join u, km where road(u, t, km): x(u) - km\n");
    scratch.write("edge.eq", "r: Nodes =min join({a}, next(r))\n");
    scratch.write("one.eq", "r: Nodes =min listed()\n");
    scratch.write("road.eq", "r: Left =min join({a: 999999}, drive(r))\n");
  }

  // The file's name starts with that of its relation.
  Outcome read(const std::string& file, const std::string& table, const std::string& options = "") const {
    const std::string relation = file.substr(0, file.find('.'));
    scratch.write(file, table);
    return scratch.run("munu solve " + relation + ".eq --ops l.ops --facts " + relation + "=" + file + " " +
                       options);
  }

  Scratch scratch;
  const std::string abc = "r = {a, b, c}\n";
  const std::string roads = "r = {a: 999999, b: 999959, c: 899959}\n";
};

TEST_F(Facts, OrdinaryExportsAreReadWithoutAWord) {
  for (const char* table : {
           ",from,to,km\n0,a,b,40.0\n1,b,c,100000.0\n",
           "Unnamed: 0,from,to,km\n7,a,b,40\n3,b,c,100000\n",
           "\"\",\"from\",\"to\",\"km\"\n\"1\",\"a\",\"b\",40\n\"2\",\"b\",\"c\",1e+05\n",
           "\"\";\"von\";\"nach\";\"km\"\n\"1\";\"a\";\"b\";40,0\n\"2\";\"b\";\"c\";100\u202f000\n",
           "from\tto\tkm\n1\ta\tb\t40\n2\tb\tc\t100000\n",
           "Roads, as of May\n# \"so\" far, \"good\n\nfrom,to,km\na,b,40\n# halfway\nb,c,100000\n",
           ",,,\n,Roads,,\n,from,to,km\n,a,b,40\n,b,c,100000\n",
           "from,,km\n\"a\u00a0\",b\u200b,40\n\u00a0b,c,100000\n",
       }) {
    const Outcome outcome = read("road.csv", table);
    EXPECT_EQ(outcome.out + outcome.err, roads) << table;
  }
}

TEST_F(Facts, AGuessIsNamedWithItsOption) {
  const struct {
    const char* table;
    const char* guess;
    const char* option;
  } cases[] = {
      {"from,to\na,b\nb,c\n", "taken for a header", "--facts-header"},
      {"Source_ID;TargetNode\na;b\nb;c\n", "taken for a header", "--facts-header"},
      {"0,1\na,b\nb,c\n", "taken for a header", "--facts-header"},
      {"Quelle,Ziel\na,b\nb,c\n", "may be a header", "--facts-header"},
      {"a b\nb  c\n", "blanks are taken for the separator", "--facts-separator space"},
      {"a,b\nb,c\n\xe8,a\n", "Windows-1252", "--facts-encoding windows-1250"},
  };
  for (const auto& [table, guess, option] : cases) {
    const Outcome guessed = read("edge.csv", table);
    EXPECT_EQ(guessed.out, abc) << table;
    EXPECT_THAT(guessed.err, HasSubstr(guess));
    EXPECT_THAT(guessed.err, HasSubstr(std::string(option).substr(0, std::string(option).find(' '))));
    const Outcome told = read("edge.csv", table, option);
    EXPECT_EQ(told.out + told.err, abc) << table;
  }
}

TEST_F(Facts, AnOptionOverridesTheGuess) {
  EXPECT_THAT(read("edge.csv", "a;b,c\n").err, HasSubstr("semicolons would do as well"));
  EXPECT_EQ(read("edge.csv", "a;b,c\n", "--facts-separator ';'").out, "r = {a, \"b,c\"}\n");
  EXPECT_EQ(read("edge.csv", "a,\xe8\n", "--facts-encoding cp1250").out, "r = {a, č}\n");
  EXPECT_THAT(read("edge.csv", "a,č\n", "--facts-encoding cp1250").err, HasSubstr("looks like UTF-8"));
  EXPECT_THAT(read("edge.csv", "a,b\n", "--facts-encoding klingon").err, HasSubstr("not an encoding"));
}

TEST_F(Facts, AFirstRowThatIsNoHeaderIsKeptOrRefused) {
  for (const char* first : {"a,b,", "a,b,NA", "a,b,null", "a,b,3.5", "a,b,#DIV/0!", "a,,", "a,b", "a"}) {
    const Outcome outcome = read("road.csv", std::string(first) + "\na,c,38\n");
    EXPECT_EQ(outcome.status, 2) << first;
    EXPECT_THAT(outcome.err, ::testing::ContainsRegex("road.csv:1:[0-9]+: error"));
  }
  EXPECT_THAT(read("road.csv", "a,b,far\na,c,38\n").err, HasSubstr("taken for a header"));
  EXPECT_EQ(read("edge.csv", "start,end\na,start\nend,a\n").out, "r = {a, start, end}\n");
  EXPECT_EQ(read("one.csv", "start\n").out, "r = {start}\n");
  EXPECT_EQ(read("one.csv", "node1\nnode2\n").out, "r = {node1, node2}\n");
}

TEST_F(Facts, ANumberThatCouldBeAnotherIsRefused) {
  for (const char* number : {"1.000", "1,000", "40.5", "1.23457E+11", "9007199254740993.0", "1e-3"})
    EXPECT_EQ(read("road.csv", std::string("a;b;1\nb;c;") + number).status, 2) << number;
}

TEST_F(Facts, WhatMayBeASlipDrawsAWarning) {
  for (const auto& [table, warning] : {std::pair("a,b\nB,c\n", "'b' and 'B' look alike"),
                                       {"a,Straße\nSTRASSE,c\n", "look alike"},
                                       {"a,1\n1.0,c\n", "look alike"},
                                       {"a,b\nb.,c\n", "look alike"},
                                       {"a,b\nb,NA\n", "missing value"},
                                       {"a,b\n#b,c\n", "taken for a fact"},
                                       {"a,b\n# b,c\n", "taken for a comment"},
                                       {"a\t\"b\nb\tc\"\n", "span several lines"}}) {
    EXPECT_THAT(read("edge.csv", table).err, HasSubstr(warning)) << table;
  }
  EXPECT_THAT(scratch.run("munu solve edge.eq --ops l.ops").err,
              "munu: warning: the relation edge has no facts; --facts edge=FILE gives it some\n");
  std::string large = "a,b\n";
  for (int row = 0; row < 30'000; ++row) large += "b,n" + std::to_string(row) + "\n";
  EXPECT_THAT(read("edge.csv", large + "A,b\n").err, HasSubstr("'a' and 'A' look alike"));
}

TEST_F(Facts, ANameHasOneFormInEveryInput) {
  scratch.write("edge.eq", "r: Nodes =min join({\"Sa\u0303o\u00a0Paulo\"}, next(r))\n");
  EXPECT_EQ(read("edge.csv", "São Paulo,Zu\u0308rich\nZürich,b\n").out, "r = {\"São Paulo\", Zürich, b}\n");
  EXPECT_EQ(read("edge.csv", "São Paulo,Zürich\n", "--query '{Zu\u0308rich} <= r'").out, "true\n");
}

TEST_F(Facts, AFactsFileHasAHeaderOnlyIfTold) {
  EXPECT_EQ(read("one.facts", "Node\nb\n").out, "r = {Node, b}\n");
  EXPECT_EQ(read("one.facts", "Node\nb\n", "--facts-header").out, "r = {b}\n");
  const Outcome refused = read("road.facts", "from\tto\tkm\na\tb\t40\n");
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("--facts-header says so"));
}

TEST_F(Facts, FieldsOfAFactsFileAreTidiedUnlessTheyWouldMerge) {
  for (const auto& [table, names] : {std::pair("a \n\"b\"\n \n\u00a0c\n", "a, b, c"),
                                     {"a\na \n b\n \n", R"(a, "a ", b, " ")"},
                                     {"a \n a\n", R"("a ", " a")"},
                                     {"\"a\"\na\n", R"("\"a\"", a)"},
                                     {"\"a \"\na \na\n", R"("\"a \"", "a ", a)"},
                                     {"a b\na\u00a0b\n", "\"a b\", \"a\u00a0b\""}}) {
    const Outcome outcome = read("one.facts", table);
    EXPECT_EQ(outcome.out, std::string("r = {") + names + "}\n") << table;
    EXPECT_THAT(outcome.err, ::testing::ContainsRegex("look alike|taken for an empty line")) << table;
  }
}

TEST_F(Facts, FieldsStayApartAcrossFilesAndColumns) {
  EXPECT_EQ(read("edge.facts", "a\tb \nb\tc\n").out, "r = {a, \"b \"}\n");
  scratch.write("more.facts", "b\tc\n");
  EXPECT_EQ(read("edge.facts", "a\t\"b\"\n", "--facts edge=more.facts").out, "r = {a, \"\\\"b\\\"\"}\n");
  EXPECT_EQ(read("road.facts", "\"a\"\tb\t 40\nb\tc \t100000 \n").out, roads);
  scratch.write("edge.eq", "r: Nodes =min join({\" a\"}, next(r))\n");
  EXPECT_EQ(read("edge.facts", " a\tb\n").out, "r = {\" a\", b}\n");
}

TEST_F(Facts, NumbersComeInOtherBases) {
  for (const char* table : {"a\tb\t0x28\nb\tc\t0X186a0\n", "a\tb\t0b101000\nb\tc\t0o303240\n"})
    EXPECT_EQ(read("road.facts", table).out, roads) << table;
  for (const char* number : {"0x", "0b12", "0x-1", "0x8000000000000000"})
    EXPECT_EQ(read("road.facts", std::string("a\tb\t") + number).status, 2) << number;
  EXPECT_EQ(read("one.facts", "0x10\n16\n").out, "r = {0x10, 16}\n");
}

TEST_F(Facts, NoNameBecomesAFormulaAndNoTokenLosesItsQuotes) {
  const std::string table = "Node\n'+'\n'-='\n'=x\n'-x''\n\"x;=1+1\"\n\"y,\t@z\"\nu;v\n";
  EXPECT_EQ(read("one.csv", table).out,
            "r = {\"'+'\", \"'-='\", \"=x\", \"-x'\", \"x;=1+1\", \"y,\t@z\", \"u;v\"}\n");
  EXPECT_EQ(read("one.csv", table, "--format csv").out, table);
  EXPECT_EQ(read("one.csv", table, "--format tsv").out, table);
}

TEST_F(Facts, WhatIsPrintedAsANameReadsBack) {
  const std::vector<std::string> pieces = {"a", "n", "7",  "0",  "-",    "+",   "=",    "'",    "\"",    "\\",
                                           ",", ";", "\t", "\n", " ",    "#",   "NA",   "..",   "(",     ")",
                                           "{", ":", "é",  "😀",  "\x1b", "top", "join", "Node", "\\u{a}"};
  std::mt19937 random(1);
  std::string table = "Node\n";
  for (std::size_t row = 0; row < 600; ++row) {
    std::string name = pieces[row % pieces.size()];
    for (std::size_t more = row < pieces.size() ? 0 : random() % 4; more > 0; --more)
      name += pieces[random() % pieces.size()];
    table += '"';
    for (const char letter : name) table.append(letter == '"' ? 2 : 1, letter);
    table += "\"\n";
  }
  const std::string printed = read("one.csv", table).out;
  ASSERT_THAT(printed, ::testing::StartsWith("r = {a, n, 7"));
  for (const std::string format : {"csv", "tsv"})
    EXPECT_EQ(read("one.txt", read("one.csv", table, "--format " + format).out).out, printed) << format;
  scratch.write("pasted.eq", "r: Nodes =min join(listed(), " + printed.substr(4) + ")\n");
  EXPECT_EQ(scratch.run("munu solve pasted.eq --ops l.ops --facts one=one.csv").out, printed);
}

}  // namespace
}  // namespace munu::test
