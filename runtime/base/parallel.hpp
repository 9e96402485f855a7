// Fork and join. Tasks belong to the run of their caller, and the first exception is passed on to the caller.
#pragma once

#include <cstddef>
#include <memory>
#include <type_traits>

namespace munu {

// A callable that is borrowed for the length of one call.
template <class... Arguments>
class Callback {
 public:
  template <class Callable, class = std::enable_if_t<!std::is_same_v<Callable, Callback>>>
  Callback(const Callable& callable)
      : callable_(std::addressof(callable)), call_([](const void* target, Arguments... arguments) {
          (*static_cast<const Callable*>(target))(arguments...);
        }) {}
  void operator()(Arguments... arguments) const { call_(callable_, arguments...); }

 private:
  const void* callable_;
  void (*call_)(const void*, Arguments...);
};

// Calls body(0) to body(count - 1), each as a task of its own. They may run one after another, so none
// may wait for one that has not started.
void parallel_for(std::size_t count, Callback<std::size_t> body);
void parallel_invoke(Callback<> first, Callback<> second);

// What spreads the tasks over threads: the pool of thread_pool.hpp, unless main() chooses another first.
using TaskRunner = void (*)(std::size_t count, Callback<std::size_t> body);
void set_task_runner(TaskRunner runner);

// The cores that this process may use, by its affinity mask and its control group.
unsigned usable_cores();

// Sets how many threads parallel_for and parallel_invoke use in a run that has no number of its own; the
// default is usable_cores(). Costs nothing until one of them runs. Not to be called while one does.
void set_thread_count(unsigned threads);
unsigned thread_count();

}  // namespace munu
