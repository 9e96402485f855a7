#include "runtime/base/run.hpp"

#include <fmt/format.h>

#include <utility>

#include "runtime/base/memory.hpp"
#include "runtime/base/stack.hpp"

namespace munu {
namespace {

thread_local Run* run_of_thread = nullptr;
constexpr std::atomic<bool> kNoAlarm = false;

}  // namespace

constinit thread_local const std::atomic<bool>* alarm_of_thread = &kNoAlarm;

Run::Run(RunSettings settings)
    : settings_(std::move(settings)),
      memory_before_(settings_.memory_bytes == 0 || settings_.owns_process ? 0 : allocated_memory()),
      alarm_(settings_.on_poll != nullptr) {}

void Run::perform(const std::function<void()>& work) {
  std::exception_ptr reason;
  const auto watch = [&] {
    if (reason) return;
    try {
      require_budgets();
      if (settings_.watch) settings_.watch(*this);
    } catch (...) {
      reason = std::current_exception();
      cancel();
    }
  };
  const auto work_as_member = [&] {
    const Membership membership(*this);
    check_stop();
    work();
  };
  const bool is_watched = settings_.seconds > 0 || settings_.memory_bytes > 0 || settings_.watch;
  try {
    run_on_deep_stack(work_as_member, is_watched ? std::function<void()>(watch) : nullptr);
  } catch (const Cancelled&) {
    if (!reason) throw;
  }
  if (reason) std::rethrow_exception(reason);
}

void Run::require_budgets() const {
  std::string spent;
  if (settings_.seconds > 0 && elapsed_seconds() >= settings_.seconds) {
    spent = fmt::format("the time budget of {} s is used up (--timeout raises it)", settings_.seconds);
  } else if (settings_.memory_bytes > 0 && memory_in_use() > settings_.memory_bytes) {
    spent = fmt::format("the memory budget of {} is used up (--memory raises it)",
                        format_size(settings_.memory_bytes));
  } else {
    return;
  }
  const std::string message = spent + "; " + account_of_stop();
  if (settings_.on_budget_end) settings_.on_budget_end(BudgetError(message));
  throw BudgetError(message);
}

void Run::cancel() {
  is_cancelled_ = true;
  alarm_ = true;
}

double Run::elapsed_seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start_).count();
}

std::uint64_t Run::memory_in_use() const {
  return std::max(allocated_memory(), memory_before_) - memory_before_;
}

std::vector<std::string> Run::warnings() const {
  const std::lock_guard lock(mutex_);
  return warnings_;
}

std::string Run::progress() const {
  const std::lock_guard lock(mutex_);
  return detail_.empty() ? phase_ : phase_ + ": " + detail_;
}

std::string Run::account_of_stop() const {
  return fmt::format("stopped after {:.1f} s and {} in {}", elapsed_seconds(), format_size(peak_memory()),
                     progress());
}

void Run::add_warning(const std::string& text) {
  if (settings_.on_warning) return settings_.on_warning(text);
  const std::lock_guard lock(mutex_);
  warnings_.push_back(text);
}

void Run::set_phase(std::string_view name) {
  const std::lock_guard lock(mutex_);
  phase_ = name;
  detail_.clear();
}

void Run::set_detail(std::string detail) {
  const std::lock_guard lock(mutex_);
  detail_ = std::move(detail);
}

Run::Membership::Membership(Run& run)
    : outer_(std::exchange(run_of_thread, &run)), outer_alarm_(std::exchange(alarm_of_thread, &run.alarm_)) {}

Run::Membership::~Membership() {
  run_of_thread = outer_;
  alarm_of_thread = outer_alarm_;
}

Run& current_run() {
  if (run_of_thread != nullptr) return *run_of_thread;
  static Run outside({.on_warning = print_message});
  return outside;
}

void answer_alarm() {
  Run& run = current_run();
  if (run.settings_.on_poll) run.settings_.on_poll(run);
  if (run.is_cancelled_) throw Cancelled();
}

}  // namespace munu
