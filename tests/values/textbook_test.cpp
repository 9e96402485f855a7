// The sample languages on random inputs, against the textbook algorithm for each problem.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <queue>
#include <set>
#include <utility>

#include "tests/support/languages/oracle.hpp"
#include "tests/support/languages/solving.hpp"

namespace munu::test {
namespace {

using NumberSet = std::set<std::size_t>;

struct Arc {
  std::size_t from;
  std::size_t label;
  std::size_t to;
};

std::vector<Arc> random_arcs(Chance& chance, std::size_t nodes, std::size_t labels) {
  std::vector<Arc> arcs(chance.below(2 * nodes + 1));
  for (Arc& arc : arcs) arc = {chance.below(nodes), chance.below(labels), chance.below(nodes)};
  return arcs;
}

// `pattern` has the fields {0} for the source, {1} for the label and {2} for the target.
std::string facts_text(const std::string& sort, std::size_t nodes, const std::vector<Arc>& arcs,
                       const std::string& pattern) {
  std::string text = fmt::format("sort {} = 0..{}\n", sort, nodes - 1);
  for (const Arc& arc : arcs) text += fmt::format(fmt::runtime(pattern), arc.from, arc.label, arc.to) + "\n";
  return text;
}

std::string braced(const std::vector<std::string>& entries) {
  std::string text;
  for (const std::string& entry : entries) text += (text.empty() ? "" : ", ") + entry;
  return "{" + text + "}";
}

std::string pairs_text(const std::vector<NumberSet>& partners) {
  std::vector<std::string> pairs;
  for (std::size_t left = 0; left < partners.size(); ++left) {
    for (const std::size_t right : partners[left]) pairs.push_back(fmt::format("({}, {})", left, right));
  }
  return braced(pairs);
}

std::string map_text(const Elements& values) {
  std::vector<std::string> entries;
  for (std::size_t key = 0; key < values.size(); ++key) {
    if (values[key] != 0) entries.push_back(fmt::format("{}: {}", key, values[key]));
  }
  return braced(entries);
}

NumberSet numbers_below(std::size_t count) {
  NumberSet all;
  while (all.size() < count) all.insert(all.size());
  return all;
}

Elements refined_partition(std::size_t states, const std::vector<Arc>& steps) {
  Elements blocks(states, 0);
  for (std::size_t round = 0; round < states; ++round) {
    std::vector<std::set<std::pair<std::size_t, std::size_t>>> signatures(states);
    for (const Arc& step : steps) signatures[step.from].emplace(step.label, blocks[step.to]);
    for (std::size_t state = 0; state < states; ++state) {
      blocks[state] = static_cast<std::size_t>(
          std::find(signatures.begin(), signatures.end(), signatures[state]) - signatures.begin());
    }
  }
  return blocks;
}

TEST(Textbook, BisimilarityIsPartitionRefinement) {
  const glue::Language& language = sample_language("bisimilarity/bisimilarity.ops");
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Chance chance(seed);
    const std::size_t states = 1 + chance.below(12);
    const std::vector<Arc> steps = random_arcs(chance, states, 1 + chance.below(2));
    const Elements blocks = refined_partition(states, steps);
    std::vector<NumberSet> same(states);
    for_each_tuple(2, states, [&](const Elements& pair) {
      if (blocks[pair[0]] == blocks[pair[1]]) same[pair[0]].insert(pair[1]);
    });
    const std::string text =
        facts_text("State", states, steps, "step({0}, a{1}, {2})") + "r =max answered(r)";
    ASSERT_EQ(values_of(language, text)[0], pairs_text(same)) << text;
  }
}

TEST(Textbook, SimulationIsWhatRemovingPairsLeaves) {
  const glue::Language& language = sample_language("simulation/simulation.ops");
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Chance chance(seed);
    const std::size_t states = 1 + chance.below(8);
    const std::vector<Arc> steps = random_arcs(chance, states, 2);
    std::vector<NumberSet> simulators(states, numbers_below(states));
    for (std::size_t removed = 1; std::exchange(removed, 0) != 0;) {
      for (const Arc& step : steps) {
        removed += std::erase_if(simulators[step.from], [&](std::size_t other) {
          return std::none_of(steps.begin(), steps.end(), [&](const Arc& answer) {
            return answer.from == other && answer.label == step.label &&
                   simulators[step.to].contains(answer.to);
          });
        });
      }
    }
    const std::string text =
        facts_text("State", states, steps, "step({0}, a{1}, {2})") + "r =max answered(r)";
    ASSERT_EQ(values_of(language, text)[0], pairs_text(simulators)) << text;
  }
}

