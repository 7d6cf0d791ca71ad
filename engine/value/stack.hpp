// Keeps recursion within the stack that it runs on, whatever its size.
//
// Whatever recurses on user input asks `stack_is_low` on the way down. The margin that remains is enough for the
// deepest leaf (compiling a regex, throwing an error).
//
// The stack's end is the one that the host has declared, or else the thread's. On a fibre for which nothing has been
// declared, a modest amount is assumed to be left below the place where the question is first asked.
#pragma once

#include <cstdint>

#include "engine/value/checks.hpp"
#include "engine/value/thread_state.hpp"

namespace jsonata::engine {

/// The deepest that a document, a built value or an expression may nest.
inline constexpr unsigned max_nesting = 1000;

namespace stack_detail {
[[gnu::cold]] bool is_low(std::uintptr_t address);
}  // namespace stack_detail

/// Whether it would be low after `ahead` more bytes.
inline bool stack_is_low(std::uintptr_t ahead = 0) {
  const auto address = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - ahead;
  return checks_limits && address - thread_state.safe_floor >= thread_state.safe_span && stack_detail::is_low(address);
}

/// Throws X2002. `what` is "the value", "the expression" or the like.
[[noreturn, gnu::cold]] void fail_nesting(unsigned depth, const char* what);

inline bool is_too_deep(unsigned depth) { return checks_limits && (depth > max_nesting || stack_is_low()); }

/// Call on entering a container or subexpression; the outermost one has depth 1.
inline void check_nesting(unsigned depth, const char* what = "the value") {
  if (is_too_deep(depth)) fail_nesting(depth, what);
}

}  // namespace jsonata::engine
