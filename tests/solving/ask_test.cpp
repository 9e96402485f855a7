// Each kind of run is stopped at many points, and then solved in the same process. The leak checker sees to
// it that a stopped run frees what it held. No outcome depends on a clock: a run is cancelled at a given
// poll, or else it has no end.
#include "runtime/solving/ask.hpp"

#include <fmt/format.h>
#include <gmock/gmock.h>
#include <sys/wait.h>

#include <future>
#include <latch>

#include "generator/language_cache.hpp"
#include "generator/tool.hpp"
#include "runtime/base/parallel.hpp"
#include "runtime/equations/system/value_text.hpp"
#include "runtime/games/shortest_refutation.hpp"
#include "runtime/solving/games.hpp"
#include "tests/support/kleene.hpp"
#include "tests/support/process.hpp"
#include "tests/support/random_games.hpp"

namespace munu::solving {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::HasSubstr;
using ::testing::Pair;
using ::testing::ThrowsMessage;

Source text(std::string_view bytes) { return Source::from_text("test", bytes); }

Settings checked_on_two_threads(std::string_view engine) {
  Settings settings;
  settings.engine = engine;
  settings.verify = true;
  settings.threads = 2;
  return settings;
}

// Cancels at ever later polls of each phase, until the answer comes first.
template <class... Question>
auto answer_after_stops(const Settings& plain, const std::vector<std::string>& phases,
                        const Question&... question) {
  const auto is_stopped_at = [&](const std::string& phase, std::uint64_t last_poll) {
    std::atomic<std::uint64_t> polls = 0;
    Settings settings = plain;
    settings.on_poll = [&](Run& run) {
      if (run.progress().starts_with(phase) && ++polls == last_poll) run.cancel();
    };
    try {
      ask(question..., settings);
      return false;
    } catch (const Cancelled&) {
      return true;
    }
  };
  for (const std::string& phase : phases) {
    EXPECT_TRUE(is_stopped_at(phase, 1)) << plain.engine << " in " << phase;
    for (std::uint64_t poll = 2; is_stopped_at(phase, poll);) poll *= 2;
  }
  return ask(question..., plain);
}

// Only the last state of a path has an endless run.
System path_system(int states, const std::string& equations) {
  std::string facts = fmt::format("sort State = 0..{0}\nstep({0}, loop, {0})\n", states - 1);
  for (int state = 1; state < states; ++state) facts += fmt::format("step({}, a, {})\n", state - 1, state);
  return parse_system(*find_built_in_language("mucalculus"), text(facts + equations));
}

std::string last_value(const SolvedSystem& solved) {
  return value_spelling(*solved.system, solved.system->equations.back().lattice, *solved.values.back());
}

Model counters(int count, int top) {
  std::string all = "C(0)";
  for (int counter = 1; counter < count; ++counter) all += " || C(0)";
  return read_model(text(
      fmt::format("act up; proc C(n: Nat) = (n < {}) -> up . C(n + 1); init allow({{up}}, {});", top, all)));
}

const char* const kEndlessModel = "act up; proc P(n: Nat) = up . P(n + 1); init P(0);";
const char* const kNoDeadlock = "[true*]<true>true";

TEST(StoppedThreads, AGameOnEveryEngine) {
  for (const Engine& engine : all_engines()) {
    const Game game =
        (engine.needs_alternation_free ? test::random_alternation_free_game : test::random_small_game)(5, 60);
    const auto answer = answer_after_stops(checked_on_two_threads(engine.name), {"solve"}, game);
    EXPECT_EQ(answer.result.winner, test::kleene_winners(game)) << engine.name;
    EXPECT_THAT(answer.statistics, Contains(Pair("engine", std::string(find_game_engine(engine.name).name))));
  }
}

TEST(StoppedThreads, ASystemOnItsValuesAndAsAGame) {
  const System system = path_system(300, "x =max <a> x or <loop> x\ny =min <loop> x or (<a> y and {298})");
  for (const auto& [engine, phase] : {std::pair("values", "index"), std::pair("zielonka", "compose")}) {
    EXPECT_EQ(last_value(answer_after_stops(checked_on_two_threads(engine), {phase, "solve"}, system).result),
              "{298, 299}");
  }
}

// A round of this size is shared out.
TEST(StoppedThreads, AColouringOfATransitionSystem) {
  constexpr int kStates = 3000;
  std::string lines = fmt::format("des (0,{},{})\n", 2 * kStates, kStates);
  for (int step = 0; step < 2 * kStates; ++step)
    lines += fmt::format("({},a,{})\n", step / 2, step % kStates);
  const Model model = read_model(text(lines));
  for (const char* engine : {"top-down", "bottom-up"})
    EXPECT_TRUE(answer_after_stops(checked_on_two_threads(engine), {"colour"}, model, text(kNoDeadlock))
                    .result.holds);
  EXPECT_FALSE(ask(model, text("<true*>[a]false"), {}).result.holds);
}

TEST(StoppedThreads, ASpecificationWithItsEvidence) {
  const Model model = counters(3, 4);
  const std::pair<const char*, std::vector<std::string>> runs[] = {
      {"symbolic", {"generate", "solve", "verify"}},
      {"auto", {"translate", "evidence"}},
      {"tangles", {"unfold"}}};
  for (const auto& [engine, phases] : runs) {
    Settings settings = checked_on_two_threads(engine);
    settings.wants_strategy = true;
    const ModelVerdict finding = answer_after_stops(settings, phases, model, text(kNoDeadlock)).result;
    EXPECT_FALSE(finding.holds);
    EXPECT_EQ(finding.evidence.value().lts.steps.size(), 12U);
  }
}

TEST(StoppedThreads, AnEndlessModelByItsTimeBudgetOrItsWatch) {
  const Model model = read_model(text(kEndlessModel));
  for (const char* engine : {"auto", "symbolic", "top-down", "zielonka"}) {
    Settings settings = checked_on_two_threads(engine);
    settings.seconds = 0.2;
    EXPECT_THAT([&] { ask(model, text(kNoDeadlock), settings); },
                ThrowsMessage<BudgetError>(HasSubstr("the time budget of 0.2 s is used up")));
    settings.seconds = 0;
    settings.watch = [](munu::Run& /*run*/) { throw std::domain_error("Ctrl-C"); };
    EXPECT_THROW(ask(model, text(kNoDeadlock), settings), std::domain_error);
    EXPECT_TRUE(ask(model, text("<up . up>true"), checked_on_two_threads(engine)).result.holds);
  }
}

TEST(StoppedThreads, WorkOnAllThreadsByItsMemoryBudget) {
  const auto hoard = [](std::size_t /*task*/) {
    for (std::vector<std::string> pages;; check_stop()) pages.emplace_back(4096, 'x');
  };
  const auto hoard_twice = [&] { parallel_for(2, hoard); };
  EXPECT_THAT([&] { munu::Run({.memory_bytes = 20 << 20, .threads = 2}).perform(hoard_twice); },
              ThrowsMessage<BudgetError>(HasSubstr("the memory budget of 20 MiB is used up")));
}

TEST(StoppedThreads, OneOfTwoRunsLeavesTheOtherAlone) {
  std::latch both_have_warned(2);
  const auto solve = [&](const std::string& action, bool is_cancelled) {
    Settings settings = checked_on_two_threads("values");
    settings.on_poll = [&, has_waited = false](munu::Run& run) mutable {
      if (run.warnings().empty() || std::exchange(has_waited, true)) return;
      if (is_cancelled) run.cancel();
      both_have_warned.arrive_and_wait();
    };
    settings.threads = 1;
    return ask(path_system(50, "x =max <loop> x or <" + action + "> x"), settings);
  };
  auto cancelled = std::async(std::launch::async, solve, "first", true);
  const Answer<SolvedSystem> answer = solve("second", false);
  EXPECT_THROW(cancelled.get(), Cancelled);
  EXPECT_EQ(last_value(answer.result), "{49}");
  EXPECT_THAT(answer.warnings, ElementsAre(HasSubstr("second")));
}

class Variable {
 public:
  Variable(const char* name, const std::string& value) : name_(name) {
    if (const char* const before = std::getenv(name)) before_ = before;
    ::setenv(name, value.c_str(), 1);
  }
  Variable(const Variable&) = delete;
  Variable& operator=(const Variable&) = delete;
  ~Variable() { before_ ? ::setenv(name_, before_->c_str(), 1) : ::unsetenv(name_); }

