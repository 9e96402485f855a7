// Compiled languages, random alternating systems and every engine, against Kleene iteration on the lattice.
#include "tests/support/kleene.hpp"

#include <gtest/gtest.h>

#include <algorithm>

#include "runtime/equations/system/priorities.hpp"
#include "runtime/equations/writing/game_to_system.hpp"
#include "runtime/equations/writing/normalizer.hpp"
#include "tests/support/languages/oracle.hpp"
#include "tests/support/languages/solving.hpp"
#include "tests/support/random_games.hpp"

namespace munu::test {
namespace {

// With keys, the language also has `next` and `every`, over the relation `edge`.
constexpr const char* kGraphOperators = R"(
sort Node
relation edge(Node, Node)
operator next(x)  move (n, b): exists m where edge(n, m): [(m, b), x]
operator every(x) move (n, b): forall m where edge(n, m): [(m, b), x]
)";

class RandomSystem {
 public:
  RandomSystem(Chance& chance, const PlainLattice& lattice, const std::vector<PlainOperator>& operators,
               std::size_t keys)
      : chance_(chance), lattice_(lattice), operators_(operators), keys_(keys), count_(1 + chance.below(4)) {
    if (keys > 1) text = "sort Node = 0.." + std::to_string(keys - 1) + "\n";
    for_each_tuple(2, keys, [&](const Elements& pair) {
      if (keys == 1 || chance.below(2) == 0) return;
      edges_.push_back(pair);
      text += "edge(" + std::to_string(pair[0]) + ", " + std::to_string(pair[1]) + ")\n";
    });
    constant_ = term(1, false);
    std::vector<PlainEquation> equations;
    for (std::size_t variable = 0; variable < count_; ++variable) {
      equations.push_back(term(static_cast<int>(chance.below(3)) + 1, true));
      equations.back().is_greatest = chance.below(2) == 0;
      alternates = alternates || equations.back().is_greatest != equations[0].is_greatest;
      text += "v" + std::to_string(variable) + (equations.back().is_greatest ? " =max " : " =min ") +
              equations.back().text + "\n";
    }
    text += "c = " + constant_.text + "\n";
    Values starts;
    for (const PlainEquation& equation : equations)
      starts.emplace_back(keys, equation.is_greatest ? lattice.size() - 1 : 0);
    solution = kleene_solution(equations, starts);
    for (const Elements& value : solution) printed.push_back(spelling(value));
  }

  Elements random_value() {
    Elements value;
    while (value.size() < keys_) value.push_back(chance_.below(lattice_.size()));
    return value;
  }

  std::string spelling(const Elements& value) const {
    if (keys_ == 1) return lattice_.names[value[0]];
    std::string entries;
    for (std::size_t key = 0; key < keys_; ++key) {
      if (value[key] != 0)
        entries += (entries.empty() ? "" : ", ") + std::to_string(key) + ": " + lattice_.names[value[key]];
    }
    return "{" + entries + "}";
  }

  std::string text;
  std::vector<Elements> solution;
  std::vector<std::string> printed;
  bool alternates = false;

 private:
  using Values = std::vector<Elements>;

  PlainEquation term(int depth, bool with_variables) {
    if (depth > 0)
      return keys_ > 1 && chance_.below(3) == 0 ? along_edges(term(depth - 1, with_variables))
                                                : application(depth, with_variables);
    const std::size_t choice = with_variables ? chance_.below(count_ + 2) : count_;
    if (choice < count_)
      return {false, "v" + std::to_string(choice), [=](const Values& values) { return values[choice]; }};
    if (choice > count_) return {false, "c", constant_.apply};
    Elements value = random_value();
    return {false, spelling(value), [=](const Values&) { return value; }};
  }