TEST(Textbook, ShortestPathsAreDijkstras) {
  const glue::Language& language = sample_language("shortest-paths/distance.ops");
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Chance chance(seed);
    const std::size_t towns = 2 + chance.below(12);
    const std::vector<Arc> roads = random_arcs(chance, towns, 300);
    Elements range(towns, 0);
    std::priority_queue<std::pair<std::size_t, std::size_t>> nearest;
    for (nearest.emplace(500, 0); !nearest.empty();) {
      const auto [left, town] = nearest.top();
      nearest.pop();
      if (range[town] != 0) continue;
      range[town] = left;
      for (const Arc& road : roads) {
        if (road.label < left && (road.from == town || road.to == town))
          nearest.emplace(left - road.label, road.from + road.to - town);
      }
    }
    const std::string text =
        facts_text("Town", towns, roads, "road({0}, {2}, {1})") + "left =min {0: 500} | drive(left)";
    ASSERT_EQ(values_of(language, text)[0], map_text(range)) << text;
  }
}

// Round-robin iteration, from nothing with unions or from everything with intersections.
std::vector<NumberSet> iterative_data_flow(const std::vector<Arc>& flow,
                                           const std::vector<NumberSet>& generated,
                                           const std::vector<NumberSet>& killed, const NumberSet& start) {
  std::vector<NumberSet> entries(generated.size());
  for (const Arc& arc : flow) entries[arc.to] = start;
  for (std::vector<NumberSet> before; before != entries;) {
    before = entries;
    for (const Arc& arc : flow) {
      NumberSet exit = entries[arc.from];
      for (const std::size_t item : killed[arc.from]) exit.erase(item);
      exit.insert(generated[arc.from].begin(), generated[arc.from].end());
      if (start.empty()) entries[arc.to].insert(exit.begin(), exit.end());
      std::erase_if(entries[arc.to],
                    [&](std::size_t item) { return !start.empty() && !exit.contains(item); });
    }
  }
  return entries;
}

TEST(Textbook, DataFlowAnalysesAreTheIterativeOnes) {
  const glue::Language& reaching = sample_language("reaching-definitions/reaching.ops");
  const glue::Language& available = sample_language("available-expressions/available.ops");
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    Chance chance(seed);
    const std::size_t count = 2 + chance.below(9);
    const std::vector<Arc> flow = random_arcs(chance, count, 1);
    std::string program = facts_text("Statement", count, flow, "flow({0}, {2})");
    // Expression e reads the variables e and e + 1. The variable 4 stands for no assignment.
    std::string expressions =
        "sort Expression = 0..2\nreads(0, 0); reads(0, 1); reads(1, 1); reads(1, 2); reads(2, 2); reads(2, "
        "3)\n";
    Elements assigned(count);
    std::vector<NumberSet> defined(count), overwritten(count), computed(count), spoilt(count);
    for (std::size_t& variable : assigned) variable = chance.below(5);
    for (std::size_t statement = 0; statement < count; ++statement) {
      const std::size_t expression = chance.below(3);
      expressions += fmt::format("computes({}, {})\n", statement, expression);
      if (assigned[statement] < 4) {
        program += fmt::format("assigns({}, {})\n", statement, assigned[statement]);
        defined[statement] = {statement};
        spoilt[statement] = {assigned[statement] - 1, assigned[statement]};
      }
      if (!spoilt[statement].contains(expression)) computed[statement] = {expression};
      for (std::size_t other = 0; other < count; ++other) {
        if (assigned[other] == assigned[statement]) overwritten[statement].insert(other);
      }
    }
    ASSERT_EQ(values_of(reaching, program + "x =min some_predecessor(after(x))")[0],
              pairs_text(iterative_data_flow(flow, defined, overwritten, {})))
        << program;
    ASSERT_EQ(values_of(available, program + expressions + "x =max every_predecessor(after(x))")[0],
              pairs_text(iterative_data_flow(flow, computed, spoilt, numbers_below(3))))
        << program << expressions;
  }
}

