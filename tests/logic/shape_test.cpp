// The shape of the game decides the engines' speed.
#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <thread>

#include "runtime/games/components.hpp"
#include "runtime/games/unfold.hpp"
#include "tests/logic/answers.hpp"
#include "tests/support/process.hpp"

namespace munu::test {
namespace {

using ::testing::ElementsAre;
using ::testing::UnorderedElementsAreArray;

const char* const kSwitches = R"(
  act on, off: Nat; reset;
  proc P(a, b, c, d, e: Bool, pc: Pos) =
      !a -> on(1) . P(a = true, b = b) + !b -> on(2) . P(b = true) + (a && !c) -> on(3) . P(c = true)
    + d -> off(4) . P(d = false, pc = 7) + e -> reset . P(a = false, e = d);
  init P(false, false, false, true, true, 1);)";

// A row of the dependency matrix for each group.
std::vector<std::string> matrix_of(const GamePointer& game) {
  std::vector<std::string> rows;
  for (const Group& group : game->shape().groups) {
    std::string& row = rows.emplace_back(game->shape().slots.size() - 1, '-');
    for (const SlotIndex slot : group.reads) row[slot - 1] = 'r';
    for (const SlotIndex slot : group.writes) row[slot - 1] = row[slot - 1] == 'r' ? '+' : 'w';
  }
  return rows;
}

Priority highest_priority(const std::string& formula) {
  const GamePointer game = game_of_process(kSwitches, formula);
  Priority highest = 0;
  for (const Kind& kind : game->shape().kinds) highest = std::max(highest, kind.priority);
  return highest;
}

TEST(Groups, TouchOnlyWhatTheirSummandsDo) {
  const Silence silence;
  EXPECT_THAT(matrix_of(game_of_process(kSwitches, "nu X. [true]X")),
              ElementsAre("+-----", "-+----", "r-+---", "---+-w", "w--r+-"));
  EXPECT_THAT(matrix_of(game_of_process(kSwitches, "<true>true")),
              ElementsAre("r-----", "-r----", "r-r---", "---r--", "----r-"));
  EXPECT_THAT(matrix_of(game_of_process(kSwitches, "nu X. [on(1 + 1) || off(3)]X")), ElementsAre("-+----"));
}

TEST(Groups, AreCutAsAsked) {
  const auto count = [](logic::Grouping grouping) {
    return game_of_process(kSwitches, "[true*]<true>true", {grouping})->shape().groups.size();
  };
  EXPECT_EQ(count(logic::Grouping::kStructured), 11);
  EXPECT_EQ(count(logic::Grouping::kSplit), 7);
  EXPECT_EQ(count(logic::Grouping::kSimple), 2);
}

TEST(Groups, AreTheSameForAPbesInEitherStyle) {
  const std::string formula = "[true*]<true>true";
  std::vector<std::string> expected = matrix_of(game_of_process(kSwitches, formula));
  // No guard reads pc.
  for (std::string& row : expected) row.pop_back();
  EXPECT_THAT(matrix_of(game_of_pbes(pbes_text_of(kSwitches, formula))), UnorderedElementsAreArray(expected));
  EXPECT_THAT(matrix_of(game_of_pbes(R"(
      pbes nu X(a, b, c, d, e: Bool, pc: Pos) = (val(!a) || val(!b) || val(a && !c) || val(d) || val(e))
        && (val(a) || X(true, b, c, d, e, pc)) && (val(b) || X(a, true, c, d, e, pc))
        && (val(!(a && !c)) || X(a, b, true, d, e, pc)) && (val(!d) || X(a, b, c, false, e, 7))
        && (val(!e) || X(false, b, c, d, d, pc));
      init X(false, false, false, true, true, 1);)")),
              UnorderedElementsAreArray(expected));
}

TEST(Kinds, AreSharedWhereAStructuredPbesRepeatsAJunction) {
  const GamePointer game = game_of_pbes(R"(
      pbes mu X(a, b: Bool) = (val(a) || Y1(true, b) || Y2(true, b) || Y3(true, b) || Y4(true, b) || Y5(true, b))
                           && (val(b) || Y1(a, true) || Y2(a, true) || Y3(a, true) || Y4(a, true) || Y5(a, true));
           mu Y1(a, b: Bool) = val(a && b);  mu Y2(a, b: Bool) = val(a) && X(a, b);  mu Y3(a, b: Bool) = X(a, b);
           mu Y4(a, b: Bool) = val(a && !a);  mu Y5(a, b: Bool) = val(!a && !b);
      init X(false, false);)");
  EXPECT_TRUE(holds(game));
  EXPECT_EQ(game->shape().kinds.size(), 3);
}

TEST(Groups, StayLocalBesideAPartialFunction) {
  const Scratch scratch;
  const std::string pbes =
      scratch
          .run("python3 " + shell_quoted(source_path("samples/generators/connect_four.py")) + " 4 4 --pbes")
          .out;
  const GamePointer game = game_of_pbes(pbes);
  for (const Group& group : game->shape().groups) EXPECT_LE(group.reads.size(), 4) << group.name;
}

TEST(Kinds, CostNoVertexForAGuardOrASummand) {
  const std::size_t states = logic::explore_process(Source::from_text("p", kSwitches), {}, false).lts.size();
  EXPECT_EQ(vertex_count(game_of_process(
                kSwitches, "nu X. [reset]X && forall n: Nat. [on(n) || off(n)](val(n > 9) || X)")),
            states);
}

TEST(Kinds, HaveThePrioritiesThatTheAlternationNeeds) {
  const Silence silence;
  EXPECT_EQ(highest_priority("nu X. nu Y. [reset]X && [!reset]Y"), 0);
  EXPECT_EQ(highest_priority("[true*]<true*>[true*]<true* . reset>true"), 1);
  EXPECT_EQ(highest_priority("nu X. mu Y. <reset>X || <true>Y"), 2);
  EXPECT_EQ(highest_priority("mu X. nu Y. <reset>X || <true>Y"), 1);
  EXPECT_TRUE(is_alternation_free(
      game_of_process(kSwitches, "nu X. [true]X && (mu Y. <reset>true || <true>Y)")->shape()));
  EXPECT_TRUE(is_alternation_free(game_of_process(kSwitches, "nu X. mu Y. <reset>X || <on(9)>Y")->shape()));
}

TEST(Slots, KnowTheirSizesUnlessAValueMayBeStuck) {
  const GamePointer game = game_of_process(R"(
      sort D = struct d1 | d2 | d3; act a;
      proc P(d, e: D, pc: Pos, n: Nat, l: List(D)) = (n < 2) -> a . P(d = d2, e = head(l), pc = if(d == d1, 5, 9), n = n + 1);
      init P(d1, d1, 1, 0, []);)",
                                           "[true*]<a>true");
  std::vector<Coordinate> sizes;
  for (const Slot& slot : game->shape().slots) sizes.push_back(slot.known_size);
  EXPECT_THAT(sizes, ElementsAre(3, 3, 0, 3, 0, 1));
  EXPECT_FALSE(holds(game));
}

const char* const kRichProcess = R"(
  sort M = struct none | some(Int); act put: M; stop;
  proc P(l: List(M), s: Set(Nat), f: Nat -> Int, big: Nat) =
      sum i: Int. (abs(i) < 2 && #l < 4) -> put(some(i)) . P(l <| some(i), s + {#l}, f[#l -> i], big * 4294967296)
    + sum n: Nat. (#l == 4) -> stop|put(some(n)) . P();
  init P([none], {n: Nat | n > 9}, lambda n: Nat. 1 - n, 1);)";

TEST(Positions, MeanTheSameInAnotherProcess) {
  const GamePointer first = game_of_process(kRichProcess, "nu X. [true]X");
  const GamePointer second = game_of_process(kRichProcess, "nu X. [true]X");
  const Unfolding whole = unfold(*first).value();
  for (Vertex vertex = whole.game.size(); vertex-- > 0;) {
    const Position original = whole.positions.position(vertex);
    Position copy = original;
    for (SlotIndex slot = 0; slot < copy.size(); ++slot) {
      if (first->shape().slots[slot].known_size == 0)
        copy[slot] = second->import_coordinate(slot, first->export_coordinate(slot, copy[slot]));
    }
    ASSERT_EQ(second->describe(copy), first->describe(original));
  }
}

TEST(Positions, AreDescribedInTheUsersWords) {
  const GamePointer game = game_of_process(kRichProcess, "nu X(k: Nat = 2). val(k > 0) && [true]X(k)");
  EXPECT_EQ(game->describe(game->shape().initial),
            "X = val(k > 0) && [true]X(k) with k = 2 in state l = [none], s = {n: Nat | 9 < n}, f = lambda "
            "n: Nat. 1 - n, big = 1");
  const GamePointer pbes = game_of_pbes("pbes mu X(b: Bool) = val(b) || X(!b); init X(false);");
  EXPECT_EQ(pbes->describe(pbes->shape().initial), "X(b = false)");
}

TEST(Evidence, HasTheStepsIntoTrueAndOneOfInfinitelyMany) {
  const Scratch scratch;
  scratch.write("p.txt", kRichProcess);
  const std::string formula = " -e '<put(some(-1))* . exists m: M. put(m)|stop>true'";
  EXPECT_EQ(scratch.run("munu check p.txt --evidence e.aut" + formula).out, "true\n");
  EXPECT_EQ(scratch.read("e.aut"),
            "des "
            "(0,4,4)\n(0,\"put(some(-1))\",1)\n(1,\"put(some(-1))\",2)\n(2,\"put(some(-1))\",3)\n(3,\"put("
            "some(0))|stop\",3)\n");
}

TEST(Threads, UnfoldOneGameAtOnce) {
  const GamePointer game = game_of_process(kRichProcess, "[true*]<true>true");
  std::vector<std::size_t> sizes(4);
  std::vector<std::thread> threads;
  threads.reserve(sizes.size());
  for (std::size_t& size : sizes) threads.emplace_back([&] { size = vertex_count(game); });
  for (std::thread& thread : threads) thread.join();
  // 1 + 3 + 9 + 27 states in each of two kinds, and `true`.
  EXPECT_THAT(sizes, ::testing::Each(81));
}

}  // namespace
}  // namespace munu::test
