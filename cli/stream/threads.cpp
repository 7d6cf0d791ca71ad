#include "cli/stream/threads.hpp"

#include <malloc.h>
#include <sched.h>
#include <sys/resource.h>

#include <algorithm>
#include <utility>

namespace jsonata::cli {
namespace {

constexpr std::size_t mebibyte = std::size_t{1} << 20;
/// A plain recursive function takes under half of this; the rest is for calls from deep inside an expression.
constexpr std::size_t stack_per_call = 4096;
constexpr std::size_t base_stack = 8 * mebibyte;
constexpr std::size_t most_calls = 1'000'000;
constexpr std::size_t most_jobs = 256;
/// Linux leaves 128 MB free below the main thread's stack, whatever its limit was at the start.
constexpr std::size_t largest_main_stack = 120 * mebibyte;

rlim_t address_space() {
  rlimit limit{RLIM_INFINITY, RLIM_INFINITY};
  getrlimit(RLIMIT_AS, &limit);
  return limit.rlim_cur;
}

std::size_t usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? static_cast<std::size_t>(CPU_COUNT(&cores)) : 1;
}

bool grow_main_stack(std::size_t size) {
  // That stack takes its address space as it grows, and if none is left by then, the process dies.
  if (size > largest_main_stack || address_space() != RLIM_INFINITY) return false;
  rlimit limit{};
  if (getrlimit(RLIMIT_STACK, &limit) != 0) return false;
  limit.rlim_cur = size;
  return setrlimit(RLIMIT_STACK, &limit) == 0;
}

}  // namespace

ThreadPlan plan_threads(std::size_t jobs, std::size_t max_depth) {
  ThreadPlan plan{std::min(jobs == 0 ? usable_cores() : jobs, most_jobs),
                  base_stack + std::min(max_depth == 0 ? most_calls : max_depth, most_calls) * stack_per_call};
  if (const rlim_t space = address_space(); space != RLIM_INFINITY) {
    plan.stack_size = std::clamp<std::size_t>(space / 4, mebibyte, plan.stack_size);
    plan.jobs = std::clamp<std::size_t>(space / 4 / plan.stack_size, 1, plan.jobs);
#ifdef M_ARENA_MAX
    mallopt(M_ARENA_MAX, 1);  // Each further arena would reserve 64 MB.
#endif
  }
  return plan;
}

void run_with_stack(std::size_t stack_size, const std::function<void()>& task) {
  if (!grow_main_stack(stack_size)) {
    for (; stack_size >= mebibyte; stack_size /= 2) {
      if (Thread(stack_size, task).started()) return;
    }
  }
  task();
}

Thread::Thread(std::size_t stack_size, std::function<void()> task) : task_(std::move(task)) {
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
