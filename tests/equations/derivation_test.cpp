// Derived moves, read back as functions, against the functions that they came from.
#include "generator/moves/derivation.hpp"

#include <gmock/gmock.h>

#include <numeric>
#include <set>

#include "generator/meanings/analysis.hpp"
#include "generator/moves/tabulation.hpp"
#include "tests/equations/oracle.hpp"
#include "tests/equations/solving.hpp"

namespace munu::test {
namespace {

using generator::Definition;
using ::testing::HasSubstr;

Definition derived(const std::string& text) {
  Definition definition = generator::read_definition(Source::from_text("test.ops", text));
  generator::analyse_operators(definition);
  return definition;
}

bool selection_holds(const Definition& definition, const generator::Piece& piece, Value element,
                     const std::vector<Number>& arguments) {
  for (const std::vector<Value>& tuple :
       generator::tuples_in_row(*piece.selections, piece.arguments.size(), element)) {
    const auto is_below = [&](Value wanted, unsigned argument) {
      return definition.element_of(definition.default_lattice).below(wanted, value_of(arguments[argument]));
    };
    if (std::equal(tuple.begin(), tuple.end(), piece.arguments.begin(), is_below)) return true;
  }
  return false;
}

bool formula_holds(Evaluator& evaluator, const Lattice& scalar, const generator::MoveFormula& formula) {
  using Kind = generator::MoveFormula::Kind;
  if (const bool is_any = formula.kind == Kind::kAny; is_any || formula.kind == Kind::kAll) {
    const auto decides = [&](const generator::MoveFormula& operand) {
      return formula_holds(evaluator, scalar, operand) == is_any;
    };
    return is_any == evaluator.any_match(formula.steps, [&] {
      return std::any_of(formula.operands.begin(), formula.operands.end(), decides);
    });
  }
  const Integer value = saturated(evaluator.evaluate(formula.value));
  if (formula.kind == Kind::kTest) return value != 0;
  const Integer argument = saturated(evaluator.frame.arguments[formula.argument]);
  return scalar.is_chain() ? value <= argument
                           : scalar.below(static_cast<Value>(value), static_cast<Value>(argument));
}

// The join of the basis elements whose moves hold, piece by piece.
std::string result_by_moves(const Definition& definition, const PlainLattice& lattice,
                            const Elements& tuple) {
  const Lattice& scalar = definition.element_of(definition.default_lattice);
  Evaluator evaluator(definition);
  evaluator.enter(definition.operators[0]);
  evaluator.frame.arguments.clear();
  for (const std::size_t element : tuple)
    evaluator.frame.arguments.push_back(scalar.find(lattice.names[element]).value_or(-1));
  for (const generator::Piece& piece : definition.operators[0].pieces) {
    Value result = 0;
    for (Value level = 0; level < (scalar.is_chain() ? piece.top : scalar.levels()); ++level) {
      evaluator.frame.variables[0] = scalar.at_level(level);
      const bool holds = piece.selections ? selection_holds(definition, piece, scalar.at_level(level),
                                                            evaluator.frame.arguments)
                                          : formula_holds(evaluator, scalar, piece.clauses[0].formula);
      if (holds) result = scalar.join(result, scalar.at_level(level));
    }
    evaluator.frame.arguments.push_back(result);
  }
  return scalar.spelling(value_of(evaluator.frame.arguments.back()));
}

// Returns the number of pieces.
std::size_t expect_same_function(Chance& chance, const PlainLattice& lattice, const PlainOperator& op) {
  const std::string text = language_text(lattice.declaration, {op});
  const Definition definition = derived(text);
  for (int trial = 0; trial < 25; ++trial) {
    Elements tuple;
    while (tuple.size() < op.arity) tuple.push_back(chance.below(3) == 0 ? 0 : chance.below(lattice.size()));
    EXPECT_EQ(result_by_moves(definition, lattice, tuple), lattice.names[op.apply(tuple)])
        << text << ::testing::PrintToString(tuple);
  }
  return definition.operators[0].pieces.size();
}

TEST(Derivation, KeepsTheFunctionOnRandomLattices) {
  int not_distributive = 0;
  int cut = 0;
  for (std::uint64_t seed = 0; seed < 150; ++seed) {
    Chance chance(seed);
    const PlainLattice lattice = random_lattice(chance);
    EXPECT_EQ(derived(language_text(lattice.declaration, {})).element_of(0).is_distributive(),
              lattice.is_distributive())
        << lattice.declaration;
    not_distributive += lattice.is_distributive() ? 0 : 1;
    expect_same_function(chance, lattice, random_table(chance, lattice, 1 + chance.below(2)));
    cut += expect_same_function(chance, lattice, random_polynomial(chance, lattice, 2 + chance.below(11))) > 1
               ? 1
               : 0;
  }
  EXPECT_GT(not_distributive, 20);
  EXPECT_GT(cut, 10);
}

TEST(Derivation, KeepsTheFunctionOnChains) {
  int cut = 0;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Chance chance(seed);
    const std::size_t top = 1 + chance.below(24);
    cut += expect_same_function(chance, plain_chain(top),
                                random_arithmetic(chance, top, 1 + chance.below(6), true)) > 1
               ? 1
               : 0;
  }
  EXPECT_GT(cut, 5);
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
    for (std::size_t element = 0; element < lattice.size(); ++element) {
      const Value value = scalar.find(lattice.names[element]).value_or(0);
      if (scalar.level_of(value) < 0) continue;
      std::multiset<std::string> expected;
      for_each_tuple(2, lattice.size(), [&](const Elements& x) {
        int selecting_below = 0;
        for_each_tuple(2, lattice.size(), [&](const Elements& y) {
          selecting_below +=
              lattice.below[y[0]][x[0]] && lattice.below[y[1]][x[1]] && lattice.below[element][op.apply(y)]
                  ? 1
                  : 0;
        });
        if (selecting_below == 1) expected.insert(lattice.names[x[0]] + lattice.names[x[1]]);
      });
      std::multiset<std::string> found;
      for (const auto& tuple :
           generator::tuples_in_row(*definition.operators[0].pieces[0].selections, 2, value)) {
        found.insert(scalar.spelling(tuple[0]) + scalar.spelling(tuple[1]));
      }
      EXPECT_EQ(found, expected) << op.meaning;
    }
  }
}

TEST(Derivation, ASumOnALongChainIsAFewRuns) {
  const Definition definition = derived("lattice chain(1000)\noperator mean(x, y) means (x + y) / 2\n");
  EXPECT_LE(definition.operators[0].pieces[0].selections->runs.size(), 4U * 8U);
}

TEST(Derivation, ASumOfManyOperandsNeedsNoEnumeration) {
  Chance chance(1);
  const auto mean = [](const Elements& x) {
    return std::accumulate(x.begin(), x.end(), std::size_t{0}) / 12;
  };
  const PlainOperator op{12, "(x0 + x1 + x2 + (x3 + (x4 + x5)) + x6 + x7 + x8 + x9 + (x10 + x11)) / 12",
                         mean};
  EXPECT_GT(expect_same_function(chance, plain_chain(7), op), 5U);
  EXPECT_EQ(derived(language_text("chain(1000000)", {op})).operators[0].pieces.size(), 12U);
}

TEST(Derivation, NeedsNoTableWhereStructureGivesTheMove) {
  const Definition definition = derived(
      "lattice chain(2000000000)\noperator f(n: Int, x, y, z) means min(2 * x + n, max(y / 3, z - 7))\n");
  ASSERT_EQ(definition.operators[0].pieces.size(), 1U);
  EXPECT_EQ(definition.operators[0].pieces[0].selections, nullptr);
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
