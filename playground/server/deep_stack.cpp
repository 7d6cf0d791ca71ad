#include "server/deep_stack.hpp"

#include <pthread.h>

#include <future>
#include <jsonata/stack_budget.hpp>

namespace jsonata::playground {

std::string on_deep_stack(const std::function<std::string()>& task) {
  // docs/limits.md asks for 48 MB at the default depth, and explaining takes more. Untouched stack costs no memory.
  static constexpr std::size_t stack_size = std::size_t{128} << 20;
  using Job = std::packaged_task<std::string()>;
  Job job([&] {
    const StackBudget budget(stack_size - (std::size_t{1} << 20));
    return task();
  });
  const auto enter = [](void* argument) -> void* {
    (*static_cast<Job*>(argument))();
    return nullptr;
  };

  pthread_attr_t attributes;
  if (pthread_attr_init(&attributes) != 0) return task();
  pthread_t thread{};
  const bool started =
      pthread_attr_setstacksize(&attributes, stack_size) == 0 && pthread_create(&thread, &attributes, enter, &job) == 0;
  pthread_attr_destroy(&attributes);
  // On this thread's own stack, a deep recursion is still an error and not a crash.
  if (!started) return task();
  pthread_join(thread, nullptr);
  return job.get_future().get();
}

}  // namespace jsonata::playground
