// The library while a thread ends. Under the sanitizers, these also show that it leaves nothing behind.
#include <doctest/doctest.h>
#include <pthread.h>
#include <unistd.h>

#include <thread>
#include <vector>

#include "api/tests/lasting_state.hpp"

namespace jsonata::checks {
namespace {

using Answers = std::vector<std::string>;

void answer_into(void* answers) { static_cast<Answers*>(answers)->push_back(use_lasting_state()); }

TEST_CASE("the library works in the destructor of a pthread key or of a thread-local variable") {
  // The library's own key is older than ours, so it is run first.
  CHECK(use_lasting_state() == "");
  pthread_key_t key{};
  REQUIRE(pthread_key_create(&key, answer_into) == 0);
  Answers answers;
  std::thread([&] { pthread_setspecific(key, &answers); }).join();
  std::thread([&] {
    thread_local const std::unique_ptr<void, void (*)(void*)> local(&answers, answer_into);
    pthread_setspecific(key, &answers);
    answer_into(&answers);
  }).join();
  pthread_key_delete(key);
  CHECK(answers == Answers(4));
}

// With libc++, a thread that is ending cannot pass through `catch (...)`, even if that throws again.
#ifdef __GLIBCXX__

struct Call {
  jsonata_expression* expression;
  jsonata_options* options;
};

/// Gives what a thread ends with that evaluates `source`, where `$end` is the callback.
void* end_of_thread(const char* source, jsonata_callback end) {
  const auto call_first = [](void*, const jsonata_value* const* arguments, size_t, jsonata_error** error) {
    return jsonata_value_call(arguments[0], nullptr, 0, error);
  };
  Call call{jsonata_compile(source, JSONATA_STRLEN, 0, nullptr), jsonata_options_new()};
  for (const auto& [name, callback] : {std::pair<const char*, jsonata_callback>{"end", end}, {"call", call_first}}) {
    jsonata_value* function = jsonata_value_new_function(callback, nullptr, nullptr, nullptr, nullptr);
    jsonata_options_bind(call.options, name, function, nullptr);
    jsonata_value_free(function);
  }
  const auto start = [](void* given) -> void* {
    const Call& to_make = *static_cast<Call*>(given);
    jsonata_text_free(jsonata_transform(to_make.expression, "[1, 2]", JSONATA_STRLEN, to_make.options, nullptr));
    return nullptr;
  };
  pthread_t thread{};
  REQUIRE(pthread_create(&thread, nullptr, start, &call) == 0);
  void* result = nullptr;
  pthread_join(thread, &result);
  jsonata_options_free(call.options);
  jsonata_expression_free(call.expression);
  return result;
}

TEST_CASE("a callback may end its thread, or be cancelled") {
  static int mark = 0;
  const auto exit = [](void*, const jsonata_value* const*, size_t, jsonata_error**) -> jsonata_value* {
    pthread_exit(&mark);
  };
  const auto be_cancelled = [](void*, const jsonata_value* const*, size_t, jsonata_error**) -> jsonata_value* {
    pthread_cancel(pthread_self());
    for (;;) pause();
  };
  for (const char* source : {"$end()", "$map($, function($n) { {'a' & $n: $end('b' & $n)} })", "$eval('$end()')",
                             "$call(function() { $call($end) })", "$replace('a', /a/, $end)", "$^($end())"}) {
    CAPTURE(source);
    CHECK(end_of_thread(source, exit) == &mark);
    CHECK(end_of_thread(source, be_cancelled) == PTHREAD_CANCELED);  // NOLINT(performance-no-int-to-ptr)
  }
  CHECK(use_lasting_state() == "");
}

#endif

}  // namespace
}  // namespace jsonata::checks
