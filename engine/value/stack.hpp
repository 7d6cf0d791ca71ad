// Keeps recursion within the calling thread's stack, whatever its size.
//
// Whatever recurses on user input asks `stack_is_low` on the way down. The margin that remains is enough for the
// deepest leaf (compiling a regex, throwing an error).
#pragma once

#include <cstdint>

#include "engine/value/checks.hpp"

namespace jsonata::engine {

/// The deepest that a document, a built value or an expression may nest.
inline constexpr unsigned max_nesting = 1000;

namespace stack_detail {
/// Addresses from `floor` to `floor + span` are known to be safe. Empty until the thread first asks.
struct SafeRange {
  std::uintptr_t floor = 0;
  std::uintptr_t span = 0;
};
[[gnu::tls_model("initial-exec")]] extern constinit thread_local SafeRange safe_range;
[[gnu::cold]] bool is_low(std::uintptr_t address);
}  // namespace stack_detail

/// Whether it would be low after `ahead` more bytes.
inline bool stack_is_low(std::uintptr_t ahead = 0) {
  const auto address = reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - ahead;
  return checks_limits && address - stack_detail::safe_range.floor >= stack_detail::safe_range.span &&
         stack_detail::is_low(address);
}

/// Throws X2002. `what` is "the value", "the expression" or the like.
[[noreturn, gnu::cold]] void fail_nesting(unsigned depth, const char* what);

inline bool is_too_deep(unsigned depth) { return checks_limits && (depth > max_nesting || stack_is_low()); }

/// Call on entering a container or subexpression; the outermost one has depth 1.
inline void check_nesting(unsigned depth, const char* what = "the value") {
  if (is_too_deep(depth)) fail_nesting(depth, what);
}

}  // namespace jsonata::engine
