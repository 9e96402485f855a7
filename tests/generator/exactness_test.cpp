// Meanings at their edges: large numbers, mixed sorts, joins of numbers, failures, and what draws a warning.
#include <fmt/format.h>
#include <gmock/gmock.h>

#include <boost/multiprecision/cpp_int.hpp>

#include "tests/support/languages/plain_lattices.hpp"
#include "tests/support/languages/solving.hpp"

namespace munu::test {
namespace {

using ::testing::AllOf;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::IsEmpty;
using Texts = std::vector<std::string>;

Texts by_values(const glue::Language& language, const std::string& text) {
  return values_of(linked_system(language, text), find_engine(kValuesEngine));
}

// A game and `values` must give the same ones.
Texts warnings_of(const glue::Language& language, const std::string& text) {
  std::vector<Texts> told;
  for (const std::string_view engine : {kValuesEngine, std::string_view("zielonka")})
    told.push_back(warnings_during([&] { values_of(linked_system(language, text), find_engine(engine)); }));
  EXPECT_EQ(told[0], told[1]) << text;
  return told[0];
}

std::string failure_of(const glue::Language& language, const std::string& text) {
  std::string complaint = complaint_of([&] { by_values(language, text); });
  EXPECT_EQ(complaint_of([&] { values_of(linked_system(language, text), find_engine("zielonka")); }),
            complaint);
  return complaint;
}

TEST(Exactness, NumbersAgreeWithALibraryAroundEveryWidth) {
  using Big =
      boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>, boost::multiprecision::et_off>;
  Chance chance(1);
  const auto draw = [&] {
    std::pair<Number, Big> both = {chance.pick<int>({1, -1, 3, -7, 7}), 0};
    both.second = value_of(both.first);
    for (int bits = chance.pick<int>({0, 31, 62, 63, 64, 123, 124, 125, 126, 127, 128, 200}); bits > 0;
         --bits)
      both = {kExact.add(both.first, both.first), both.second * 2};
    const int offset = chance.pick<int>({0, 1, 2, -1, -2});
    return std::pair(kExact.add(both.first, offset), both.second + offset);
  };
  for (int round = 0; round < 2000; ++round) {
    const auto [left, big_left] = draw();
    const auto [right, big_right] = draw();
    ASSERT_EQ(decimal_of(kExact.add(left, right)), (big_left + big_right).str());
    ASSERT_EQ(decimal_of(kExact.subtract(left, right)), (big_left - big_right).str());
    ASSERT_EQ(decimal_of(kExact.multiply(left, right)), (big_left * big_right).str());
    ASSERT_EQ(left < right, big_left < big_right);
    ASSERT_EQ(left == right, big_left == big_right);
    if (big_right == 0) continue;
    const bool rounds_away = big_left % big_right != 0 && (big_left < 0) != (big_right < 0);
    ASSERT_EQ(decimal_of(kExact.quotient(left, right)), (big_left / big_right - (rounds_away ? 1 : 0)).str());
  }
}

TEST(Exactness, ArithmeticHasNoBound) {
  const glue::Language& language = compiled_language(R"(
constant ONE = 1000000000
constant BIG = 1000000000000000000
constant BACK = BIG * BIG * BIG / BIG / BIG / ONE
sort Bound = -1, 0, 5, 9
relation weight(Int)
lattice Chance = chain(ONE)
lattice Small = chain(20)
lattice Known = flat(Int)
lattice Range = interval(Bound)
operator fifth(x: Chance): Chance means x * x * x * x * x / ONE / ONE / ONE / BACK
operator scaled(n: Int, x: Small): Small means x * n / BIG / BIG / BIG
operator twice(x: Small): Small means scaled(2 * BIG * BIG * BIG, x)
operator cubes: Small means (sum w, v where weight(w) and v == w * w * w: v + 1) - BIG * BIG * BIG * 9
operator cancel(x: Known): Known means x * x * x * x + 5 - x * x * x * x
operator shift(x: Range): Range means (x + BIG * BIG * BIG) - BIG * BIG * BIG
operator endless(x: Range): Range means (x - BIG * BIG * BIG) + (0..inf)
)");
  EXPECT_THAT(by_values(language,
                        "p =min fifth(900000000)\nk =min cancel(1000000000000000000)\n"
                        "r =min shift(0..5)\ne =min endless(0..5)"),
              ElementsAre("590490000", "5", "0..5", "-inf..inf"));
  EXPECT_THAT(values_of(language,
                        "weight(1000000000000000000); weight(2000000000000000000)\n"
                        "a =min twice(7)\nb =min cubes"),
              ElementsAre("14", "2"));
}

TEST(Exactness, NumbersComeBeforeNames) {
  const glue::Language& language = compiled_language(R"(
sort Time
sort Mixed = never, 20, 3
relation event(Time)
lattice Times = powerset(Time)
lattice Mix = powerset(Mixed)
operator after(x: Times): Times means at t: exists s where x(s): s < t
operator early: Times means at t: t < 21
operator double: Times means at t: exists k where k == 10 and t == 2 * k: true
operator above(x: Mix): Mix means at t: exists s where x(s): s < t
operator late: Mix means at t: t >= 10
)");
  EXPECT_THAT(
      values_of(language,
                "event(never); event(100); event(20); event(-3); event(later)\n"
                "a =min after({20})\nb =min after({never})\nc =min early\nd =min double\n"
                "e =min above({3})\nf =min late"),
      ElementsAre("{never, 100, later}", "{later}", "{20, -3}", "{20}", "{never, 20}", "{never, 20}"));
}

TEST(Exactness, AJoinOfNumbersIsTheirMaximumUnlessItEntersALattice) {
  const glue::Language* language = nullptr;
  EXPECT_THAT(warnings_during([&] {
                language = &compiled_language(R"(
relation w(Int)
lattice Cost = dual(chain(100))
lattice Gain = chain(100)
lattice Truth = boolean
operator whole: Cost means join k where w(k): k
operator inner: Cost means 0 + (join k where w(k): k)
operator pair(x: Cost): Gain means 0 + ((100 - x) join 30)
operator below_zero: Gain means 50 + (join k where w(k): -k)
operator past_top: Gain means (meet k where w(k): 100 * k) / 10
operator reaches(x: Gain): Truth means x >= (join k where w(k): k)
operator small: Truth means (meet k where w(k): k) < 6
)");
              }),
              ElementsAre(AllOf(HasSubstr("test.ops:7:"), HasSubstr("is the maximum of its numbers"))));
  const std::string equations =
      "a =min whole\nb =min inner\nc =min pair(10)\nd =min below_zero\ne =min past_top\nf =min reaches(9)\n"
      "g =min small";
  EXPECT_THAT(values_of(*language, "w(5); w(10)\n" + equations),
              ElementsAre("5", "10", "90", "45", "50", "false", "true"));
  EXPECT_THAT(values_of(*language, equations), ElementsAre("100", "0", "90", "50", "10", "true", "false"));
}

TEST(Exactness, AFailureCountsOnlyWhereTheRestOfItsMatchHolds) {
  const glue::Language& language = compiled_language(R"(
sort K = 0..20
sort Name
relation cut(Int, Int)
relation label(Name, Int)
lattice Level = chain(20)
lattice powerset(K)
operator shares(x) means at k: exists a, b where cut(a, b) and x(b) and k == a / b: true
operator bound(x) means at k: exists a, b, q where cut(a, b) and q == a / b and x(b): k == q
operator late(x) means at k: exists a, b where cut(a, b): x(a / b) and b != 0 and k == b
operator both(x) means at k: exists a, b where cut(a, b) and a / b > 1 and a / b < 5 and x(b): k == 1
operator next(x) means at k: exists n, b where label(n, b) and k == n + 1 and x(b): true
operator ratio(a: Int, b: Int): Level means a / b
operator most(x): Level means join a, b where cut(a, b) and x(b): ratio(a, b)
operator moved(x) move k: exists a, b where cut(a, b) and k == a / b: [b, x]
)");
  const std::string facts = "cut(12, 4); cut(7, 0); label(2, 4); label(none, 0)\n";
  for (const auto& [op, answer] :
       {std::pair("shares", "{3}"), std::pair("bound", "{3}"), std::pair("both", "{1}"),
        std::pair("next", "{3}"), std::pair("most", "3"), std::pair("moved", "{3}")}) {
    EXPECT_THAT(values_of(language, fmt::format("{}x =min {}({{4}})", facts, op)), ElementsAre(answer)) << op;
    EXPECT_THAT(
        failure_of(language, fmt::format("{}x =min {}({{0, 4}})", facts, op)),
        HasSubstr(op == std::string("next") ? "test.eq:1:37: error: 'next' needs a number, but meets 'none'"
                                            : "divides by zero"))
        << op;
  }
  EXPECT_THAT(values_of(language, facts + "x =min late({0, 3})"), ElementsAre("{4}"));
  // A greatest fixpoint starts with 0 in the set, but does not end so.
  EXPECT_THAT(values_of(language, facts + "x =max join(shares(x), {4})"), ElementsAre("{3, 4}"));
  EXPECT_THAT(failure_of(language, facts + "x =min shares({0})"),
              HasSubstr("test.eq:1:13: error: 'shares' divides by zero for cut(7, 0)"));
}

TEST(Exactness, AKeyOutsideAnOpenSortIsTold) {
  const glue::Language& language = compiled_language(R"(
sort Pos
relation letter(Pos)
lattice powerset(Pos)
operator next(x) means at i: exists j where x(j) and letter(j) and i == j + 1: true
operator previous(x) means at i: letter(i) and x(i - 1)
operator first means at i: i == 0
operator others means at i: i != 0 and letter(i + 1)
)");
  const std::string facts = "letter(1); letter(2)\n";
  const auto names = [](const std::string& key) {
    return ElementsAre(AllOf(HasSubstr("needs the key " + key), HasSubstr("member of Pos")));
  };
  EXPECT_THAT(warnings_of(language, facts + "x =min join(next(x), {1})"), names("3"));
  EXPECT_THAT(warnings_of(language, facts + "x =min previous(x)"), names("0"));
  EXPECT_THAT(warnings_of(language, facts + "x =min first"), names("0"));
  EXPECT_THAT(warnings_of(language, facts + "x =min join(next({1}), others)"), IsEmpty());
  EXPECT_THAT(warnings_of(language, "sort Pos = 1..2\n" + facts + "x =min join(next(x), join({1}, first))"),
              IsEmpty());
}

TEST(Exactness, MergedFactsAndRoundingAreTold) {
  const glue::Language& language = compiled_language(R"(
relation pay(Int, Int)
lattice chain(9)
operator total means sum day, amount where pay(day, amount): amount
operator blind means sum amount where pay(_, amount): amount
operator mean(x, y) means (x + y) / 2
)");
  EXPECT_THAT(warnings_of(language, "pay(1, 2); pay(2, 2)\nx =min total"), IsEmpty());
  EXPECT_THAT(warnings_of(language, "pay(1, 2); pay(1, 2)\nx =min total"),
              ElementsAre(HasSubstr("counts equal facts once, and so leaves out 1 fact of 'pay'")));
  EXPECT_THAT(warnings_of(language, "pay(1, 2); pay(2, 2)\nx =min blind"),
              ElementsAre(HasSubstr("differ only at '_'")));
  EXPECT_THAT(warnings_of(language, "x =min mean(x, y)\ny =max x"),
              ElementsAre(HasSubstr("test.eq:1:8: warning: 'mean' rounds")));
  EXPECT_THAT(warnings_of(language, "x =min mean(x, y)\ny =max y"), IsEmpty());
  EXPECT_THAT(warnings_of(language, "x =min join(mean(1, 2), y)\ny =max x"), IsEmpty());
}

TEST(Exactness, IntervalsInFactsWidenAndCastsAreMonotone) {
  const glue::Language& language = compiled_language(R"(
sort Bound
lattice Range = interval(Bound)
lattice Turned = dual(Range)
lattice Pair = product(Range, boolean)
lattice Tall = chain(4000000000)
relation known(Range)
relation paired(Pair)
operator given: Range means join r where known(r): r
operator given_pair: Pair means join p where paired(p): p
operator byte(x: Range): Range means if x <= 0..255 then x else 0..255
operator next_byte(x: Turned): Turned means if not (x + 1 <= 0..255) then 0..255 else x + 1
operator at_least(x: Range): Range means if 0..10 <= x then x else 0..10
operator cap(x: Tall, y: Tall): Tall means if x < y then x else y
)");
  const std::string bounds = "sort Bound = 0, 10, 255, 300\n";
  const std::string facts = "known(3..7); paired((-1..20, true))\n";
  for (const std::string& input : {bounds + facts, facts + bounds}) {
    const auto solve = [&] {
      EXPECT_THAT(by_values(language, input + "a =min given\nb =min given_pair"),
                  ElementsAre("0..10", "(-inf..255, true)"));
    };
    EXPECT_THAT(warnings_during(solve), ::testing::Contains(HasSubstr("3..7 is taken for 0..10")));
  }
  EXPECT_THAT(
      values_of(language, bounds + "a =min byte(0..300)\nb =min byte(0..10)\nc =min next_byte(10..10)\n"
                                   "d =min next_byte(0..255)\ne =min at_least(255..300)"),
      ElementsAre("0..255", "0..10", "10..255", "0..255", "0..10"));
  EXPECT_THAT(by_values(language, "a =min cap(7, 3000000000)"), ElementsAre("7"));
  EXPECT_THAT(complaint_of([&] { by_values(language, bounds + "a =min byte(3..7)"); }),
              HasSubstr("test.eq:2:13: error: '3..7' is not a value"));
}

}  // namespace
}  // namespace munu::test