// The best abstraction of each operation, from the integers themselves.
TEST(Textbook, SignsAndResiduesFollowArithmetic) {
  using Name = std::string (*)(int);
  const auto check = [](const glue::Language& language, Name name, const std::string& unknown,
                        const char* sign, int (*apply)(int, int)) {
    std::map<std::string, std::set<std::string>> results;
    for_each_tuple(2, 9, [&](const Elements& pair) {
      const int left = static_cast<int>(pair[0]) - 4;
      const int right = static_cast<int>(pair[1]) - 4;
      for (const std::string& first : {name(left), unknown}) {
        for (const std::string& second : {name(right), unknown})
          results[fmt::format("x =min {} {} {}", first, sign, second)].insert(name(apply(left, right)));
      }
    });
    for (const auto& [text, names] : results)
      EXPECT_EQ(values_of(language, text)[0], names.size() == 1 ? *names.begin() : unknown) << text;
  };
  const Name sign_of = [](int number) -> std::string {
    return number < 0 ? "neg" : number == 0 ? "zero" : "pos";
  };
  const glue::Language& signs = sample_language("signs/signs.ops");
  check(signs, sign_of, "any", "+", [](int left, int right) { return left + right; });
  check(signs, sign_of, "any", "*", [](int left, int right) { return left * right; });
  check(
      sample_language("constant-propagation/constants.ops"),
      [](int number) { return std::to_string((number + 8) % 4); }, "varies", "+",
      [](int left, int right) { return left + right; });
}

TEST(Textbook, ModalSamplesAreTheirFixpoints) {
  const glue::Language& lukasiewicz = sample_language("lukasiewicz/lukasiewicz.ops");
  for (std::uint64_t seed = 0; seed < 60; ++seed) {
    Chance chance(seed);
    const std::size_t states = 1 + chance.below(6);
    const std::vector<Arc> steps = random_arcs(chance, states, 2);
    Elements degree(states);
    for (std::size_t& value : degree) value = chance.below(21);
    const auto pointwise = [&](auto at) {
      return [at, states](const std::vector<Elements>& x) {
        Elements result(states);
        for (std::size_t state = 0; state < states; ++state) result[state] = at(x, state);
        return result;
      };
    };
    // Over the steps with that label, or all for 2; a box starts from `top`, and a diamond from 0.
    const auto modal = [&](const Elements& value, std::size_t state, std::size_t label, std::size_t top) {
      std::size_t result = top;
      for (const Arc& step : steps) {
        if (step.from == state && (label == 2 || step.label == label))
          result = top == 0 ? std::max(result, value[step.to]) : std::min(result, value[step.to]);
      }
      return result;
    };
    const auto soon = pointwise([&](const auto& x, std::size_t s) {
      return std::max(std::max<std::size_t>(degree[s] + modal(x[1], s, 2, 20), 20) - 20,
                      modal(x[0], s, 2, 0) * 90 / 100);
    });
    const auto often =
        pointwise([&](const auto& x, std::size_t s) { return std::min<std::size_t>(20, x[0][s] + 1); });
    const std::vector<Elements> graded =
        kleene_solution({{false, "", soon}, {true, "", often}}, {Elements(states, 0), Elements(states, 20)});
    std::string text = facts_text("State", states, steps, "step({0}, {2})") + "x =min " + map_text(degree) +
                       " ⊙ □y ∨ 90% ◇x\ny =max x ⊕ 1";
    // The oracle rounds too, so the warning is beside the point.
    warnings_during([&] {
      EXPECT_EQ(values_of(lukasiewicz, text), std::vector({map_text(graded[0]), map_text(graded[1])}))
          << text;
    });

    const auto inner = pointwise([&](const auto& x, std::size_t s) {
      return modal(x[1], s, 0, 0) | (modal(x[0], s, 1, 1) & modal(x[0], s, 2, 0));
    });
    const auto outer = pointwise([&](const auto& x, std::size_t s) {
      return x[0][s] & (modal(x[1], s, 2, 1) | modal(x[1], s, 1, 0));
    });
    const std::vector<Elements> crisp =
        kleene_solution({{false, "", inner}, {true, "", outer}}, {Elements(states, 0), Elements(states, 1)});
    text = facts_text("State", states, steps, "step({0}, a{1}, {2})") +
           "sort Action = a0, a1\nx =min <a0> y or [a1] x && diamond x\ny =max x and (box y || <a1>y)";
    std::vector<std::string> members;
    for (std::size_t state = 0; state < states; ++state) {
      if (crisp[1][state] != 0) members.push_back(std::to_string(state));
    }
    ASSERT_EQ(values_of(built_in("mucalculus"), text)[1], braced(members)) << text;
  }
}

}  // namespace
}  // namespace munu::test
