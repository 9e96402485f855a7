#include "runtime/base/thread_pool.hpp"

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

#include "runtime/base/stack.hpp"

namespace munu {
namespace {

// Waking a thread costs tens of microseconds, and engines fork again sooner than that; a longer watch would
// take time from other processes.
constexpr std::chrono::microseconds kWatchBeforeSleep{200};
// An idle worker ends after this, so that a host does not keep it.
constexpr std::chrono::seconds kIdleLife{1};

// One call of parallel_for. It lives on its caller's stack.
struct Batch {
  std::size_t count;
  Callback<std::size_t> body;
  Batch* parent;  // the batch whose task made the call
  Batch* root = parent == nullptr ? this : parent->root;
  unsigned free_seats = thread_count() - 1;  // of a root: how many more workers may serve it
  std::atomic<std::size_t> next{0};
  unsigned helpers = 0;             // under the pool's lock
  std::exception_ptr failure = {};  // likewise

  bool is_within(const Batch* ancestor) const {
    const Batch* batch = this;
    while (batch != nullptr && batch != ancestor) batch = batch->parent;
    return batch == ancestor;
  }
};

thread_local Batch* running_batch = nullptr;

class ThreadPool {
 public:
  void run(Batch& batch) {
    Lock lock(mutex_);
    open_.push_back(&batch);
    hire(batch.count - 1);
    announce();
    work_on(batch, lock);
    std::erase(open_, &batch);
    // A caller helps only with what it waits for, so one of two racing engines never works for the other.
    while (batch.helpers > 0) {
      if (!help_within(&batch, lock)) await_news(lock);
    }
  }

 private:
  using Lock = std::unique_lock<std::mutex>;

  // Where no more threads can be had, fewer do the work.
  void hire(std::size_t wanted) {
    while (workers_ + 1 < thread_count() && workers_ - busy_workers_ < wanted &&
           start_worker([this] { serve(); })) {
      ++workers_;
    }
  }

  void serve() {
    Lock lock(mutex_);
    for (;;) {
      ++busy_workers_;
      const bool has_helped = help_within(nullptr, lock);
      --busy_workers_;
      if (!has_helped && !await_news(lock)) break;
    }
    --workers_;
  }

  // The oldest batch is the outermost, and so has the largest tasks.
  bool help_within(const Batch* ancestor, Lock& lock) {
    const auto found = std::find_if(open_.begin(), open_.end(), [&](const Batch* batch) {
      const bool may_help = ancestor == nullptr ? batch->root->free_seats > 0 : batch->is_within(ancestor);
      return may_help && batch->next < batch->count;
    });
    if (found == open_.end()) return false;
    Batch& batch = **found;
    const unsigned seats = ancestor == nullptr ? 1 : 0;  // whoever waits for a batch has a seat already
    batch.root->free_seats -= seats;
    ++batch.helpers;
    work_on(batch, lock);
    batch.root->free_seats += seats;
    if (--batch.helpers == 0) announce();
    return true;
  }

  static void work_on(Batch& batch, Lock& lock) {
    lock.unlock();
    Batch* const outer = std::exchange(running_batch, &batch);
    std::exception_ptr failure;
    try {
      for (std::size_t task = batch.next++; task < batch.count; task = batch.next++) batch.body(task);
    } catch (...) {
      failure = std::current_exception();
      batch.next = batch.count;
    }
    running_batch = outer;
    lock.lock();
    if (!batch.failure) batch.failure = std::move(failure);
  }

  void announce() {
    ++news_;
    changed_.notify_all();
  }

  // False if there was none for a worker's idle life.
  bool await_news(Lock& lock) {
    const auto has_news = [this, seen = news_.load()] { return news_ != seen; };
    lock.unlock();
    const auto end = std::chrono::steady_clock::now() + kWatchBeforeSleep;
    while (!has_news() && std::chrono::steady_clock::now() < end) std::this_thread::yield();
    lock.lock();
    return changed_.wait_for(lock, kIdleLife, has_news);
  }

  std::mutex mutex_;
  std::condition_variable changed_;
  std::atomic<std::uint64_t> news_{0};
  std::vector<Batch*> open_;
  unsigned workers_ = 0;
  unsigned busy_workers_ = 0;
};

}  // namespace

void run_tasks_on_pool(std::size_t count, Callback<std::size_t> body) {
  // Never destroyed, as workers may still be asleep in it at exit.
  static auto* const kPool = new ThreadPool;
  Batch batch{count, body, running_batch};
  kPool->run(batch);
  if (batch.failure) std::rethrow_exception(batch.failure);
}

}  // namespace munu
