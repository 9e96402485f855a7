#include <gmock/gmock.h>

#include "tests/support/process.hpp"

namespace munu::test {
namespace {

using ::testing::EndsWith;

constexpr std::string_view kEndlessCounter = R"(
act up, down: Nat; full;
proc Counter(n: Nat, turned: Bool) = up(n) . Counter(n = n + 1)
   + (n > 0) -> down(n) . Counter(Int2Nat(n - 1), true)
   + (n == 2 && turned) -> full . Counter();
init Counter(0, false);
)";

std::string on_terminal(const Scratch& scratch, const std::string& command) {
  return scratch.run("TERM=dumb script -qec " + shell_quoted(command) + " /dev/null | tr -d '\\r'").out;
}

TEST(EndlessProcess, HasItsReachabilityDecidedByBothColourings) {
  const Scratch scratch;
  scratch.write("counter.txt", kEndlessCounter);
  for (const std::string engine : {"bottom-up", "top-down"}) {
    EXPECT_EQ(
        scratch.run("munu check counter.txt -e '<true* . down(5000)>true' --verify --engine " + engine).out,
        "true\n");
  }
}

TEST(Alternation, IsRefusedInTheUsersWords) {
  const Scratch scratch;
  scratch.write("system.eq", "inner =min inner or outer;\nouter =max inner;\n");
  scratch.write("game.pg", "7 1 0 7,9;\n9 20 1 7 \"top\";\n");
  const Outcome system = scratch.run("munu solve system.eq --engine top-down");
  EXPECT_EQ(system.status, 2);
  EXPECT_THAT(system.err, ::testing::ContainsRegex("outer.* and .*inner.* alternate"));
  EXPECT_THAT(scratch.run("munu solve game.pg --engine bottom-up").err,
              ::testing::ContainsRegex("vertex 9.*20\\) and vertex 7 \\(priority 1\\) alternate"));
}

TEST(Trace, OfASafetyPropertyShowsActionsAndParameters) {
  const Scratch scratch;
  scratch.write("counter.txt", kEndlessCounter);
  const std::string command =
      "munu check counter.txt -e '[true* . down(1) . true* . full]false' --engine top-down";
  EXPECT_EQ(on_terminal(scratch, command),
            "false\n"
            "Counterexample: a path of 5 steps.\n"
            "  start  n = 0, turned = false\n"
            "      1  up(0)    n = 1\n"
            "      2  down(1)  n = 0, turned = true\n"
            "      3  up(0)    n = 1\n"
            "      4  up(1)    n = 2\n"
            "      5  full\n"
            "    end  n = 2, turned = true\n");
  EXPECT_EQ(scratch.run(command).err, "");
}

TEST(Trace, OfALivenessPropertyIsALasso) {
  const Scratch scratch;
  scratch.write("model.aut", "des (0,4,4)\n(0,\"go\x1b[2J\",1)\n(1,wait,2)\n(2,retry,1)\n(2,done,3)\n");
  EXPECT_EQ(on_terminal(scratch, "munu check model.aut -e 'mu X . [!done]X'"),
            "false\n"
            "Counterexample: 1 step, then a loop of 2 steps.\n"
            "  start  state 0\n"
            "      1  go\\x1b[2J  state 1\n"
            "  loop, for ever:\n"
            "      2  wait       state 2\n"
            "      3  retry      state 1\n");
}

TEST(Trace, SaysWhereACounterexampleBranches) {
  const Scratch scratch;
  scratch.write("model.aut", "des (0,3,4)\n(0,a,1)\n(1,b,2)\n(1,c,3)\n");
  EXPECT_THAT(on_terminal(scratch, "munu check model.aut -e '[a]([b]false || [c]false)'"),
              ::testing::HasSubstr("branches after 1 step"));
}

TEST(Play, OnAGameUndoesAndExplainsEachLoss) {
  const Scratch scratch;
  scratch.write("game.pg", "parity 4;\n1 1 1 2,3 \"fork\";\n2 4 0 1,4;\n3 0 1;\n4 5 1 4;\n");
  const Outcome outcome = scratch.run("printf 'u\\n3\\n1\\n1\\nundo\\n2\\nhistory\\n' | munu play game.pg");
  EXPECT_EQ(outcome.status, 0);
  for (const char* part : {"munu plays even, and you play odd", "no move of yours to undo", "numbered 1 to 2",
                           "[2] munu: vertex 1", "back at [0]", "highest priority, 4, which is even",
                           "The play is over", "you have no move at vertex 3"}) {
    EXPECT_THAT(outcome.out, ::testing::HasSubstr(part));
  }
  EXPECT_THAT(outcome.out, EndsWith("[1] you: vertex 3, priority 0\n> quit\n"));
}

// Types each reply at a terminal once it is asked for. Returns the screen, and whether it still echoes.
std::string typed_play(const Scratch& scratch, const std::string& arguments, const std::string& replies) {
  scratch.write("person.py", R"(
import os, pty, subprocess, sys, termios
keyboard, terminal = pty.openpty()
munu = subprocess.Popen(["setsid", "-c", "munu", "play", *sys.argv[2:]], stdin=terminal, stdout=terminal, stderr=terminal)
for reply in sys.argv[1].split():
    shown = b""
    while not shown.endswith(b"\n> "):
        shown += os.read(keyboard, 4096)
    print(shown.decode().replace("\r", ""), end="")
    while reply != "quit" and termios.tcgetattr(terminal)[3] & termios.ICANON:
        pass
    os.write(keyboard, b"\3" if reply == "^C" else reply.encode() + b"\n")
print("status", munu.wait(), "echo", termios.tcgetattr(keyboard)[3] & termios.ECHO != 0))");
  return scratch.run("TERM=xterm timeout 60 python3 person.py " + shell_quoted(replies) + " " + arguments)
      .out;
}

TEST(Play, ShowsAPersonWhatChanges) {
  const Scratch scratch;
  scratch.write("p.txt",
                "act a, bb; proc P(n: Nat, on: Bool) = (n < 2) -> a . P(n = n + 1) + bb . P(on = !on); init "
                "P(0, false);");
  const std::string screen =
      typed_play(scratch, "p.txt -e 'nu X . [true]X && val(true || false)'", "1 show quit");
  EXPECT_THAT(screen, ::testing::HasSubstr(
                          "Your move:\n   1  a   n = 1\n   2  bb  on = true\n> 1\n[1] you: a  n = 1\n"));
  EXPECT_THAT(screen, ::testing::ContainsRegex("> show\n\\[1\\] X = .* in state n = 1, on = false\n"));
  EXPECT_THAT(screen, EndsWith("status 0 echo True\n"));
}

TEST(Play, TakesTheArrowKeysAndLeavesTheTerminalAsItWas) {
  const Scratch scratch;
  scratch.write("game.pg", "0 0 1 0,1;\n1 0 1 1,2;\n2 0 1 2,0;\n");
  const std::string screen = typed_play(scratch, "game.pg", "2 \x1b[A no\x1b[Dd\x1b[D\x1b[Du ^C");
  EXPECT_THAT(screen, ::testing::ContainsRegex("\\[2\\] you: vertex 2.*\\[1\\] you: vertex 1"));
  EXPECT_THAT(screen, EndsWith("status -2 echo True\n"));
}

TEST(Play, IsLostWhateverTheUserTries) {
  const Scratch scratch;
  scratch.write("model.aut", "des (0,5,3)\n(0,a,1)\n(0,b,2)\n(1,a,0)\n(1,b,1)\n(2,a,0)\n");
  scratch.write("system.eq", "x =min y or z;\ny =min x and z;\nz =min x or y;\n");
  for (const std::string input :
       {"model.aut -e '[true*]<true* . a>true'", "model.aut -e 'nu X . mu Y . ([a]X && [b]Y)'",
        "model.aut -e '<true* . b . a . a . c>true'", "system.eq --query 'true <= x'"}) {
    for (const std::string replies : {"yes 1 | head -20 | munu play ", "yes 2 | head -20 | munu play "}) {
      const Outcome outcome = scratch.run(replies + input);
      EXPECT_EQ(outcome.status, 0) << outcome.err;
      EXPECT_THAT(outcome.out, ::testing::HasSubstr("You lose: ")) << input;
    }
  }
}

}  // namespace
}  // namespace munu::test
