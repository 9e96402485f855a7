// Deep recursion. Commands run on a stack far larger than a thread's default, and recursive functions
// ask for room, so input that nests too deeply is refused rather than a crash.
#pragma once

#include <cstddef>
#include <functional>

namespace munu {

// The size of the stack that the workers of parallel_for get: a quarter of a command's, which is 1 GiB, or
// less under `ulimit -v`.
std::size_t worker_stack_bytes();

// Runs `work` on a thread with a deep stack, waits for it, and passes its exception on. Meanwhile the caller
// calls `watch` every 10 ms, which must not throw.
void run_on_deep_stack(const std::function<void()>& work, const std::function<void()>& watch = {});

// Runs `work` on a detached thread with a worker's stack. False if no thread can be had.
bool start_worker(std::function<void()> work);

// Throws a LimitError when the calling thread's stack is nearly full, and checks for a stop. Costs a few
// instructions.
void require_stack_room();

}  // namespace munu
