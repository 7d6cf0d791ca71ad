// What the tests of limits share: outcomes as text, threads with a chosen stack, and repetitive expressions.
#pragma once

#include <doctest/doctest.h>
#include <pthread.h>

#include <cstddef>
#include <functional>
#include <jsonata/jsonata.hpp>
#include <string>
#include <string_view>

#include "api/testing.hpp"

namespace jsonata::testing {

/// What `action` gives, or the code of its error.
inline std::string result_or_code(const std::function<std::string()>& action) {
  try {
    return action();
  } catch (const Error& error) {
    return error.code();
  }
}

/// The result's text, "missing" or an error's code, which must be the same with optimisations and without.
inline std::string outcome(std::string_view source, const Limits& limits = {}, std::string_view json = R"({"a":1})") {
  const auto with = [&](Optimisations optimisations) {
    return result_or_code(
        [&] { return compile(source, {}, optimisations).transform(json, {.limits = limits}).value_or("missing"); });
  };
  const std::string optimised = with(all_optimisations);
  const std::string plain = with(no_optimisations);
  return optimised == plain ? optimised : optimised + " with optimisations, but " + plain + " without";
}

inline constexpr std::size_t small_stack = std::size_t{256} << 10;
/// So large that only the stated limits matter, even with a sanitizer's frames.
inline constexpr std::size_t large_stack = std::size_t{256} << 20;

inline void on_stack(std::size_t bytes, std::function<void()> action) {
#ifdef JSONATA_PORTABLE
  // That build cannot find out the size of a thread's stack.
  action = [bytes, inner = std::move(action)] {
    const StackBudget budget(bytes - (std::size_t{16} << 10));
    inner();
  };
#endif
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, bytes);
  const auto start = [](void* given) -> void* {
    (*static_cast<std::function<void()>*>(given))();
    return nullptr;
  };
  pthread_t thread{};
  REQUIRE(pthread_create(&thread, &attributes, start, &action) == 0);
  pthread_join(thread, nullptr);
  pthread_attr_destroy(&attributes);
}

inline std::string repeated(std::string_view text, std::size_t count) {
  std::string all;
  while (count-- > 0) all += text;
  return all;
}

/// A way to nest text within text.
struct Nesting {
  std::string_view open;
  std::string_view inside;
  std::string_view close;

  std::string to_depth(std::size_t depth) const {
    return repeated(open, depth).append(inside) + repeated(close, depth);
  }
};

inline constexpr Nesting document_nestings[] = {{"[", "1", "]"}, {R"({"a":)", "1", "}"}};
inline constexpr Nesting expression_nestings[] = {
    {"(", "1", ")"},   {"[", "1", "]"},   {R"({"a":)", "1", "}"}, {"$string(", "1", ")"},      {"$[", "true", "]"},
    {"a^(", "1", ")"}, {"$.(", "1", ")"}, {"«{", "1", "}»"},      {"function(){", "1", "}()"}, {R"(a{"k":)", "1", "}"},
    {"1?", "1", ":2"}, {"$a:=", "1", ""}, {"-", "a", ""},
};

}  // namespace jsonata::testing
