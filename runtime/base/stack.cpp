#include "runtime/base/stack.hpp"

#include <pthread.h>
#include <sys/resource.h>

#include <algorithm>
#include <cstdint>
#include <future>
#include <memory>
#include <optional>

#include "runtime/base/run.hpp"

namespace munu {
namespace {

constexpr std::size_t kDeepStackBytes = std::size_t{1} << 30;
constexpr std::size_t kDefaultStackBytes = std::size_t{8} << 20;
constexpr std::chrono::milliseconds kTimeBetweenLooks{10};

// The low end of the stack, plus a reserve for unwinding and for frames that do not ask.
std::uintptr_t find_stack_floor() {
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return 1;
  void* lowest = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &lowest, &size);
  pthread_attr_destroy(&attributes);
  return reinterpret_cast<std::uintptr_t>(lowest) + size / 4;
}

void* run_handed_over(void* argument) {
  const std::unique_ptr<std::function<void()>> work(static_cast<std::function<void()>*>(argument));
  (*work)();
  return nullptr;
}

std::optional<pthread_t> start_thread(std::size_t stack_bytes, std::function<void()> work) {
  auto* const handed_over = new std::function<void()>(std::move(work));
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, stack_bytes);
  pthread_t thread{};
  const bool started = pthread_create(&thread, &attributes, run_handed_over, handed_over) == 0;
  pthread_attr_destroy(&attributes);
  if (started) return thread;
  delete handed_over;
  return std::nullopt;
}

std::size_t deep_stack_bytes() {
  rlimit address_space{};
  if (getrlimit(RLIMIT_AS, &address_space) != 0) return kDeepStackBytes;
  const std::size_t share = address_space.rlim_cur / 16 / kDefaultStackBytes * kDefaultStackBytes;
  return std::clamp(share, kDefaultStackBytes, kDeepStackBytes);
}

}  // namespace

std::size_t worker_stack_bytes() { return deep_stack_bytes() / 4; }

void run_on_deep_stack(const std::function<void()>& work, const std::function<void()>& watch) {
  std::packaged_task<void()> task([&work, &run = current_run()] {
    const Run::Membership membership(run);
    work();
  });
  std::future<void> outcome = task.get_future();
  auto thread = start_thread(deep_stack_bytes(), std::ref(task));
  // A smaller stack serves, with a lower limit on nesting.
  if (!thread && !watch) return work();
  if (!thread) thread = start_thread(kDefaultStackBytes, std::ref(task));
  if (!thread) throw std::bad_alloc();
  while (watch && outcome.wait_for(kTimeBetweenLooks) == std::future_status::timeout) watch();
  pthread_join(*thread, nullptr);
  outcome.get();
}

bool start_worker(std::function<void()> work) {
  const auto thread = start_thread(worker_stack_bytes(), std::move(work));
  if (thread) pthread_detach(*thread);
  return thread.has_value();
}

void require_stack_room() {
  check_stop();
  thread_local std::uintptr_t floor = 0;
  if (floor == 0) floor = find_stack_floor();
  if (reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) < floor) {
    throw LimitError(
        "the limit on nesting is reached: the input nests too deeply, or a definition recurses without end");
  }
}

}  // namespace munu
