// Every kind of input, in every form that a file can be saved in, gives the clean file's answer.
#include <gtest/gtest.h>

#include "tests/support/process.hpp"

namespace munu::test {
namespace {

struct Use {
  const char* file;
  const char* command;  // $F stands for the file
  const char* answer;
};

void write_clean_inputs(const Scratch& scratch) {
  scratch.write("l.ops",
                "# Zürich\nlanguage l\nsort N\nrelation e(N, N)\nlattice powerset(N)\n"
                "operator back(x)\n  move n: exists m where e(n, m): [m, x]\n");
  scratch.write("l.eq", "sort N = a, \"Zürich\"\nx =max \\\n  back(x)\n");
  scratch.write("e.csv", "N,N\na,a\nZürich,a\n");
  scratch.write("s.eq", "# Zürich\nx =min x or y\ny =max x and y\n");
  scratch.write("arity", "and 2\nor 2\n");
  scratch.write("basis", "Zürich\nb\n");
  scratch.write("g.pg", "parity 1;\n0 1 1 0,1 \"Zürich\";\n1 2 0 0,1;\n");
  scratch.write("g.sol", "paritysol 1;\n0 1 0;\n1 0 1;\n");
  scratch.write("m.aut", "des (0,2,2)\n(0,\"Zürich\",1)\n(1,\"a\",0)\n");
  scratch.write("m.fsm", "---\n---\n1 2 \"Zürich\"\n2 1 \"a\"\n");
  scratch.write("f.mcf", "% Zürich\n<\"Zürich\">\n<a>true\n");
  scratch.write("p.txt", "% Zürich\nact a;\nproc P = a . P;\ninit P;\n");
  scratch.write("p.pbes", "% Zürich\npbes nu X = X;\ninit X;\n");
}

constexpr Use kUses[] = {
    {"l.ops", "solve l.eq --ops $F --facts e=e.csv", "x = {a, Zürich}\n"},
    {"l.eq", "solve $F --ops l.ops --facts e=e.csv", "x = {a, Zürich}\n"},
    {"e.csv", "solve l.eq --ops l.ops --facts e=$F", "x = {a, Zürich}\n"},
    {"s.eq", "solve $F", "x = true\ny = true\n"},
    {"basis", "solve s.eq --ops arity --basis $F", "x = {Zürich, b}\ny = {Zürich, b}\n"},
    {"g.pg", "solve $F", "even wins 1 of 2 vertices, odd wins 1; odd wins from vertex 0\n"},
    {"g.sol", "verify g.pg $F", "valid\n"},
    {"m.aut", "check $F f.mcf", "true\n"},
    {"m.fsm", "check $F f.mcf", "true\n"},
    {"f.mcf", "check m.aut $F", "true\n"},
    {"p.txt", "check $F -e '<a><a>true'", "true\n"},
    {"p.pbes", "solve $F", "true\n"},
};

constexpr const char* kResavers[] = {
    "cat",
    R"({ printf '\xef\xbb\xbf'; sed 's/$/\r/'; })",
    R"(tr '\n' '\r')",
    "iconv -f UTF-8 -t UTF-16",
    "iconv -f UTF-8 -t UTF-16BE",
    "iconv -f UTF-8 -t LATIN1",
    "head -c -1",
    R"({ echo; sed '/\\$/!s/$/ \t\n/'; })",
    "gzip",
    "bzip2",
    "xz",
    "iconv -f UTF-8 -t UTF-16 | zstd",
};

class SavedForms : public ::testing::TestWithParam<Use> {};

TEST_P(SavedForms, GiveTheCleanAnswer) {
  const Scratch scratch;
  write_clean_inputs(scratch);
  const auto& [file, command, answer] = GetParam();
  const auto expect_answer = [&, answer = answer](const std::string& line) {
    const Outcome outcome = scratch.run(line);
    EXPECT_EQ(outcome.out, answer) << line << '\n' << outcome.err;
  };
  for (const char* resaver : kResavers) {
    expect_answer(std::string("F=saved; cat ") + file + " | " + resaver + " > $F; munu " + command);
  }
  expect_answer(std::string("F=-; cat ") + file + " | munu " + command);
  expect_answer(std::string("F=/dev/fd/7; munu ") + command + " 7< <(gzip < " + file + ")");
}

TEST(SavedFacts, WarnOfWhatAFailedExportLeaves) {
  const Scratch scratch;
  write_clean_inputs(scratch);
  const std::string solve = " | munu solve s.eq --ops mucalculus --facts step=- 2>&1 | grep -m 1 warning";
  EXPECT_EQ(scratch.run("true" + solve).out, "munu: warning: <stdin> holds no facts\n");
  EXPECT_TRUE(scratch.run("echo a,,b" + solve).out.starts_with("<stdin>:1:3: warning: an empty field"));
  EXPECT_EQ(scratch.run(R"(echo 'a,"",b')" + solve).out, "");
}

INSTANTIATE_TEST_SUITE_P(Inputs, SavedForms, ::testing::ValuesIn(kUses));

}  // namespace
}  // namespace munu::test
