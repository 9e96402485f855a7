// munu-mpi: munu, with the colourings spread over the ranks of an MPI job.
#include <fmt/format.h>

#include <algorithm>
#include <filesystem>
#include <functional>
#include <utility>

#include "generator/tool.hpp"
#include "runtime/base/diagnostics.hpp"
#include "runtime/driver/command_line/files_of_run.hpp"
#include "runtime/driver/exit_status.hpp"
#include "runtime/engines/colouring/colouring.hpp"
#include "runtime/games/components.hpp"
#include "runtime/mpi/job.hpp"
#include "runtime/mpi/rank_crew.hpp"
#include "runtime/tbb/tbb_tasks.hpp"

namespace munu::mpi {
namespace {

// Ranks that read different inputs would colour different games, and could agree on a wrong answer.
std::string fingerprint(const Invocation& invocation) {
  std::string print = MUNU_VERSION;
  const auto add = [&](std::string_view text) {
    print += fmt::format(" {:x}", std::hash<std::string_view>()(text));
  };
  std::for_each(invocation.options.arguments.begin(), invocation.options.arguments.end(), add);
  for (const std::string& file : input_files(invocation.options)) add(Source::open(file).text());
  return print;
}

// Ends a worker's command, whose answer is rank 0's to give.
struct ShareIsDone : std::exception {};

class Distributor {
 public:
  Distributor(Job& job, std::string expected_fingerprint)
      : job_(job), expected_(std::move(expected_fingerprint)) {}

  [[noreturn]] void run(int argc, char** argv) {
    Tool tool = munu_tool();
    tool.name = "munu-mpi";
    tool.prepare = [this](Invocation& invocation) { prepare(invocation); };
    tool.report_failure = [this](int status, const std::string& message) {
      if (!share_is_done_) job_.fail(status, message);
    };
    tool.finish = [this](int status) {
      if (job_.rank() != 0 && !share_is_done_)
        job_.fail(kInternalError, "munu: internal error: a rank found no game to colour");
      return job_.finish(status);
    };
    run_tool(argc, argv, tool);
  }

 private:
  void prepare(Invocation& invocation) {
    const auto is_budget = [](const std::string& argument) { return argument.starts_with("--memory"); };
    if (std::none_of(invocation.options.arguments.begin(), invocation.options.arguments.end(), is_budget)) {
      invocation.options.memory_bytes /= static_cast<unsigned>(job_.ranks_on_this_machine());
    }
    if (job_.rank() != 0 && fingerprint(invocation) != expected_) {
      throw InputError(
          "every rank needs the same munu-mpi, arguments and input files, but they differ from rank 0's");
    }
    if (invocation.options.command == Command::kExplain) return;
    invocation.options.distribution.decide = [this, &invocation](const ImplicitGame& game,
                                                                 const EngineOptions& options) {
      const auto order = enlist(invocation, [&] { return is_alternation_free(game.shape()); });
      if (!order) return decide(find_game_engine(invocation.options.engine), game, options);
      return answer(colouring::decide_with(make_rank_crew, *order, game, options));
    };
    invocation.options.distribution.solve = [this, &invocation](const Game& game,
                                                                const EngineOptions& options) {
      const Command command = invocation.options.command;
      const bool is_asked = command == Command::kSolve || command == Command::kCheck;
      const auto order =
          is_asked ? enlist(invocation, [&] { return !find_cycle_winners(game).alternation; }) : std::nullopt;
      if (!order) return find_game_engine(invocation.options.engine).solve(game, options);
      return answer(colouring::solve_with(make_rank_crew, *order, game, options));
    };
  }

  // The colouring that all ranks now run, or nothing where rank 0 must answer alone.
  std::optional<colouring::Order> enlist(Invocation& invocation,
                                         const std::function<bool()>& is_alternation_free) {
    const std::string& engine = invocation.options.engine;
    const auto order = engine == "bottom-up" ? colouring::Order::kBottomUp : colouring::Order::kTopDown;
    if (job_.rank() != 0) return order;
    const auto alone = [&](const std::string& reason) {
      if (job_.size() > 1) warn(reason + ", so rank 0 answers alone");
      return std::nullopt;
    };
    if (std::exchange(has_enlisted_, true)) return std::nullopt;
    if (engine != "auto" && !find_engine(engine).needs_alternation_free)
      return alone("only the colourings are distributed");
    if (!is_alternation_free())
      return engine == "auto" ? alone("the game is not alternation-free") : std::nullopt;
    for (const std::string& file : input_files(invocation.options)) {
      if (file == "-" || !std::filesystem::is_regular_file(file))
        return alone("the other ranks cannot read a pipe");
    }
    if (job_.size() > 1) job_.wake_workers(fingerprint(invocation));
    current_run().statistics.set("engine", colouring::engine_name(order));
    current_run().statistics.set("ranks", static_cast<std::uint64_t>(job_.size()));
    return order;
  }

  template <class Answer>
  Answer answer(Answer found) {
    if (job_.rank() == 0) return found;
    share_is_done_ = true;
    throw ShareIsDone();
  }

  Job& job_;
  std::string expected_;
  bool has_enlisted_ = false;
  std::atomic<bool> share_is_done_ = false;
};

}  // namespace
}  // namespace munu::mpi

int main(int argc, char** argv) {
  munu::use_tbb();
  munu::mpi::Job job(argc, argv);
  const std::optional<std::string> greeting = job.rank() == 0 ? std::string() : job.wait_for_work();
  if (!greeting) return job.finish(munu::kAnswered);
  munu::mpi::Distributor(job, *greeting).run(argc, argv);
}