  PlainEquation application(int depth, bool with_variables) {
    const std::size_t op = chance_.below(operators_.size());
    std::vector<PlainEquation> operands;
    std::string call = "f" + std::to_string(op);
    while (operands.size() < operators_[op].arity) {
      operands.push_back(
          term(static_cast<int>(chance_.below(static_cast<std::size_t>(depth))), with_variables));
      call += (operands.size() == 1 ? "(" : ", ") + operands.back().text;
    }
    return {false, call + ")", [this, op, operands](const Values& values) {
              std::vector<Elements> tuples(keys_);
              for (const PlainEquation& operand : operands) {
                const Elements value = operand.apply(values);
                for (std::size_t key = 0; key < keys_; ++key) tuples[key].push_back(value[key]);
              }
              Elements result;
              for (const Elements& tuple : tuples) result.push_back(operators_[op].apply(tuple));
              return result;
            }};
  }

  PlainEquation along_edges(const PlainEquation& operand) {
    const bool is_join = chance_.below(2) == 0;
    return {false, (is_join ? "next(" : "every(") + operand.text + ")",
            [this, is_join, operand](const Values& values) {
              const Elements value = operand.apply(values);
              Elements result(keys_, is_join ? 0 : lattice_.size() - 1);
              for (const Elements& edge : edges_)
                result[edge[0]] = is_join ? lattice_.join(result[edge[0]], value[edge[1]])
                                          : lattice_.meet(result[edge[0]], value[edge[1]]);
              return result;
            }};
  }

