// The installed C++ interface for systems.
#include <gmock/gmock.h>

#include <future>

#include "runtime/api/munu/system.hpp"
#include "tests/support/languages/solving.hpp"

namespace munu::test {
namespace {

using api::Row;
using ::testing::ElementsAre;
using ::testing::HasSubstr;

const api::Language& roads() {
  static const api::Language& language = compiled_language(R"(
    sort Town
    sort Kind = paved, dirt
    lattice Cargo = flat(Town)
    lattice Towns = powerset(Town)
    lattice map(Town -> dual(chain(1000000)))
    relation road(Town, Town, Int)
    relation depot(Town, Kind, Cargo)
    operator drive(x) means at t: join u, km where road(u, t, km): x(u) + km
    operator near(x): Towns means at t: x(t) <= 100
    operator cargo: Cargo means join c where depot(_, paved, c): c
  )");
  return language;
}

constexpr const char* kTrip = "km =min join({a: 0}, drive(km))\nclose =min near(km)\nload =min cargo";

template <class Work>
std::string error_of(const Work& work) {
  try {
    work();
  } catch (const api::Error& error) {
    return error.what();
  }
  return "";
}

TEST(Interface, SolvesAgainAsFactsAreAdded) {
  api::System system(roads(), kTrip);
  system.add_fact("road", {"a", "b, \"c\"", 70});
  system.add_fact("road", {"b, \"c\"", "d", 50});
  const api::Answer first = system.solve();
  system.add_fact("road", {"a", "d", 90});
  system.add_fact("depot", {"e", "paved", "d"});
  const api::Answer second = system.solve({.engine = "values", .verify = true});

  EXPECT_THAT(first.variables(), ElementsAre("km", "close", "load"));
  EXPECT_THAT(first.columns("km"), ElementsAre("Town", "value"));
  EXPECT_THAT(first.rows("km"), ElementsAre(Row{"a", 0}, Row{"b, \"c\"", 70}, Row{"d", 120}));
  EXPECT_THAT(first.rows("close"), ElementsAre(Row{"a"}, Row{"b, \"c\""}));
  EXPECT_EQ(first.at("close", {"d"}).text(), "false");
  EXPECT_EQ(first.at("load").text(), "bottom");
  EXPECT_EQ(second.at("km", {"d"}).number(), 90);
  EXPECT_EQ(second.at("km", {"e"}).number(), 1000000);
  EXPECT_EQ(second.at("load").text(), "d");
  EXPECT_EQ(second.text("close"), R"({a, "b, \"c\"", d})");
}

TEST(Interface, RefusesWithoutATrace) {
  EXPECT_THAT(error_of([] { api::System(roads(), "km =min drive(", "trip.eq").solve(); }),
              HasSubstr("trip.eq:1:"));
  api::System system(roads(), "all =max near(top)");
  system.add_fact("road", {"a", "b", 1});
  EXPECT_THAT(error_of([&] { system.add_fact("roads", {}); }), HasSubstr("did you mean 'road'?"));
  EXPECT_THAT(error_of([&] { system.add_fact("road", {"x", "y"}); }), HasSubstr("3 columns, not 2"));
  EXPECT_THAT(error_of([&] { system.add_fact("road", {"x", "y", "far"}); }), HasSubstr("column 3 of 'road'"));
  EXPECT_THAT(error_of([&] {
                system.add_fact("depot", {"x", "mud", "y"});
              }),
              HasSubstr("not a member of Kind"));
  EXPECT_THAT(error_of([&] { system.solve({.engine = "fastest"}); }), HasSubstr("fastest"));
  const api::Answer answer = system.solve();
  EXPECT_EQ(answer.text("all"), "{a, b}");
  EXPECT_THAT(error_of([&] { answer.at("al", {"a"}); }), HasSubstr("did you mean 'all'?"));
  EXPECT_THAT(error_of([&] { answer.at("all", {"x"}); }), HasSubstr("'x' is not a member of Town"));
  EXPECT_THAT(error_of([&] { answer.at("all"); }), HasSubstr("1 member, not 0"));
}

TEST(Interface, SolvesSeparateSystemsAtOnce) {
  const auto length_of_line = [&language = roads()](int step) {
    constexpr int kTowns = 20'000;
    api::System system(language, "km =min join({0: 0}, drive(km))");
    for (int town = 0; town < kTowns; ++town) system.add_fact("road", {town, town + 1, step});
    return system.solve({.verify = true}).at("km", {kTowns}).number();
  };
  auto other = std::async(std::launch::async, length_of_line, 3);
  EXPECT_EQ(length_of_line(7), 140'000);
  EXPECT_EQ(other.get(), 60'000);
}

TEST(Interface, ReadsTheAnswerOfEveryEngine) {
  api::System system(built_in("mucalculus"), "reach =min {b} or diamond reach");
  system.add_fact("step", {"a", "go", "b"});
  system.add_fact("step", {"b", "go", "c"});
  for (const char* engine : {"auto", "values", "zielonka"}) {
    const api::Answer answer = system.solve({.engine = engine});
    EXPECT_THAT(answer.rows("reach"), ElementsAre(Row{"b"}, Row{"a"})) << engine;
    EXPECT_EQ(answer.at("reach", {"c"}).text(), "false") << engine;
  }
}

TEST(Interface, GivesANameOneUnicodeForm) {
  api::System system(roads(), kTrip);
  system.add_fact("road", {"a", "Forl\u00ec", 1});
  system.add_fact("road", {"Forli\u0300", "c", 2});
  const api::Answer answer = system.solve();
  EXPECT_EQ(answer.at("km", {"c"}).number(), 3);
  EXPECT_EQ(answer.at("km", {"Forli\u0300"}).number(), 1);
}

TEST(Interface, KeepsWarningsOffStandardError) {
  ::testing::internal::CaptureStderr();
  const api::Answer answer = api::System(built_in("mucalculus"), "step(a, go, a)\nx =max <og> x").solve();
  EXPECT_EQ(::testing::internal::GetCapturedStderr(), "");
  EXPECT_THAT(answer.warnings(), ElementsAre(HasSubstr("no fact mentions it")));
}

}  // namespace
}  // namespace munu::test
