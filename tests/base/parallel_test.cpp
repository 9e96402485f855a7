#include "runtime/base/parallel.hpp"

#include <gtest/gtest.h>

#include <latch>
#include <thread>

#include "runtime/base/run.hpp"
#include "runtime/base/stack.hpp"

namespace munu::test {
namespace {

TEST(ParallelThreads, RunsEachNestedTaskOnce) {
  set_thread_count(2);
  std::vector<int> runs(400);
  parallel_for(
      20, [&](std::size_t row) { parallel_for(20, [&](std::size_t column) { ++runs[row * 20 + column]; }); });
  EXPECT_EQ(runs, std::vector<int>(400, 1));
}

TEST(ParallelThreads, PassesAnExceptionOn) {
  set_thread_count(2);
  EXPECT_THROW(parallel_invoke([] {}, [] { throw InputError("no"); }), InputError);
}

std::size_t descend(std::size_t levels) {
  require_stack_room();
  volatile char frame[4096] = {1};
  return levels == 0 ? 0 : descend(levels - 1) + static_cast<std::size_t>(frame[0]);
}

// Each task waits for the other, so one of them runs on a worker.
TEST(ParallelThreads, GivesWorkersADeepStack) {
  set_thread_count(2);
  run_on_deep_stack([] {
    std::latch both(2);
    parallel_for(2, [&](std::size_t /*task*/) {
      both.arrive_and_wait();
      EXPECT_EQ(descend(10000), 10000U);
    });
  });
}

TEST(ParallelThreads, ServesTwoCallersAtOnce) {
  set_thread_count(3);
  const auto sum_often = [](std::thread::id other) {
    for (int round = 0; round < 300; ++round) {
      std::atomic<std::size_t> sum = 0;
      parallel_for(8, [&](std::size_t row) {
        EXPECT_NE(std::this_thread::get_id(), other);
        parallel_for(8, [&](std::size_t column) { sum += row * 8 + column; });
      });
      ASSERT_EQ(sum, 63U * 64 / 2);
    }
  };
  const std::jthread second(sum_often, std::this_thread::get_id());
  sum_often(second.get_id());
}

// The pool has more workers than the run may use.
TEST(ParallelThreads, KeepsTasksInTheirRunAndWithinItsThreads) {
  set_thread_count(4);
  std::latch all(4);
  parallel_for(4, [&](std::size_t /*task*/) { all.arrive_and_wait(); });
  std::atomic<int> running = 0;
  const auto task = [&](std::size_t /*task*/) {
    EXPECT_LE(++running, 2);
    warn("from a task");
    std::this_thread::yield();
    --running;
  };
  munu::Run run({.threads = 2});
  run.perform([&] { parallel_for(20, [&](std::size_t /*row*/) { parallel_for(20, task); }); });
  EXPECT_EQ(run.warnings().size(), 400U);
}

TEST(Stack, RefusesEndlessRecursion) { EXPECT_THROW(descend(SIZE_MAX), LimitError); }

TEST(Stack, IsDeeperThanTheDefault) {
  run_on_deep_stack([] { EXPECT_EQ(descend(10000), 10000U); });
}

}  // namespace
}  // namespace munu::test
