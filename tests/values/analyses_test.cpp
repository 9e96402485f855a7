// Random analyses: every engine against Kleene iteration, and the checker against false answers.
#include <gtest/gtest.h>

#include <algorithm>

#include "runtime/base/run.hpp"
#include "runtime/solving/systems.hpp"
#include "runtime/values/checker.hpp"
#include "tests/support/languages/solving.hpp"
#include "tests/values/random_analyses.hpp"

namespace munu::test {
namespace {

// A run of `values`, kept so that a checker can be told other stories about it.
class Transcript final : public values::Witness {
 public:
  explicit Transcript(System its_system) : system_(std::move(its_system)) {
    std::vector<TermId> goals;
    for (const Equation& equation : system_.equations) goals.push_back(equation.body);
    plan = values::make_plan(system_, goals);
    values::index_facts(system_, plan);
    tables = values::run(system_, plan, {.witnesses = {this}});
  }

  void open(values::BlockId block, bool rises) override {
    events_.emplace_back([=](values::Witness& witness) { witness.open(block, rises); });
  }
  void step(values::NodeId node, Key key, Value value) override {
    events_.emplace_back([=](values::Witness& witness) { witness.step(node, key, value); });
  }
  void close(values::BlockId block) override {
    events_.emplace_back([=](values::Witness& witness) { witness.close(block); });
  }

  std::string flaw_for(const System& system, const values::Plan& its_plan,
                       const values::Tables& answer) const {
    values::Checker checker(system, its_plan);
    for (const auto& event : events_) event(checker);
    return checker.find_flaw(answer).value_or("");
  }
  std::string flaw_in(const values::Tables& answer) const { return flaw_for(system_, plan, answer); }
  // Goes straight to the answer in each block, which a fixpoint that is not the nearest one cannot justify.
  bool accepts_a_jump_to(const values::Tables& answer) const {
    values::Checker checker(system_, plan);
    for (const values::BlockId block : plan.outermost) {
      const bool rises = plan.blocks[block].rises;
      checker.open(block, rises);
      for (const values::NodeId node : plan.blocks[block].nodes) {
        const Value start =
            rises ? 0 : system_.element_of(system_.terms[plan.nodes[node].term].lattice).top();
        answer[node]->for_each_other_than(start,
                                          [&](Key key, Value value) { checker.step(node, key, value); });
      }
      checker.close(block);
    }
    return !checker.find_flaw(answer);
  }
  const System& system() const { return system_; }

  values::Plan plan;
  values::Tables tables;

