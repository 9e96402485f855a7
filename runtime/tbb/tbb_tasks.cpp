#include "runtime/tbb/tbb_tasks.hpp"

#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_for.h>
#include <oneapi/tbb/task_arena.h>
#include <sched.h>

#include <chrono>
#include <mutex>
#include <optional>
#include <thread>
#include <utility>

#include "runtime/base/parallel.hpp"
#include "runtime/base/stack.hpp"

namespace munu {
namespace {

struct ProcessSettings {
  unsigned threads = thread_count();
  tbb::global_control parallelism{tbb::global_control::max_allowed_parallelism, threads};
  tbb::global_control stack{tbb::global_control::thread_stack_size, worker_stack_bytes()};
};

// Never destroyed at exit, when workers may still be asleep.
ProcessSettings* settings = nullptr;
std::mutex settings_mutex;
thread_local bool is_inside_task = false;

void follow_thread_count() {
  const std::lock_guard lock(settings_mutex);
  if (settings != nullptr && settings->threads == thread_count()) return;
  delete std::exchange(settings, nullptr);
  settings = new ProcessSettings;
}

// Each calling thread has its own, so that one of two racing engines never waits in a task of the other.
tbb::task_arena& own_arena() {
  thread_local std::optional<tbb::task_arena> arena;
  const auto threads = static_cast<int>(thread_count());
  follow_thread_count();
  if (!arena || arena->max_concurrency() != threads) arena.emplace(threads);
  return *arena;
}

// A scheduler that packs threads together can leave a worker on its caller's core for the whole run, as both
// yield while they wait. One push is enough.
void leave_core(int core) {
  thread_local std::chrono::steady_clock::time_point next_push;
  if (core < 0 || sched_getcpu() != core || std::chrono::steady_clock::now() < next_push) return;
  next_push = std::chrono::steady_clock::now() + std::chrono::milliseconds(20);
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) != 0) return;
  cpu_set_t others = allowed;
  CPU_CLR(static_cast<std::size_t>(core), &others);
  if (sched_setaffinity(0, sizeof others, &others) == 0) sched_setaffinity(0, sizeof allowed, &allowed);
}

void run_tasks_on_tbb(std::size_t count, Callback<std::size_t> body) {
  const std::thread::id caller = std::this_thread::get_id();
  const int callers_core = sched_getcpu();
  const auto run_task = [&](std::size_t task) {
    if (std::this_thread::get_id() != caller) leave_core(callers_core);
    struct Inside {
      bool before = std::exchange(is_inside_task, true);
      ~Inside() { is_inside_task = before; }
    } const inside;
    body(task);
  };
  const auto run_all = [&] {
    // Isolated from the caller's group: otherwise a failure elsewhere would skip these tasks silently.
    tbb::task_group_context context(tbb::task_group_context::isolated);
    tbb::parallel_for(std::size_t{0}, count, run_task, tbb::simple_partitioner(), context);
  };
  if (is_inside_task) {
    run_all();
  } else {
    own_arena().execute(run_all);
  }
}

}  // namespace

void use_tbb() {
#ifdef MUNU_SANITIZED_THREADS
  // ThreadSanitizer cannot see into a packaged oneTBB.
  static_cast<void>(run_tasks_on_tbb);
#else
  set_task_runner(run_tasks_on_tbb);
#endif
}

}  // namespace munu
