#include "runtime/driver/watchdog.hpp"

#include <fmt/format.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <atomic>
#include <csignal>
#include <cstdlib>

#include "runtime/base/cleanup.hpp"
#include "runtime/base/memory.hpp"
#include "runtime/base/source.hpp"
#include "runtime/driver/exit_status.hpp"

namespace munu {
namespace {

constexpr unsigned kLooksBeforeProgress = 100;
constexpr unsigned kLooksPerProgress = 20;

std::atomic<Run*> watched_run{nullptr};
std::atomic<int> caught_signal{0};
std::atomic<const void*> unreadable_address{nullptr};

// Ctrl-C also ends whoever fills a pipe, so the run must not go on to answer about half an input.
void on_signal(int number) {
  caught_signal = number;
  watched_run.load()->cancel();
}

// The thread cannot go on, so it waits for the watchdog to end the process.
void on_bus_error(int number, siginfo_t* details, void* /*context*/) {
  if (details->si_code != BUS_ADRERR) return on_signal(number);
  unreadable_address = details->si_addr;
  for (;;) pause();
}

void handle_bus_errors() {
  struct sigaction action {};
  action.sa_sigaction = on_bus_error;
  action.sa_flags = SA_SIGINFO;
  sigaction(SIGBUS, &action, nullptr);
}

void handle_signals(void (*handler)(int)) {
  for (const int number : {SIGINT, SIGTERM, SIGHUP}) {
    // A signal that the caller ignores, as nohup does, stays ignored.
    if (std::signal(number, handler) == SIG_IGN) std::signal(number, SIG_IGN);
  }
}

// The width of the terminal on standard error; 0 when there is none, or munu runs in its background.
std::size_t progress_columns() {
  winsize size{};
  const char* terminal = std::getenv("TERM");
  if (terminal != nullptr && std::string_view(terminal) == "dumb") return 0;
  if (tcgetpgrp(STDERR_FILENO) != getpgrp() || ioctl(STDERR_FILENO, TIOCGWINSZ, &size) != 0) return 0;
  return size.ws_col == 0 ? 80 : size.ws_col;
}

void draw_progress(const Run& run) {
  const std::size_t columns = progress_columns();
  if (columns == 0) return;
  const std::string line = fmt::format("{:.0f} s, {}; {}", run.elapsed_seconds(),
                                       format_size(run.memory_in_use()), run.progress());
  draw_progress_line(std::string_view(line).substr(0, columns - 1));
}

[[noreturn]] void end_process(const Reporter& report, int status, const std::string& message) {
  Cleanup::run_all_pending();
  end_progress_line();
  report(status, message);
  if (status > kSignalStatusBase) die_by_signal(status - kSignalStatusBase);
  std::_Exit(status);
}

void heed_signals(const Run& run, const Reporter& report) {
  const auto stop = [&](int status, const std::string& reason) {
    end_process(report, status, fmt::format("munu: {}; {}", reason, run.account_of_stop()));
  };
  if (caught_signal != 0) stop(kSignalStatusBase + caught_signal, "interrupted");
  if (unreadable_address == nullptr) return;
  const std::string file = Source::name_of_mapping(unreadable_address);
  if (file.empty()) stop(kSignalStatusBase + SIGBUS, "bus error");
  stop(kBadInput, fmt::format("error: {} was cut short or became unreadable during the run", file));
}

}  // namespace

RunSettings with_watchdog(RunSettings settings, const Reporter& report) {
  settings.on_budget_end = [report](const BudgetError& error) {
    end_process(report, kLimitReached, error.what());
  };
  settings.watch = [report, looks = 0U](const Run& run) mutable {
    heed_signals(run, report);
    ++looks;
    if (looks >= kLooksBeforeProgress && looks % kLooksPerProgress == 0) draw_progress(run);
  };
  return settings;
}

void perform_watched(Run& run, const Reporter& report, const std::function<void()>& work) {
  watched_run = &run;
  handle_signals(on_signal);
  handle_bus_errors();
  Source::map_large_files();
  std::exception_ptr failure;
  try {
    run.perform(work);
  } catch (...) {
    failure = std::current_exception();
  }
  handle_signals(SIG_DFL);
  std::signal(SIGBUS, SIG_DFL);
  heed_signals(run, report);
  end_progress_line();
  if (failure) std::rethrow_exception(failure);
}

void die_by_signal(int number) {
  std::signal(number, SIG_DFL);
  std::raise(number);
  std::_Exit(kSignalStatusBase + number);
}

}  // namespace munu
