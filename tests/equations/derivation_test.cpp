// Derived moves, read back as functions, against the functions that they came from.
#include <gmock/gmock.h>

#include <map>
#include <numeric>

#include "generator/meanings/analysis.hpp"
#include "generator/moves/consistency.hpp"
#include "runtime/equations/game/composer.hpp"
#include "tests/support/languages/oracle.hpp"
#include "tests/support/languages/solving.hpp"

namespace munu::test {
namespace {

using generator::Definition;
using ::testing::HasSubstr;

Definition derived(const std::string& text) {
  Definition definition = generator::read_definition(Source::from_text("test.ops", text));
  generator::analyse_operators(definition);
  return definition;
}

// The first operator of a language, without its compiled code.
class Uncompiled {
 public:
  explicit Uncompiled(const std::string& text)
      : signature_(signature_to_json(derived(text))), system_(language_, Source::from_text("test.eq", "")) {}

  // The join of the basis elements whose moves hold. A part comes before those that it is made of.
  std::string result_by_moves(const PlainLattice& lattice, const Elements& tuple) {
    const Lattice& scalar = system_.element_of(0);
    std::vector<Value> reached(part_levels.size() + 1, 0);
    const auto atom = [&](unsigned argument, Key, Value element) {
      return scalar.below(element, scalar.find(lattice.names[tuple[argument]]).value_or(-1)) ? kAlways
                                                                                             : kNever;
    };
    const auto part_atom = [&](std::size_t part, Value element) {
      return scalar.below(element, reached[part]) ? kAlways : kNever;
    };
    for (std::size_t part = reached.size(); part-- > 0;) {
      for (Value level = 0; level < (part == 0 ? scalar.levels() : part_levels[part - 1]); ++level) {
        Formula unused;
        if (moves_.derive({term_, 0, scalar.at_level(level), atom, part_atom, part}, unused) == kAlways)
          reached[part] = scalar.join(reached[part], scalar.at_level(level));
      }
    }
    return scalar.spelling(reached[0]);
  }

 private:
  std::string signature_;
  glue::Language language_ = {"test", false, signature_.c_str(), {}, {}, nullptr};
  System system_;
  Term term_ = {TermKind::kApplication};
  DerivedMoves moves_{system_};

 public:
  const std::vector<Value> part_levels = moves_.parts_of(term_);
};

// Returns the number of parts.
std::size_t expect_same_function(Chance& chance, const PlainLattice& lattice, const PlainOperator& op) {
  const std::string text = language_text(lattice.declaration, {op});
  Uncompiled language(text);
  for (int trial = 0; trial < 6; ++trial) {
    Elements tuple;
    while (tuple.size() < op.arity) tuple.push_back(chance.below(3) == 0 ? 0 : chance.below(lattice.size()));
    EXPECT_EQ(language.result_by_moves(lattice, tuple), lattice.names[op.apply(tuple)])
        << text << ::testing::PrintToString(tuple);
  }
  return language.part_levels.size();
}

TEST(Derivation, KeepsTheFunctionOnRandomLattices) {
  int not_distributive = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Chance chance(seed);
    const PlainLattice lattice = random_lattice(chance);
    EXPECT_EQ(derived(language_text(lattice.declaration, {})).element_of(0).is_distributive(),
              lattice.is_distributive())
        << lattice.declaration;
    not_distributive += lattice.is_distributive() ? 0 : 1;
    expect_same_function(chance, lattice, random_table(chance, lattice, 1 + chance.below(2)));
    expect_same_function(chance, lattice, random_polynomial(chance, lattice, 2 + chance.below(11)));
  }
  EXPECT_GT(not_distributive, 20);
}

TEST(Derivation, KeepsTheFunctionOnChains) {
  int with_parts = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Chance chance(seed);
    const std::size_t top = 1 + chance.below(24);
    with_parts += expect_same_function(chance, plain_chain(top),
                                       random_arithmetic(chance, top, 1 + chance.below(6), true)) > 0
                      ? 1
                      : 0;
  }
  EXPECT_GT(with_parts, 5);
}

TEST(Derivation, RefusesExactlyWhatIsNotMonotone) {
  int refused = 0;
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    Chance chance(seed);
    const PlainLattice chain = plain_chain(2 + chance.below(5));
    const PlainOperator op = random_arithmetic(chance, chain.size() - 1, 2, false);
    bool is_monotone = true;
    for_each_tuple(2, chain.size(), [&](const Elements& x) {
      is_monotone = is_monotone && op.apply({x[0] - (x[0] > 0 ? 1 : 0), x[1]}) <= op.apply(x) &&
                    op.apply({x[0], x[1] - (x[1] > 0 ? 1 : 0)}) <= op.apply(x);
    });
    if (is_monotone) {
      expect_same_function(chance, chain, op);
      continue;
    }
    ++refused;
    EXPECT_THAT(complaint_of([&] { derived(language_text(chain.declaration, {op})); }),
                HasSubstr("not monotone"))
        << op.meaning;
  }
  EXPECT_GT(refused, 20);
}

