// A run that cannot finish ends with its own status and leaves no half-written file.
#include <gmock/gmock.h>

#include "runtime/engines/engine.hpp"
#include "tests/support/process.hpp"

namespace munu::test {
namespace {

class Faults : public ::testing::Test {
 protected:
  void SetUp() override {
    scratch.write("endless.txt", "act up;\nproc P(n: Nat) = up . P(n + 1);\ninit P(0);\n");
    scratch.write("out", "precious");
    scratch.run("seq 0 49999 | awk '{ print $1, $1 % 5, $1 % 2, ($1 + 1) % 50000 \";\" }' > game.pg");
  }

  void expect_stop(const std::string& line, int status, const std::string& message) const {
    const Outcome outcome = scratch.run(line);
    EXPECT_EQ(outcome.status, status) << line << '\n' << outcome.err;
    EXPECT_THAT(outcome.err, ::testing::ContainsRegex(message)) << line;
    EXPECT_EQ(outcome.out, "") << line;
    EXPECT_EQ(scratch.run("cat out; ls -A | grep munu").out, "precious") << line;
  }

  Scratch scratch;
  const std::string endless = "munu check endless.txt -e '[true*]<true>true' -o out ";
};

TEST_F(Faults, AFullDisk) {
  expect_stop("munu solve game.pg > /dev/full", 3, "standard output: No space");
  expect_stop("ulimit -f 20; munu convert game.pg --to pg -o out", 3, "cannot write out");
  expect_stop("ulimit -f 20; munu solve game.pg --solution out", 3, "cannot write out");
}

TEST_F(Faults, AClosedPipe) {
  expect_stop("munu convert game.pg --to pg | true; exit ${PIPESTATUS[0]}", 141, "^$");
}

TEST_F(Faults, CtrlC) {
  expect_stop("timeout --preserve-status -s INT 1 " + endless, 130, "interrupted; stopped after");
}

TEST_F(Faults, ATimeoutOnEveryEngine) {
  for (const Engine& engine : all_engines()) {
    expect_stop(endless + "--timeout 0.2 --engine " + std::string(engine.name), 3, "--timeout");
  }
}

TEST_F(Faults, AFullMemoryBudgetOnEveryEngine) {
  for (const Engine& engine : all_engines()) {
    expect_stop(endless + "--memory 30M --timeout 60 --engine " + std::string(engine.name), 3, "--memory");
  }
}

#ifndef MUNU_SANITIZED  // the sanitizers cannot start in a small address space
TEST_F(Faults, AHeaderThatPromisesTooMuch) {
  scratch.write("big.aut", "des (0,1,4000000000)\n(0,a,1)\n");
  expect_stop("ulimit -v 500000; munu check big.aut -e true", 3, "limit");
  scratch.write("big.pg", "parity 4000000000;\n0 0 0 0;\n");
  EXPECT_THAT(scratch.run("ulimit -v 500000; munu solve big.pg").out,
              ::testing::HasSubstr("even wins 1 of 1"));
}

TEST_F(Faults, AFileThatExpandsWithoutEnd) {
  scratch.run("yes '' | head -c 100000000 | zstd > part; for i in $(seq 100); do cat part; done > bomb");
  expect_stop("munu solve bomb", 3, "expands past the limit");
  expect_stop("ulimit -v 500000; munu solve bomb", 3, "memory");
}

TEST_F(Faults, AFullAddressSpace) {
  expect_stop("ulimit -v 400000; " + endless + "--timeout 60", 3, "memory");
}
#endif

}  // namespace
}  // namespace munu::test
