// What another machine, or this one after an upgrade, would stumble over.
#include <gmock/gmock.h>

#include "tests/support/process.hpp"

namespace munu::test {
namespace {

std::string lines_matching(const std::string& pattern, const std::string& files) {
  const Outcome outcome = Scratch().run("cd " + shell_quoted(MUNU_SOURCE_DIR) + " && grep -rE " +
                                        shell_quoted(pattern) + " " + files);
  return outcome.out + outcome.err;
}

TEST(Portability, NoSourceTakesFormatFromTheCoreOfFmt) {
  EXPECT_EQ(lines_matching("include <fmt/core",
                           "generator grammar runtime templates tests --exclude portability_test.cpp"),
            "");
}

TEST(Portability, NoPackageOrLibraryIsNamedByItsVersion) {
  EXPECT_EQ(lines_matching("[a-z]-[0-9]+(-dev)?[ )]", "run"), "");
  EXPECT_EQ(lines_matching("\\.so\\.[0-9]", shell_quoted(MUNU_BUILD_DIR "/generated/build_record.hpp")), "");
}

// As on ARM, POWER and RISC-V.
TEST(Portability, TheCheckOfTokensIsCleanWhereCharIsUnsigned) {
  const Outcome outcome = Scratch().run("cd " + shell_quoted(MUNU_SOURCE_DIR) +
                                        " && g++ -std=c++20 -I. -fsyntax-only -funsigned-char -Wall -Wextra "
                                        "-Wconversion generator/emit/grammar.cpp");
  EXPECT_EQ(outcome.err, "");
}

// Each header is hidden in turn: a search that finds nothing must stop the configuration.
TEST(Portability, CMakeNamesAMissingLibrary) {
  const Scratch scratch;
  scratch.write("CMakeLists.txt", R"(
    cmake_minimum_required(VERSION 3.22)
    project(probe C CXX)
    function(find_path variable header)
      if(header STREQUAL HIDDEN)
        set(ARGN ${ARGN} NO_DEFAULT_PATH)
        unset(${variable} CACHE)
      endif()
      _find_path(${variable} ${header} ${ARGN})
    endfunction()
    set(CMAKE_DISABLE_FIND_PACKAGE_MPI ON)
    include("${MUNU}/runtime/package/dependencies.cmake"))");
  for (const std::string header : {"gmp.h", "zstd.h", "kainjow/mustache.hpp"}) {
    const Outcome outcome =
        scratch.run("cmake -B b -DHIDDEN=" + header + " -DMUNU=" + shell_quoted(MUNU_SOURCE_DIR));
    EXPECT_NE(outcome.status, 0);
    EXPECT_THAT(outcome.err, ::testing::HasSubstr(header));
  }
}

}  // namespace
}  // namespace munu::test