TEST(Derivation, SelectionsAreTheMinimalTuples) {
  for (std::uint64_t seed = 0; seed < 40; ++seed) {
    Chance chance(seed);
    const PlainLattice lattice = random_lattice(chance);
    const PlainOperator op = random_table(chance, lattice, 2);
    const Definition definition = derived(language_text(lattice.declaration, {op}));
    const Lattice& scalar = definition.element_of(definition.default_lattice);
    std::string listing;
    Output output = Output::into(listing);
    generator::write_least_selections(definition, output);
    output.commit();
    for (std::size_t element = 0; element < lattice.size(); ++element) {
      const Value value = scalar.find(lattice.names[element]).value_or(0);
      if (scalar.level_of(value) < 0) continue;
      std::map<std::pair<Value, Value>, std::string> expected;
      for_each_tuple(2, lattice.size(), [&](const Elements& x) {
        int selecting_below = 0;
        for_each_tuple(2, lattice.size(), [&](const Elements& y) {
          selecting_below +=
              lattice.below[y[0]][x[0]] && lattice.below[y[1]][x[1]] && lattice.below[element][op.apply(y)]
                  ? 1
                  : 0;
        });
        if (selecting_below != 1) return;
        expected[{scalar.find(lattice.names[x[0]]).value_or(0),
                  scalar.find(lattice.names[x[1]]).value_or(0)}] =
            " (" + lattice.names[x[0]] + ", " + lattice.names[x[1]] + ")";
      });
      std::string line = "\n  " + lattice.names[element] + (expected.empty() ? ": none" : ":");
      for (const auto& tuple : expected) line += tuple.second;
      EXPECT_THAT(listing, HasSubstr(line + "\n")) << op.meaning;
    }
  }
}

TEST(Derivation, ASumOfManyOperandsIsCutIntoParts) {
  Chance chance(1);
  const auto mean = [](const Elements& x) {
    return std::accumulate(x.begin(), x.end(), std::size_t{0}) / 12;
  };
  const PlainOperator op{12, "(x0 + x1 + x2 + (x3 + (x4 + x5)) + x6 + x7 + x8 + x9 + (x10 + x11)) / 12",
                         mean};
  EXPECT_EQ(expect_same_function(chance, plain_chain(7), op), 10U);
  EXPECT_EQ(Uncompiled(language_text("chain(1000000)", {op})).part_levels.size(), 10U);
}

TEST(Derivation, AWideJoinInAnOrderIsCutIntoParts) {
  std::string members = "e0";
  for (int member = 1; member < 100; ++member) members += ", e" + std::to_string(member);
  const Uncompiled language("lattice order { none < " + members +
                            " < all }\noperator f(a, b, c, d) means join(a, b, c, d)");
  EXPECT_THAT(language.part_levels, ::testing::ElementsAre(100, 100));
}

TEST(Derivation, APowerIsAFunctionOfItsOneArgument) {
  Chance chance(1);
  const auto power = [](const Elements& x) { return x[0] * x[0] * x[0] * x[0] * x[1] / 100'000'000; };
  EXPECT_EQ(expect_same_function(chance, plain_chain(100), {2, "x0 * x0 * x0 * x0 * x1 / 100000000", power}),
            0U);
}

TEST(Derivation, TheGameOfASumGrowsWithTheSquareOfItsChain) {
  const glue::Language& language = compiled_language(R"(
lattice Short = chain(60)
lattice Tall = chain(2000000000)
operator mean(x: Short, y: Short, z: Short): Short means (x + y + z) / 3
operator both(x: Tall, y: Tall): Tall means x + y
operator step(n: Int, x: Tall, y: Tall): Tall means min(2 * x + n, max(y / 3, x - 7))
)");
  System system = linked_system(language, "x =min mean(x, y, 30)\ny =min mean(x, y, 60)");
  EXPECT_EQ(values_of(system), values_of(system, find_engine(kValuesEngine)));
  EXPECT_LT(compose_game(Layout(system, Ranking::kLowest)).game.edge_count(), 2U * 4 * 60 * 60);
  // A local game tries only the levels near those that it is asked about.
  System tall = linked_system(language, "x =min both(x, 1)\ny =min step(5, y, 900)");
  EXPECT_TRUE(query_holds(tall, "9 <= x", find_engine("auto")));
  EXPECT_TRUE(query_holds(tall, "300 <= y", find_engine("auto")));
}

TEST(Derivation, PastItsLimitNeedsMonotonicityByForm) {
  const std::string heading = "lattice chain(100000)\noperator f(x, y)\n";
  EXPECT_EQ(complaint_of([&] { derived(heading + "means x * y / 100000"); }), "");
  EXPECT_THAT(complaint_of([&] { derived(heading + "means x * y - x * y / 2"); }),
              ::testing::ContainsRegex("^limit: test.ops:3:"));
  EXPECT_THAT(complaint_of([&] { derived(heading + "means x - y"); }), HasSubstr("not monotone"));
}

TEST(Derivation, FindsAMoveThatIsWrongForOneElementOnly) {
  const std::string heading = "sort Level = 0..40\nlattice chain(40)\noperator f(x, y)\nmeans x + y\n";
  const std::string general = "move k: exists i: Level where i <= k: [i, x] and [k - i, y]\n";
  EXPECT_EQ(complaint_of([&] { derived(heading + general); }), "");
  EXPECT_THAT(complaint_of([&] {
                derived(heading +
                        "move 17: exists i: Level where i <= 17 and i != 5: [i, x] and [17 - i, y]\n" +
                        general);
              }),
              ::testing::ContainsRegex("test.ops:5:.*f\\(5, 12\\) is 17"));
}

}  // namespace
}  // namespace munu::test