 private:
  System system_;
  std::vector<std::function<void(values::Witness&)>> events_;
};

struct Coverage {
  int alternating = 0;
  int stratified = 0;
  int with_other_fixpoints = 0;
};

void expect_false_answers_rejected(Chance& chance, const glue::Language& language,
                                   const RandomAnalysis& random, Coverage& coverage) {
  const Transcript honest(linked_system(language, random.text()));
  EXPECT_EQ(honest.flaw_in(honest.tables), "");

  const std::size_t variable = chance.below(random.shapes.size());
  Table& table = *honest.tables[honest.plan.goals[variable]];
  const Key key = chance.below(table.key_count());
  const Value top = honest.system().element_of(honest.system().equations[variable].lattice).top();
  const Value right =
      table.set(key, table[key] == 0 || (table[key] != top && chance.below(2) == 0) ? top : 0);
  EXPECT_NE(honest.flaw_in(honest.tables), "");
  table.set(key, right);

  // The opposite signs give a fixpoint of the same equations.
  if (values_of(linked_system(language, random.text(true)), find_engine(kValuesEngine)) == random.printed)
    return;
  ++coverage.with_other_fixpoints;
  const Transcript opposite(linked_system(language, random.text(true)));
  EXPECT_NE(honest.flaw_in(opposite.tables), "");
  EXPECT_NE(opposite.flaw_for(honest.system(), opposite.plan, opposite.tables), "");
  EXPECT_FALSE(!random.alternates && honest.accepts_a_jump_to(opposite.tables));
}

void expect_cells_on_demand(Chance& chance, System& system, const RandomLanguage& language,
                            const RandomAnalysis& random) {
  const auto variable = static_cast<std::uint32_t>(chance.below(random.shapes.size()));
  const Key key = chance.below(random.solution[variable].size());
  const std::size_t element = random.solution[variable][key];
  const bool is_set = random.shapes[variable] >= Shape::kNodes;
  solving::Settings settings;
  settings.wants_reasons = true;
  const solving::ValueRun run(system, {&variable, 1}, settings, {&key, 1});
  EXPECT_EQ(system.element_of(system.equations[variable].lattice).spelling((*run.value(0))[key]),
            is_set ? std::string(element != 0 ? "true" : "false") : language.element.names[element])
      << "v" << variable << " at " << key;
  for (const bool is_at_least : {true, false}) EXPECT_FALSE(run.explain({&key, 1}, is_at_least).empty());
}

void expect_games_agree(Chance& chance, System& system, const RandomLanguage& language,
                        RandomAnalysis& random) {
  for (const Engine& engine : all_engines()) {
    if (engine.needs_alternation_free && random.alternates) continue;
    EXPECT_EQ(values_of(system, engine), random.printed) << engine.name;
    const std::size_t variable = chance.below(random.shapes.size());
    const Shape shape = random.shapes[variable];
    const Elements& solved = random.solution[variable];
    const Elements value = chance.below(3) == 0 ? solved : random.random_value(shape);
    const std::string query = random.spelling(shape, value) + " <= v" + std::to_string(variable);
    const auto is_below = [&](std::size_t lower, std::size_t upper) -> bool {
      return language.lattice_of(shape).below[lower][upper];
    };
    EXPECT_EQ(query_holds(system, query, engine),
              std::equal(value.begin(), value.end(), solved.begin(), is_below))
        << query << ' ' << engine.name;
  }
}

Coverage try_systems(Chance& chance, const RandomLanguage& plain) {
  SCOPED_TRACE(plain.text);
  // Random languages draw warnings, which this run keeps to itself.
  Run quiet;
  const Run::Membership membership(quiet);
  const glue::Language& language = compiled_language(plain.text);
  Coverage coverage;
  for (int round = 0; round < 60 && !::testing::Test::HasFailure(); ++round) {
    const bool is_large = round % 20 == 19;
    RandomAnalysis random(chance, plain, is_large ? 12 : 2 + chance.below(3),
                          1 + chance.below(is_large ? 2 : 4));
    SCOPED_TRACE(random.text());
    coverage.alternating += random.alternates ? 1 : 0;
    coverage.stratified += random.has_settled_variable ? 1 : 0;
    const auto check = [&] {
      System system = linked_system(language, random.text());
      EXPECT_EQ(values_of(system, find_engine(kValuesEngine)), random.printed);
      expect_cells_on_demand(chance, system, plain, random);
      expect_false_answers_rejected(chance, language, random, coverage);
      if (round % 3 == 0 && !is_large && plain.element.size() < 20)
        expect_games_agree(chance, system, plain, random);
    };
    EXPECT_NO_THROW(check());
  }
  return coverage;
}

// --gtest_random_seed draws other languages.
void expect_right_answers(std::uint64_t seed, const std::function<PlainLattice(Chance&)>& draw_element) {
  Chance chance(seed + 100 * static_cast<std::uint64_t>(GTEST_FLAG_GET(random_seed)));
  const Coverage coverage = try_systems(chance, RandomLanguage(chance, draw_element(chance), 10));
  if (::testing::Test::HasFailure() || GTEST_FLAG_GET(random_seed) != 0) return;
  EXPECT_GT(coverage.alternating, 10);
  EXPECT_GT(coverage.stratified, 0);
  EXPECT_GT(coverage.with_other_fixpoints, 5);
}

TEST(Analyses, OnAChain) {
  expect_right_answers(1, [](Chance&) { return plain_chain(6); });
}

TEST(Analyses, OnATallDualChain) {
  expect_right_answers(8, [](Chance&) { return plain_dual(plain_chain(20)); });
}

// A huge product, a mixed sort, an aggregate under arithmetic and a guarded division: few languages have them
// all.
TEST(Analyses, WithEveryEdgeOfArithmetic) {
  const std::array marks = {"/ BIG / BIG", "time(k", "- 2) + 2) / 2", " 4 / k"};
  for (std::uint64_t seed = 0; seed < 1000; ++seed) {
    Chance chance(seed);
    const RandomLanguage plain(chance, plain_dual(plain_chain(6)), 10);
    const auto is_drawn = [&](const char* mark) { return plain.text.find(mark) != std::string::npos; };
    if (!std::all_of(marks.begin(), marks.end(), is_drawn)) continue;
    try_systems(chance, plain);
    return;
  }
  FAIL() << "no language has them all";
}

TEST(Analyses, OnAFlatLattice) {
  expect_right_answers(
      3, [](Chance& chance) { return chance.below(2) == 0 ? plain_flat() : plain_dual(plain_flat()); });
}

TEST(Analyses, OnIntervals) {
  expect_right_answers(4, [](Chance&) { return plain_interval(); });
}

TEST(Analyses, OnAProduct) {
  expect_right_answers(5, [](Chance&) { return plain_product(plain_dual(plain_chain(2)), plain_flat()); });
}

TEST(Analyses, OnADualOrder) {
  expect_right_answers(6, [](Chance& chance) {
    PlainLattice lattice = random_lattice(chance);
    while (lattice.is_distributive()) lattice = random_lattice(chance);
    return plain_dual(lattice);
  });
}

}  // namespace
}  // namespace munu::test
