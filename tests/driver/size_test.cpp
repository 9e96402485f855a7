// Inputs that are a million long or 10,000 deep. Anything quadratic in them would not finish.
#include <fmt/format.h>
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <tuple>

#include "tests/support/process.hpp"

namespace munu::test {
namespace {

#ifdef MUNU_SANITIZED
constexpr const char* kLength = "20000";
#else
constexpr const char* kLength = "1000000";
#endif

// `program` is awk, with n the length and d the depth; it writes the file f.
void expect_large_answer(const std::string& program, const std::string& command, const std::string& answer) {
  const Scratch scratch;
  scratch.write("loop.aut", "des (0,1,1)\n(0,a,0)\n");
  scratch.write("loop.txt", "act a; proc P = a . P; init P;\n");
  const Outcome outcome = scratch.run(std::string("ulimit -s 8192; n=") + kLength +
                                      "; awk -v n=$n -v d=10000 " + shell_quoted("BEGIN {" + program + "}") +
                                      " > f\nmunu " + command + " > out; tail -n 1 out | sed s/$n/N/g");
  EXPECT_EQ(outcome.out, answer + "\n") << command << '\n' << outcome.err;
}

TEST(Size, ARingOfStates) {
  const std::string ring = R"awk(print "des (0," n "," n ")";
  for (i = 0; i < n; i++) print "(" i "," (i ? "a" : "b") "," (i + 1) % n ")")awk";
  expect_large_answer(ring, "check f -e 'nu X. mu Y. <b>X || <a>Y' --verify", "true");
  expect_large_answer(ring, "check f -e '[true*]<true*.b>true' --verify", "true");
}

TEST(Size, AVerdictOnMorePositionsThanCanBeListed) {
  const Scratch scratch;
  std::string parameters = "b0: Bool";
  std::string summands = "flip(0) . P(b0 = !b0)";
  std::string initial = "false";
  for (int bit = 1; bit < 40; ++bit) {
    parameters += fmt::format(", b{}: Bool", bit);
    summands += fmt::format(" + b{1} -> flip({0}) . P(b{0} = !b{0})", bit, bit - 1);
    initial += ", false";
  }
  scratch.write("bits.txt",
                fmt::format("act flip: Nat; proc P({}) = {}; init P({});", parameters, summands, initial));
  for (const auto& [formula, answer, check] :
       {std::tuple("[true*]<true*.flip(39)>true", "true\n", "diagrams"),
        std::tuple("<true*>[true]false", "false\n", "diagrams"),
        std::tuple("[true*.flip(3)]false", "false\n", "listing")}) {
    const Outcome outcome = scratch.run("munu check bits.txt --verify --stats -e " + shell_quoted(formula));
    EXPECT_EQ(outcome.out, answer) << formula;
    EXPECT_THAT(outcome.err, ::testing::HasSubstr(std::string("verified_by: ") + check)) << formula;
  }
}

TEST(Size, ARingOfVertices) {
  expect_large_answer(R"(for (i = 0; i < n; i++) print i, i, i % 2, (i + 1) % n ";")", "solve f --verify",
                      "even wins 0 of N vertices, odd wins N; odd wins from vertex 0");
}

TEST(Size, AVertexWithManySuccessors) {
  expect_large_answer(
      R"(printf "0 1 1 1"; for (i = 2; i < n; i++) printf ",%d", i; print ";"; for (i = 1; i < n; i++) print i, 2, 0, "0;")",
      "solve f --verify", "even wins N of N vertices, odd wins 0; even wins from vertex 0");
}

TEST(Size, EvidenceFromAStateWithManySuccessors) {
  expect_large_answer(R"awk(print "des (0," n "," n ")"; for (i = 0; i < n; i++) print "(0,a," i ")")awk",
                      "check f -e 'nu X. [a]X' --evidence e.aut -o answer && head -n 1 e.aut", "des (0,N,N)");
}

TEST(Size, AChainOfEquations) {
  const std::string chain =
      R"(print "x0 =max x0"; for (i = 1; i <= n; i++) print "x" i, (i % 2 ? "=min" : "=max"), "x" i - 1)";
  expect_large_answer(chain, "solve f", "xN = true");
  expect_large_answer(chain, "solve f --query \"true <= x$n\"", "true");
  expect_large_answer(
      R"(print "pbes"; for (i = 0; i < n; i++) print (i % 2 ? "mu" : "nu"), "X" i, "= X" i + 1 ";"; print "nu X" n " = true; init X0;")",
      "solve f", "true");
}

TEST(Size, AnEquationWithManyOperands) {
  expect_large_answer(R"(printf "x =min x"; for (i = 0; i < n; i++) printf " or x"; print " or true")",
                      "solve f", "x = true");
  expect_large_answer(R"(printf "pbes nu X = X"; for (i = 0; i < n; i++) printf " && X"; print "; init X;")",
                      "solve f", "true");
}

TEST(Size, DeepBrackets) {
  const std::string nest =
      R"awk(for (i = 0; i < d; i++) printf (i % 2 ? "(X && " : "(X || "); printf "X"; for (i = 0; i < d; i++) printf ")";)awk";
  expect_large_answer("printf \"X =max \";" + nest, "solve f", "X = true");
  expect_large_answer("printf \"pbes mu X = \";" + nest + "print \"; init X;\"", "solve f", "false");
}

TEST(Size, DeepModalities) {
  const std::string nest = R"(for (i = 0; i < d; i++) printf (i % 2 ? "[a]" : "<a>"); print "<a>true")";
  expect_large_answer(nest, "check loop.aut f", "true");
  expect_large_answer(nest, "check loop.txt f", "true");
}

}  // namespace
}  // namespace munu::test