 private:
  const char* name_;
  std::optional<std::string> before_;
};

TEST(Stopped, CompilingALanguageAndThenAnEndlessClimbInIt) {
  const test::Scratch scratch;
  scratch.write("endless",
                "#!/bin/sh\ntouch " + test::shell_quoted(scratch.path("started")) + "; sleep 600\n");
  scratch.run("chmod +x endless; mkdir tmp");
  const Variable cache("XDG_CACHE_HOME", scratch.folder());
  const Source definitions = text("lattice chain(1000000000000000)\noperator next(x) means x + 1\n");
  {
    const Variable folder("TMPDIR", scratch.path("tmp"));
    const Variable compiler("CXX", scratch.path("endless"));
    const auto cancel_once_started = [&](munu::Run& run) {
      if (scratch.has("started")) run.cancel();
    };
    EXPECT_THROW(generator::ask_for_language(definitions, {.threads = 2, .watch = cancel_once_started}),
                 Cancelled);
  }
  EXPECT_EQ(::waitpid(-1, nullptr, WNOHANG), -1) << "a child is left";
  EXPECT_EQ(scratch.run("find tmp munu -mindepth 1").out, "");

  const glue::Language& language = *generator::ask_for_language(definitions, {}).result;
  Settings settings = checked_on_two_threads("values");
  settings.seconds = 0.1;
  EXPECT_THROW(ask(parse_system(language, text("x =min next(x)")), settings), BudgetError);
  EXPECT_EQ(last_value(ask(parse_system(language, text("x =min next(41)")), {}).result), "42");
}

// Shortening may be stopped within the evaluation of a term, and the trace is then taken from the same game.
TEST(Shortening, ThatIsStoppedLeavesTheGameWhole) {
  const Model model = read_model(text(R"(
      map total: List(Nat) -> Nat; var n: Nat; l: List(Nat); eqn total([]) = 0; total(n |> l) = n + total(l);
      act put: Nat;
      proc P(l: List(Nat), s: Set(Nat)) = sum n: Pos. (n < 4 && total(l) < 5 && !(n in s)) -> put(n) . P(n |> l, s + {n});
      init P([], {});)"));
  for (std::uint64_t last_poll = 1;; last_poll += last_poll / 4 + 1) {
    const std::unique_ptr<ImplicitGame> game = model_game(model, text(kNoDeadlock), {});
    std::uint64_t polls = 0;
    munu::Run run({.on_poll = [&](munu::Run& own) {
      if (++polls == last_poll) own.cancel();
    }});
    try {
      run.perform([&] { find_shortest_refutation(*game, UINT32_MAX); });
      break;
    } catch (const Cancelled&) {
      Verdict verdict = {Player::kOdd, nullptr};
      EXPECT_EQ(find_evidence(*game, verdict, {}).lts.steps.size(), 2U);
    }
  }
}

// The diagrams answer at once, and the search for a shortest path would need 10^10 states. Nobody watches the
// outer run, so only the search's own share can end.
TEST(Shortening, ThatOutrunsABudgetKeepsTheLongerTrace) {
  Settings settings;
  settings.engine = "symbolic";
  settings.wants_strategy = true;
  const std::unique_ptr<ImplicitGame> game = model_game(counters(10, 9), text(kNoDeadlock), settings);
  Verdict verdict = decide_game(*game, settings);
  for (const RunSettings& budget : {RunSettings{.seconds = 0.1}, RunSettings{.memory_bytes = 1 << 20}}) {
    static_cast<RunSettings&>(settings) = budget;
    munu::Run run(budget);
    const munu::Run::Membership membership(run);
    EXPECT_EQ(find_evidence(*game, verdict, settings).lts.steps.size(), 90U);
    EXPECT_THAT(run.warnings(), ElementsAre(HasSubstr("may not be a shortest one")));
  }
}

}  // namespace
}  // namespace munu::solving
