// Inputs large enough for each order of work, against algorithms that know nothing of worklists.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <random>

#include "runtime/api/munu/system.hpp"
#include "tests/support/languages/solving.hpp"

namespace munu::test {
namespace {

constexpr std::int64_t kFar = 100'000;

struct WeightedArc {
  std::size_t from;
  std::size_t to;
  std::int64_t weight;
};
using Numbers = std::vector<std::int64_t>;

const api::Language& graphs() {
  static const api::Language& language = compiled_language(R"(
    sort Node
    sort Bound = 0..40
    relation arc(Node, Node, Int)
    lattice Cost = map(Node -> dual(chain(100000)))
    lattice Load = map(Node -> chain(100000))
    lattice Span = map(Node -> interval(Bound))
    lattice Pairs = powerset(Node, Node)
    operator drive(x: Cost): Cost means at v: join u, w where arc(u, v, w): x(u) + w
    operator climb(x: Load): Load means at v: join u, w where arc(u, v, w): min(x(u) + w, 300)
    operator mean(x: Load): Load means at v: (sum u, w where arc(u, v, w): x(u) + w) / 1000
    operator shift(x: Span): Span means at v: join u, w where arc(u, v, w): x(u) + w
    operator extend(x: Pairs): Pairs means at (s, v): exists u where arc(u, v, _): s == u or x(s, u)
  )");
  return language;
}

// A path with short jumps in both directions, as in a program.
std::vector<WeightedArc> program_like(std::size_t nodes, std::int64_t heaviest) {
  std::mt19937 random(nodes);
  std::vector<WeightedArc> arcs;
  const auto weight = [&] { return std::uniform_int_distribution<std::int64_t>(0, heaviest)(random); };
  for (std::size_t node = 1; node < nodes; ++node) {
    arcs.push_back({node - 1, node, random() % 200 == 0 ? weight() : 0});
    if (random() % 8 == 0) arcs.push_back({node, (node + nodes + random() % 20 - 10) % nodes, weight()});
  }
  return arcs;
}

api::Answer answer_for(std::size_t nodes, const std::vector<WeightedArc>& arcs, const std::string& equation) {
  api::System system(graphs(), fmt::format("sort Node = 0..{}\n{}", nodes - 1, equation));
  for (const auto& [from, to, weight] : arcs) system.add_fact("arc", {from, to, weight});
  return system.solve({.engine = "values", .verify = true});
}

Numbers numbers_for(std::size_t nodes, const std::vector<WeightedArc>& arcs, const std::string& equation) {
  const api::Answer answer = answer_for(nodes, arcs, equation);
  Numbers numbers;
  for (std::size_t node = 0; node < nodes; ++node)
    numbers.push_back(answer.at("x", {node}).number().value_or(-1));
  return numbers;
}

template <class Relax>
Numbers swept(Numbers values, const std::vector<WeightedArc>& arcs, const Relax& relax) {
  for (Numbers before; before != values;) {
    before = values;
    for (const auto& [from, to, weight] : arcs) values[to] = relax(values[to], values[from], weight);
  }
  return values;
}

TEST(Scheduling, BestFirstFindsDistances) {
  const std::vector<WeightedArc> arcs = program_like(3000, 9);
  Numbers start(3000, kFar);
  start[7] = 0;
  EXPECT_EQ(
      numbers_for(3000, arcs, "x =min join({7: 0}, drive(x))"),
      swept(start, arcs, [](auto own, auto from, auto weight) { return std::min(own, from + weight); }));
}

TEST(Scheduling, BestFirstGivesWayWhereValuesKeepRising) {
  const std::vector<WeightedArc> arcs = program_like(3000, 2);
  EXPECT_EQ(numbers_for(3000, arcs, "x =min climb(x)"),
            swept(Numbers(3000, 0), arcs, [](auto own, auto from, auto weight) {
              return std::max(own, std::min<std::int64_t>(from + weight, 300));
            }));
}

TEST(Scheduling, StagesSettleLoopsOfIntervals) {
  std::vector<WeightedArc> arcs = program_like(3000, 1);
  std::erase_if(
      arcs, [](const WeightedArc& arc) { return arc.to < arc.from && arc.weight > 0 && arc.from < 2500; });
  Numbers lows(3000, kFar);
  Numbers highs(3000, -1);
  lows[0] = 0;
  highs[0] = 2;
  lows = swept(lows, arcs, [](auto own, auto from, auto weight) { return std::min(own, from + weight); });
  highs = swept(highs, arcs, [](auto own, auto from, auto weight) {
    return from < 0 ? own : std::max(own, std::min<std::int64_t>(from + weight, 41));
  });
  const api::Answer answer = answer_for(3000, arcs, "x =min join({0: 0..2}, shift(x))");
  for (std::size_t node = 0; node < 3000; ++node) {
    ASSERT_EQ(answer.at("x", {node}).text(),
              fmt::format("{}..{}", std::min<std::int64_t>(lows[node], 40),
                          highs[node] > 40 ? "inf" : std::to_string(highs[node])));
  }
}

TEST(Scheduling, AHubWaitsAndIsNotForgotten) {
  std::vector<WeightedArc> arcs;
  for (std::size_t node = 1; node < 900; ++node) {
    arcs.push_back({node, 0, static_cast<std::int64_t>(node) * 20});
    arcs.push_back({0, node, static_cast<std::int64_t>(node) * 3000});
  }
  Numbers values(900, 0);
  for (Numbers before; before != values;) {
    before = std::exchange(values, Numbers(900, 0));
    for (const auto& [from, to, weight] : arcs) values[to] += before[from] + weight;
    for (std::int64_t& value : values) value /= 1000;
  }
  EXPECT_EQ(numbers_for(900, arcs, "x =min mean(x)"), values);
}

TEST(Scheduling, FewKeysOfManyAreSolvedAndChecked) {
  const api::Answer answer =
      answer_for(1'000'000, {{5, 999'999, 0}, {999'999, 70, 0}, {70, 999'999, 0}}, "x =min extend(x)");
  EXPECT_EQ(answer.text("x"),
            "{(5, 70), (5, 999999), (70, 70), (70, 999999), (999999, 70), (999999, 999999)}");
}

}  // namespace
}  // namespace munu::test
