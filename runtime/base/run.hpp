// One piece of work and all that belongs to it: budgets, threads, warnings, statistics and progress. Runs
// share nothing, so a process may have several at once.
//
// A run is stopped by polling: check_stop() of progress.hpp throws on each of its threads, and unwinding
// frees what they held.
#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <exception>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

#include "runtime/base/diagnostics.hpp"
#include "runtime/base/progress.hpp"
#include "runtime/base/statistics.hpp"

namespace munu {

class Run;

// A budget of 0 is none.
struct RunSettings {
  double seconds = 0;
  // Linux tells only what the whole process holds, so this bounds how much that grows during the run.
  std::uint64_t memory_bytes = 0;
  bool owns_process = false;  // what the process held before the run then counts too
  unsigned threads = 0;       // by default, as set_thread_count() says

  // Takes each warning as it arises; the run then keeps none.
  std::function<void(const std::string&)> on_warning = {};
  // The thread that called perform() calls this every 10 ms. What it throws ends the run.
  std::function<void(Run&)> watch = {};
  // Hears of a spent budget before the work does.
  std::function<void(const BudgetError&)> on_budget_end = {};
  // For tests, which stop a run without a clock. Any thread may call it.
  std::function<void(Run&)> on_poll = {};
};

class Run {
 public:
  // The budgets count from now.
  explicit Run(RunSettings settings = {});

  // Does `work` on a deep stack and waits for it. Throws what `work` or the watch throws, a BudgetError, or
  // Cancelled.
  void perform(const std::function<void()>& work);
  // From any thread or signal handler.
  void cancel();

  const RunSettings& settings() const { return settings_; }
  double elapsed_seconds() const;
  std::uint64_t memory_in_use() const;
  std::vector<std::string> warnings() const;
  // "PHASE: DETAIL"
  std::string progress() const;
  // "stopped after 1.5 s and 20 MiB in PHASE: DETAIL"
  std::string account_of_stop() const;

  void add_warning(const std::string& text);
  void set_phase(std::string_view name);
  void set_detail(std::string detail);

  Statistics statistics;

  // While it lives, its thread works for the run. parallel_for and run_on_deep_stack see to this themselves.
  class Membership {
   public:
    explicit Membership(Run& run);
    Membership(const Membership&) = delete;
    Membership& operator=(const Membership&) = delete;
    ~Membership();

   private:
    Run* outer_;
    const std::atomic<bool>* outer_alarm_;
  };

 private:
  friend void answer_alarm();
  void require_budgets() const;

  const RunSettings settings_;
  const std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
  const std::uint64_t memory_before_;
  std::atomic<bool> alarm_;  // makes check_stop() look closer
  std::atomic<bool> is_cancelled_ = false;
  mutable std::mutex mutex_;
  std::vector<std::string> warnings_;
  std::string phase_ = "read";
  std::string detail_;
};

// The run that this thread works for. Other threads share one that prints its warnings and has no budgets.
Run& current_run();

}  // namespace munu
