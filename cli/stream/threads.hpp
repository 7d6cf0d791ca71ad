// Threads with a stack that is deep enough for --max-depth.
//
// The engine stops with D1011 when a stack runs low, so the limit that the user asked for is only real if the stack
// can hold it. Stack that is never touched costs address space but no memory; under `ulimit -v` it is the address
// space that runs out, so there the stacks get a quarter of it, and the number of threads gives way.
#pragma once

#include <pthread.h>

#include <cstddef>
#include <functional>

namespace jsonata::cli {

struct ThreadPlan {
  std::size_t jobs = 1;
  std::size_t stack_size = std::size_t{8} << 20;
};

/// `jobs` of 0 is one for each core, and `max_depth` of 0 is no limit.
ThreadPlan plan_threads(std::size_t jobs, std::size_t max_depth);

/// Runs `task`, which must not throw: on the main thread if its stack can grow to `stack_size`, else on another.
void run_with_stack(std::size_t stack_size, const std::function<void()>& task);

class Thread {
 public:
  /// Starts `task`, which must not throw, if the system has a thread to spare.
  Thread(std::size_t stack_size, std::function<void()> task);
  Thread(const Thread&) = delete;
  Thread& operator=(const Thread&) = delete;
  /// Waits for the task.
  ~Thread();

  bool started() const { return started_; }

 private:
  std::function<void()> task_;
  pthread_t handle_{};
  bool started_ = false;
};

}  // namespace jsonata::cli
