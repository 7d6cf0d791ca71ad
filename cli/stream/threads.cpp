#include "cli/stream/threads.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <jsonata/stack_budget.hpp>
#include <utility>

#include "cli/platform.hpp"

namespace jsonata::cli {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20;
/// A plain recursive function takes under half of this; the rest is for calls from deep inside an expression.
constexpr std::size_t stack_per_call = 4096;
constexpr std::size_t base_stack = 8 * mebibyte;
constexpr std::size_t most_calls = 1'000'000;
constexpr std::size_t most_jobs = 256;

rlim_t address_space() {
  rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &limit);
  return limit.rlim_cur;
}

}  // namespace

ThreadPlan plan_threads(std::size_t jobs, std::size_t max_depth) {
  ThreadPlan plan{std::min(jobs == 0 ? platform::usable_cores() : jobs, most_jobs),
                  base_stack + std::min(max_depth == 0 ? most_calls : max_depth, most_calls) * stack_per_call};
  if (const rlim_t space = address_space(); space != RLIM_INFINITY) {
    plan.stack_size = std::clamp<std::size_t>(space / 4, mebibyte, plan.stack_size);
    plan.jobs = std::clamp<std::size_t>(space / 4 / plan.stack_size, 1, plan.jobs);
    platform::share_one_malloc_arena();
  }
  return plan;
}

void run_with_stack(std::size_t stack_size, const std::function<void()>& task) {
  // The main stack takes its address space as it grows, and if none is left by then, the process dies.
  if (address_space() != RLIM_INFINITY || !platform::grow_main_stack(stack_size)) {
    for (; stack_size >= mebibyte; stack_size /= 2) {
      if (Thread(stack_size, task).started()) return;
    }
  }
  task();
}

Thread::Thread(std::size_t stack_size, std::function<void()> task) : task_(std::move(task)) {
#ifdef JSONATA_PORTABLE
  // Without Linux's calls, the library may not be able to find out the size of this stack.
  task_ = [stack_size, inner = std::move(task_)] {
    constexpr std::size_t used_already = std::size_t{64} << 10;
    const StackBudget budget(stack_size - used_already);
    inner();
  };
#endif
  const auto enter = [](void* thread) -> void* {
    static_cast<Thread*>(thread)->task_();
    return nullptr;
  };
  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return;
  started_ = pthread_attr_setstacksize(&attributes, stack_size) == 0 &&
             pthread_create(&handle_, &attributes, enter, this) == 0;
  pthread_attr_destroy(&attributes);
}

Thread::~Thread() {
  if (started_) pthread_join(handle_, nullptr);
}

}  // namespace jsonata::cli