  Chance& chance_;
  const PlainLattice& lattice_;
  const std::vector<PlainOperator>& operators_;
  std::size_t keys_;
  std::size_t count_;
  std::vector<Elements> edges_;
  PlainEquation constant_;
};

void expect_normalizing_keeps(const System& system, const std::vector<std::string>& expected) {
  std::string text;
  Output output = Output::into(text);
  write_normalized(system, output);
  output.commit();
  System normal = linked_system(system.language, text);
  const std::vector<std::string> values = values_of(normal);
  std::vector<std::string> kept;
  for (std::size_t at = 0; at < values.size(); ++at) {
    const Equation& equation = normal.equations[at];
    const std::string_view line = normal.text(equation.span);
    EXPECT_EQ(line.find('('), line.rfind('(')) << text;
    if (system.names.find(normal.name_of(equation)) != NameTable::kMissing) kept.push_back(values[at]);
  }
  EXPECT_EQ(kept, expected) << text;
}

void expect_kleene_solutions(Chance& chance, const PlainLattice& lattice,
                             const std::vector<PlainOperator>& operators, std::size_t keys) {
  const std::string definitions =
      keys == 1 ? language_text(lattice.declaration, operators)
                : language_text("map(Node -> " + lattice.declaration + ")", operators) + kGraphOperators;
  const glue::Language& language = compiled_language(definitions);
  for (int round = 0; round < 20 && !::testing::Test::HasFailure(); ++round) {
    RandomSystem random(chance, lattice, operators, keys);
    SCOPED_TRACE(definitions + random.text);
    System system = linked_system(language, random.text);
    expect_normalizing_keeps(system, random.printed);
    for (const Engine& engine : all_engines()) {
      if (engine.needs_alternation_free && random.alternates) continue;
      EXPECT_EQ(values_of(system, engine), random.printed) << engine.name;
      const std::size_t variable = chance.below(random.solution.size());
      const Elements& solved = random.solution[variable];
      const Elements value = chance.below(3) == 0 ? solved : random.random_value();
      const std::string query = random.spelling(value) + " <= v" + std::to_string(variable);
      const auto is_below = [&](std::size_t lower, std::size_t upper) -> bool {
        return lattice.below[lower][upper];
      };
      EXPECT_EQ(query_holds(system, query, engine),
                std::equal(value.begin(), value.end(), solved.begin(), is_below))
          << query << ' ' << engine.name;
    }
    for (const Iteration iteration : {Iteration::kWorklist, Iteration::kChaotic, Iteration::kNaive}) {
      EngineOptions options;
      options.iteration = iteration;
      EXPECT_EQ(values_of(system, find_engine("measures"), options), random.printed);
    }
  }
}

TEST(Kleene, AgreesOnRandomOrders) {
  for (std::uint64_t seed = 0; seed < 4; ++seed) {
    Chance chance(seed);
    PlainLattice lattice = random_lattice(chance);
    while (lattice.size() < 5 || lattice.is_distributive() != (seed == 1)) lattice = random_lattice(chance);
    std::vector<PlainOperator> operators;
    for (const std::size_t arity : {1U, 1U, 2U, 2U, 2U})
      operators.push_back(random_table(chance, lattice, arity));
    for (const std::size_t arity : {2U, 2U, 3U, 7U})
      operators.push_back(random_polynomial(chance, lattice, arity));
    expect_kleene_solutions(chance, lattice, operators, seed % 2 == 0 ? 1 : 3);
  }
}

TEST(Kleene, AgreesOnChains) {
  for (const std::size_t keys : {1U, 2U}) {
    Chance chance(keys);
    const std::size_t top = keys == 1 ? 9 : 4;
    std::vector<PlainOperator> operators;
    for (const std::size_t arity : {1U, 1U, 1U, 2U, 2U, 2U, 2U, 3U, 6U})
      operators.push_back(random_arithmetic(chance, top, arity, true));
    operators.push_back({6, "(x0 + x1 + x2 + x3 + x4 + x5 - 3) / 4", [top](const Elements& x) {
                           const std::size_t sum = x[0] + x[1] + x[2] + x[3] + x[4] + x[5];
                           return std::min(top, (std::max<std::size_t>(sum, 3) - 3) / 4);
                         }});
    // They round on alternating cycles on purpose.
    warnings_during([&] { expect_kleene_solutions(chance, plain_chain(top), operators, keys); });
  }
}

System system_of_game(const Game& game, Player player) {
  std::string text;
  Output output = Output::into(text);
  write_game_as_system(
      game, player, [](Vertex vertex) { return vertex; }, output);
  output.commit();
  return linked_system(built_in("boolean"), text);
}

std::size_t vertex_of(const System& system, std::size_t equation) {
  return std::stoul(std::string(system.name_of(system.equations[equation]).substr(1)));
}

TEST(Kleene, ARingOfAlternatingSignsNeedsOnePriority) {
  std::string text;
  for (int at = 0; at < 100; ++at)
    text += "x" + std::to_string(at) + (at % 2 == 0 ? " =max x" : " =min x") +
            std::to_string((at + 1) % 100) + "\n";
  EXPECT_EQ(equation_priorities(linked_system(built_in("boolean"), text), Ranking::kLowest),
            Array<Priority>(100, 1));
}

// Too many priorities for Kleene iteration, so the game itself is the reference.
TEST(Kleene, FewerPrioritiesKeepTheSolutionOfALongSystem) {
  for (std::uint64_t seed = 0; seed < 100; ++seed) {
    const Game game = random_game(seed, {150, 150, 1, 2, static_cast<Vertex>(seed % 4 * 3)});
    const Solution solution = find_engine("zielonka").solve(game, {});
    System system = system_of_game(game, Player::kEven);
    const std::vector<std::string> values = values_of(system);
    for (std::size_t at = 0; at < values.size(); ++at)
      ASSERT_EQ(values[at] == "true", solution.winner[vertex_of(system, at)] == Player::kEven) << seed;
  }
}

TEST(Kleene, AGameAsASystemHasTheSameWinners) {
  for (std::uint64_t seed = 0; seed < 300; ++seed) {
    const Game game = random_small_game(seed);
    const Array<Player> winners = kleene_winners(game);
    const Player player = seed % 2 == 0 ? Player::kEven : Player::kOdd;
    System system = system_of_game(game, player);
    const std::string_view text = system.source.text();
    const std::vector<std::string> values = values_of(system);
    ASSERT_EQ(values.size(), game.size());
    for (std::size_t at = 0; at < values.size(); ++at) {
      const std::string name(system.name_of(system.equations[at]));
      const bool wins = winners[vertex_of(system, at)] == player;
      ASSERT_EQ(values[at], wins ? "true" : "false") << text;
      ASSERT_EQ(query_holds(system, "true <= " + name, find_engine("auto")), wins) << text;
    }
  }
}

}  // namespace
}  // namespace munu::test
