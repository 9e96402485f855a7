#include "runtime/driver/driver.hpp"

#include <fmt/format.h>
#include <malloc.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <filesystem>
#include <system_error>

#include "runtime/driver/answers/answers.hpp"
#include "runtime/driver/command_line/command_line.hpp"
#include "runtime/driver/command_line/files_of_run.hpp"
#include "runtime/driver/commands/commands.hpp"
#include "runtime/driver/exit_status.hpp"
#include "runtime/driver/inputs/input_kind.hpp"
#include "runtime/driver/inputs/misplaced_input.hpp"
#include "runtime/driver/watchdog.hpp"

namespace munu {
namespace {

InputKind kind_of_input(Invocation& invocation, const Tool& tool) {
  const Options& options = invocation.options;
  if (options.command == Command::kVerify || options.from == InputKind::kGame) return InputKind::kGame;
  if (options.command == Command::kCheck || options.has_formula()) return InputKind::kModel;
  if (options.from) return *options.from;
  if (tool.single_language || !options.system_option().empty()) return InputKind::kSystem;
  return classify_input(invocation.input.source());
}

void list_engines(const Invocation& invocation) {
  Output output(invocation.options.output);
  for (const Engine& engine : all_engines())
    output << fmt::format("{:<10} {}\n", engine.name, engine.summary);
  output.commit();
}

void run_command(Invocation& invocation, const Tool& tool) {
  const Command command = invocation.options.command;
  if (command == Command::kEngines) return list_engines(invocation);
  if (command == Command::kGenerate || command == Command::kBuild) return tool.run_generator(invocation);
  const InputDescription& input = describe_input(kind_of_input(invocation, tool));
  if (input.kind == InputKind::kSystem) return tool.run_on_system(invocation);
  if (input.kind == InputKind::kGame) return run_on_game(invocation);
  if (input.kind == InputKind::kPbes) return run_on_pbes(invocation);
  if (input.kind == InputKind::kModel && command != Command::kSolve) return run_on_model(invocation);
  throw InputError(invocation.input.source(), 0,
                   fmt::format("this is {}; it goes in `{}`", input.noun, input.usage));
}

void run_with_advice(Invocation& invocation, const Tool& tool) {
  try {
    run_command(invocation, tool);
  } catch (const InputError&) {
    refuse_misplaced_input(invocation);
    throw;
  }
  if (invocation.options.stats) print_statistics();
}

// Reports the exception in flight and returns its status.
int report_current_failure(const Reporter& report, const Run& run) {
  const auto fail = [&](int status, const std::string& message) {
    report(status, message);
    return status;
  };
  const auto out_of_memory = [&] {
    return fail(kLimitReached, "munu: error: the system gives no more memory (see `ulimit -v`); stopped in " +
                                   run.progress());
  };
  try {
    throw;
  } catch (const ClosedPipe&) {
    die_by_signal(SIGPIPE);
  } catch (const solving::InvalidSolution& invalid) {
    const std::string reason = invalid.what();
    return reason.empty()
               ? kInvalidSolution
               : fail(kInvalidSolution, "munu: error: the checker rejects the solution: " + reason);
  } catch (const InputError& error) {
    return fail(kBadInput, error.what());
  } catch (const LimitError& error) {
    return fail(kLimitReached, error.what());
  } catch (const std::bad_alloc&) {
    return out_of_memory();
  } catch (const std::length_error&) {
    return out_of_memory();
  } catch (const std::filesystem::filesystem_error& error) {
    return fail(error.code() == std::errc::no_space_on_device ? kLimitReached : kBadInput,
                fmt::format("munu: error: {}: {}", error.path1().string(), error.code().message()));
  } catch (const std::exception& error) {
    const auto* refusal = dynamic_cast<const std::system_error*>(&error);
    if (refusal != nullptr && refusal->code() == std::errc::resource_unavailable_try_again)
      return out_of_memory();
    return fail(kInternalError, fmt::format("munu: internal error: {}; please report this", error.what()));
  }
}

}  // namespace

void run_tool(int argc, char** argv, const Tool& tool) {
  // A failed write becomes an exception, so that temporary files are removed.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);
  // A thread's heap would otherwise grow by one system call a page.
  mallopt(M_TOP_PAD, 1 << 20);
  mallopt(M_MMAP_THRESHOLD, 1 << 20);
  const Reporter report = tool.report_failure
                              ? tool.report_failure
                              : [](int /*status*/, const std::string& message) { print_message(message); };
  std::optional<Invocation> invocation;
  std::optional<Run> run;
  int status = kAnswered;
  try {
    if (auto options = parse_command_line({argv + std::min(argc, 1), argv + argc}, tool)) {
      invocation.emplace(std::move(*options));
      if (tool.prepare) tool.prepare(*invocation);
      protect_files(invocation->options);
      run.emplace(with_watchdog(invocation->options, report));
      perform_watched(*run, report, [&] { run_with_advice(*invocation, tool); });
    }
  } catch (...) {
    status = report_current_failure(report, run ? *run : current_run());
  }
  std::exit(tool.finish ? tool.finish(status) : status);
}

}  // namespace munu
