#include <gmock/gmock.h>

#include "tests/support/process.hpp"

namespace munu::test {
namespace {

// Installed once, then moved to a prefix with spaces, so nothing can rely on a recorded path.
class Installed : public ::testing::Test {
 protected:
  static const Scratch& scratch() {
    static const Scratch folder;
    static const Outcome installed =
        folder.run("cmake --install " + shell_quoted(MUNU_BUILD_DIR) +
                   " --prefix \"$PWD/first\" && mv first 'my tools' && cp -r " +
                   shell_quoted(source_path("tests/install")) + "/{consumer,analyser} .");
    EXPECT_EQ(installed.status, 0) << installed.err;
    return folder;
  }

  static std::string output_of(const std::string& line) {
    const Outcome outcome = scratch().run(
        "set -e; export PATH=\"$PWD/my tools/bin:$PATH\" XDG_CACHE_HOME=\"$PWD/a cache\"\n" + line);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome.out;
  }
};

TEST_F(Installed, SolvesInAUsersLanguage) {
  EXPECT_EQ(output_of("munu solve consumer/levels.eq --ops consumer/levels.ops"), "x = 7\n");
}

TEST_F(Installed, NeedsItsOwnRuntimeAndNotTheBuildFolders) {
  const Outcome outcome = scratch().run(
      "cp -r 'my tools' broken && find broken -name 'libmunu*' -delete && "
      "broken/bin/munu build consumer/levels.ops -o never");
  EXPECT_NE(outcome.status, 0);
  EXPECT_FALSE(scratch().has("never"));
}

TEST_F(Installed, IsFoundByCMake) {
  EXPECT_EQ(output_of("cmake -S consumer -B b -DCMAKE_UNITY_BUILD=ON -DCMAKE_PREFIX_PATH=\"$PWD/my tools\" "
                      ">&2; cmake --build b >&2\n"
                      "b/solve_game; b/levels solve consumer/levels.eq"),
            "even moves to 1, valid\nx = 7\n");
}

TEST_F(Installed, LinksLanguagesIntoAProgram) {
  EXPECT_EQ(
      output_of("cmake -S analyser -B a -DCMAKE_PREFIX_PATH=\"$PWD/my tools\" >&2; cmake --build a -j 2 >&2\n"
                "PATH= a/routes"),
      "Padova 0\nBologna 117\nRoma 493\n10\n");
}

TEST_F(Installed, BuildsTheGeneratedProject) {
  EXPECT_EQ(output_of("munu generate consumer/levels.ops -o g\n"
                      "CXXFLAGS='-Wall -Wextra -Werror' "
                      "cmake -S g -B g/b -DCMAKE_UNITY_BUILD=ON -DCMAKE_PREFIX_PATH=\"$PWD/my tools\" >&2; "
                      "cmake --build g/b >&2\n"
                      "\"$(find g/b -maxdepth 1 -type f -executable)\" solve consumer/levels.eq"),
            "x = 7\n");
}

TEST_F(Installed, HasAManPageAndCompletion) {
  EXPECT_THAT(scratch().read("my tools/share/man/man1/munu.1"), ::testing::HasSubstr("\\-\\-evidence"));
  EXPECT_EQ(output_of(". 'my tools/share/bash-completion/completions/munu'\n"
                      "try() { COMP_WORDS=(munu \"$@\"); COMP_CWORD=$#; _munu; echo \"${COMPREPLY[*]}\"; }\n"
                      "try ver; try solve --engine zi; try check --ev"),
            "verify\nzielonka\n--evidence\n");
}

}  // namespace
}  // namespace munu::test
