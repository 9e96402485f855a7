// Whatever a name holds, Graphviz lays its drawing out and an XML parser reads the picture.
#include <gmock/gmock.h>

#include "tests/support/process.hpp"

namespace munu::test {
namespace {

// The text that a browser would show.
std::string drawn_text(const std::string& file, const std::string& command) {
  const Scratch scratch;
  scratch.write("input", file);
  const Outcome outcome = scratch.run("set -o pipefail; " + command +
                                      " | dot -Tsvg | python3 -c 'import sys, xml.etree.ElementTree as tree\n"
                                      "print(*tree.parse(sys.stdin.buffer).getroot().itertext())'");
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.err, "");
  return outcome.out;
}

std::string drawn_label(const std::string& label) {
  return drawn_text("des (0,1,2)\n(0,\"" + label + "\",1)\n", "munu convert input --to dot");
}

TEST(Drawings, ShowMarkupAsText) {
  EXPECT_THAT(drawn_label("a\"\\N&lt;<b>"), ::testing::HasSubstr("a\"\\N&lt;<b>"));
}

TEST(Drawings, ShowControlCharactersAsPictures) {
  EXPECT_THAT(drawn_label("a\x01\x1b\x0c\uFFFFz"), ::testing::HasSubstr("a␁␛␌\uFFFDz"));
}

TEST(Drawings, KeepBothEndsOfALongName) {
  const std::string name = "first" + std::string(100000, '&') + "last";
  EXPECT_THAT(
      drawn_text("0 7 0 1 \"" + name + "\";\n1 0 0 0 \"" + name + "\";\n", "munu convert input --to dot"),
      ::testing::ContainsRegex("first&.*….*&last"));
}

TEST(Drawings, OfAModelsGameHaveActionsAndSayALongFormulaOnce) {
  const std::string text = drawn_text("des (0,3,3)\n(0,go,1)\n(1,\"<&\\\",2)\n(2,back,0)\n",
                                      "munu convert input -e 'nu Forever . [true]Forever' --to dot");
  for (const char* part : {"go", "<&\\", "back", "state 2", "F1: Forever"})
    EXPECT_THAT(text, ::testing::HasSubstr(part));
  EXPECT_EQ(text.find("[true]Forever"), text.rfind("[true]Forever"));
}

TEST(Drawings, OfDependenciesBoxOnlyComponentsOfSeveralVertices) {
  const std::string graph =
      Scratch().run("echo 'x =min y; y =max x; z =min y' | munu solve - --show graph").out;
  EXPECT_THAT(graph, ::testing::HasSubstr("subgraph"));
  EXPECT_EQ(graph.find("subgraph"), graph.rfind("subgraph"));
}

}  // namespace
}  // namespace munu::test
