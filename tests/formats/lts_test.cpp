#include "runtime/formats/lts.hpp"

#include <gmock/gmock.h>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/parallel.hpp"

namespace munu::test {
namespace {

std::string as_aut(const std::string& text) {
  std::string written;
  Output output = Output::into(written);
  write_aut(read_lts(Source::from_text("m", text)), output);
  output.commit();
  return written;
}

void expect_lts_error(const std::string& text, const std::string& pattern) {
  EXPECT_THAT([&] { as_aut(text); }, ::testing::ThrowsMessage<InputError>(::testing::ContainsRegex(pattern)));
}

TEST(Aut, ReadsEveryLabelForm) {
  EXPECT_EQ(
      as_aut("\n des( 1 , 4 ,3 )   \n( 2 , i , 0 )\n\n(0,\"put(1, \"x\")\",1) \n(0,\"\",2)\n(1, a b ,1)"),
      "des (1,4,3)\n(0,\"put(1, \"x\")\",1)\n(0,\"\",2)\n(1,\"a b\",1)\n(2,\"i\",0)\n");
}

TEST(Aut, LeavesALabelWithAQuoteBareAsMcrl2Needs) {
  const std::string written = "des (0,2,1)\n(0,G !\"x\",0)\n(0,\"\"x\"\",0)\n";
  EXPECT_EQ(as_aut("des (0,2,1)\n(0,\"G !\"x\"\",0)\n(0,\"\"x\"\",0)"), written);
  EXPECT_EQ(as_aut(written), written);
}

TEST(Fsm, MayHaveMoreStatesThanVectors) {
  EXPECT_EQ(as_aut("b(2) Bool \"F\" \"T\"\n---\n0\n---\n1 3 \"a\"\n"), "des (0,1,3)\n(0,\"a\",2)\n");
}

TEST(Aut, LocatesFaults) {
  expect_lts_error("des (0,2,2)\n(0,a,1)\n", "m:1:8: .*promises 2");
  expect_lts_error("des (0,1,2)\n(0,a,2)\n", "m:2:6: .*no such state");
  expect_lts_error("des (2,0,2)\n", "m:1:6: .*no such state");
  expect_lts_error("des (0,1,3)\n(0,a,1 1/4 2)\n", "m:2:.*probabilistic");
  expect_lts_error("des (0 1/2 1,0,3)\n", "m:1:.*probabilistic");
  expect_lts_error("des (0,1,2)\n(0,\"a,1)\n", "m:2:4: .*never closed");
  expect_lts_error("", "m:1:1: .*des");
  EXPECT_THROW(as_aut("des (0,0,4000000000)\n"), LimitError);
}

TEST(Fsm, CountsFromOne) {
  EXPECT_EQ(as_aut("b(2) Bool \"F\" \"T\"\n---\n0\n1\n1\n---\n2 1 \"a(1, 2)\"\n---\n2\n"),
            "des (1,1,3)\n(1,\"a(1, 2)\",0)\n");
  EXPECT_EQ(as_aut("---\n---\n1 2 \"a\"\n"), "des (0,1,2)\n(0,\"a\",1)\n");
  expect_lts_error("---\n---\n0 1 \"a\"\n", "m:3:1: .*from 1");
  expect_lts_error("---\n---\n1 [2 1/2 3 1/2] \"a\"\n", "m:3:.*probabilistic");
}

TEST(AutThreads, JoinsPiecesInOrder) {
  set_thread_count(2);
  constexpr int kStates = 120000;
  std::string text = "des (0,120000,120000)\n";
  for (int state = 0; state < kStates; ++state) {
    text += "(" + std::to_string(state) + ",\"a rather long label " + std::to_string(state / 17) + "\"," +
            std::to_string((state + 1) % kStates) + ")\n";
  }
  EXPECT_TRUE(as_aut(text) == text);
}

}  // namespace
}  // namespace munu::test
