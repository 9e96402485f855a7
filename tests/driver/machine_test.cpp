// munu among other things: descriptors, folders, processes and libraries that are not its own.
#include <gmock/gmock.h>

#include "tests/support/process.hpp"

namespace munu::test {
namespace {

using ::testing::HasSubstr;

class Machine : public ::testing::Test {
 protected:
  void SetUp() override {
    scratch.write("g.pg", "0 2 0 0;\n");
    scratch.run("cp " + shell_quoted(source_path("tests/install/consumer")) + "/levels.* .; mkdir tmp");
  }

  void write_script(const std::string& name, const std::string& text) const {
    scratch.write(name, "#!/bin/bash\n" + text + "\n");
    scratch.run("chmod +x " + shell_quoted(name));
  }

  Scratch scratch;
  const std::string solution = "paritysol 0;\n0 0 0;\n";
};

TEST_F(Machine, ADescriptorKeepsWhatIsBehindIt) {
  for (const std::string target : {"/dev/stderr 2>>log", "/dev/fd/3 3>>log", "/proc/self/fd/7 7>>log",
                                   "link 2>>log", "/dev/./stdout -o /dev/null >>log", "/proc/$$/fd/5"}) {
    scratch.write("log", "before\n");
    scratch.run("ln -sf /dev/stderr link; exec 5>>log; munu solve g.pg --solution " + target +
                "; echo after >&5");
    EXPECT_EQ(scratch.read("log"), "before\n" + solution + "after\n") << target;
  }
  scratch.write("log", "before\n");
  EXPECT_EQ(scratch.run("munu solve g.pg -o /dev/fd/3 3<log").status, 2);
  EXPECT_EQ(scratch.run("munu solve g.pg -o /dev/fd/3 3<&-").status, 2);
  EXPECT_EQ(scratch.read("log"), "before\n");
}

TEST_F(Machine, AWritableFileInAReadOnlyFolderIsWritten) {
  scratch.write("closed/out", std::string(100, 'x'));
  const std::string munu =
      std::string("TMPDIR=tmp ") + (geteuid() == 0 ? "setpriv --bounding-set -dac_override " : "") + "munu";
  scratch.run("chmod 555 closed");
  EXPECT_EQ(scratch.run(munu + " solve g.pg --solution closed/new").status, 2);
  EXPECT_EQ(scratch.run("ulimit -f 0; " + munu + " solve g.pg --solution closed/out").status, 3);
  EXPECT_EQ(scratch.read("closed/out"), std::string(100, 'x'));
  EXPECT_EQ(scratch.run(munu + " solve g.pg --solution closed/out").status, 0);
  EXPECT_EQ(scratch.run("chmod 755 closed; cat closed/out; ls -A tmp").out, solution);
}

// The model is mapped by the time that munu opens the pipe, and is read on once the formula has come.
TEST_F(Machine, AnInputCutShortIsNamed) {
  const Outcome outcome = scratch.run(
      "(echo 'des (0,20000,1)'; yes '(0,a,0)' | head -20000) > m.aut; mkfifo f.mcf\n"
      "munu check m.aut f.mcf -o tmp/out & exec 3>f.mcf; : > m.aut; echo true >&3; exec 3>&-; wait $!");
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("m.aut was cut short"));
  EXPECT_EQ(scratch.run("ls -A tmp").out, "");
}

// The lock is free once every process that the compiler started has gone.
TEST_F(Machine, ATimeoutEndsTheCompiler) {
  write_script("slow", "touch " + shell_quoted(scratch.path("started")) + "; flock -s " +
                           shell_quoted(scratch.path("lock")) + " sleep 60");
  EXPECT_EQ(scratch.run("TMPDIR=tmp CXX=./slow munu build levels.ops -o out --timeout 3").status, 3);
  EXPECT_TRUE(scratch.has("started"));
  EXPECT_EQ(scratch.run("flock -w 10 lock echo free; ls -A tmp").out, "free\n");
}

TEST_F(Machine, ACompilerWithoutRoomIsALimit) {
  write_script("my tools/full", "echo 'as: cannot close moves.o: No space left on device' >&2; exit 1");
  write_script("broken", "echo \"no option $1\"; exit 1");
  for (const std::string setting : {"CXX='my tools/full'", "ulimit -f 30;"}) {
    const Outcome outcome = scratch.run(setting + " munu build levels.ops -o out");
    EXPECT_EQ(outcome.status, 3) << outcome.err;
    EXPECT_THAT(outcome.err, HasSubstr("TMPDIR"));
  }
  const Outcome broken = scratch.run("CXX='./broken --first' munu build levels.ops -o out");
  EXPECT_EQ(broken.status, 2);
  EXPECT_THAT(broken.err, HasSubstr("no option --first"));
  EXPECT_THAT(scratch.run("CXX=nothing munu build levels.ops -o out").err, HasSubstr("$CXX is 'nothing'"));
}

TEST_F(Machine, AFastLinkerThatFailsIsPassedOver) {
  write_script("tools/ld.lld", "exit 1");
  write_script("picky", "case $* in *-fuse-ld=lld*) touch " + shell_quoted(scratch.path("refused")) +
                            "; exit 1; esac; exec c++ \"$@\"");
  const Outcome outcome =
      scratch.run("PATH=tools:$PATH CXX=./picky munu build levels.ops -o out && ./out solve levels.eq");
  EXPECT_TRUE(scratch.has("refused"));
  EXPECT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(outcome.out, scratch.run("XDG_CACHE_HOME=$PWD/tmp munu solve levels.eq --ops levels.ops").out);
}

TEST_F(Machine, OneThreadIsNotBoundToACore) {
  scratch.write("endless.txt",
                "act up; proc P(n, m: Nat) = up . P(n = n + 1) + up . P(m = m + 1); init P(0, 0);");
  EXPECT_EQ(scratch
                .run("munu check endless.txt -e '[true*]<true>true' --threads 1 --timeout 0.5 &\n"
                     "while grep -h Cpus_allowed: /proc/{$$,$!}/task/*/status; do sleep 0.05; done | sort -u "
                     "| wc -l")
                .out,
            "1\n");
}

#ifndef MUNU_SANITIZED  // the sanitizers bring libraries
TEST_F(Machine, ASolverNeedsOnlyTheCLibrary) {
  const Outcome outcome = scratch.run(
      "munu build levels.ops -o solver && xz < levels.eq | ./solver solve - && "
      "readelf -d solver | grep NEEDED | grep -vE 'lib[cm]\\.so|ld-linux'");
  EXPECT_EQ(outcome.out, "x = 7\n") << outcome.err;
}
#endif

}  // namespace
}  // namespace munu::test
