#include "runtime/base/parallel.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>

#include "runtime/base/control_group.hpp"
#include "runtime/base/run.hpp"
#include "runtime/base/thread_pool.hpp"

namespace munu {
namespace {

std::atomic<unsigned> chosen_thread_count{0};
TaskRunner run_tasks = run_tasks_on_pool;

}  // namespace

void parallel_for(std::size_t count, Callback<std::size_t> body) {
  const auto run_task = [&body, &run = current_run()](std::size_t task) {
    const Run::Membership membership(run);
    check_stop();
    body(task);
  };
  if (count > 1 && thread_count() > 1) return run_tasks(count, run_task);
  for (std::size_t task = 0; task < count; ++task) run_task(task);
}

void parallel_invoke(Callback<> first, Callback<> second) {
  parallel_for(2, [&](std::size_t task) { task == 0 ? first() : second(); });
}

unsigned usable_cores() {
  cpu_set_t allowed;
  const auto cores =
      static_cast<unsigned>(sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1);
  return std::min(cores, control_group_limits().cores);
}

void set_task_runner(TaskRunner runner) { run_tasks = runner; }

void set_thread_count(unsigned threads) { chosen_thread_count = threads; }

unsigned thread_count() {
  if (const unsigned own = current_run().settings().threads; own != 0) return own;
  if (chosen_thread_count.load(std::memory_order_relaxed) == 0) chosen_thread_count = usable_cores();
  return chosen_thread_count.load(std::memory_order_relaxed);
}

}  // namespace munu
