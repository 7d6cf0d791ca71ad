// How much of this thread's stack is free. The library watches that for itself, but not for this module or for Python.
#pragma once

#include <pthread.h>

#include <cstddef>
#include <cstdint>

namespace jsonata::python {

struct ThreadStack {
  std::uintptr_t low = 0;
  std::size_t size = 0;  ///< Zero if it is not known.

  static const ThreadStack& own() {
    thread_local const ThreadStack stack = [] {
      ThreadStack found;
      pthread_attr_t attributes;
      if (pthread_getattr_np(pthread_self(), &attributes) != 0) return found;
      void* start = nullptr;
      if (pthread_attr_getstack(&attributes, &start, &found.size) == 0)
        found.low = reinterpret_cast<std::uintptr_t>(start);
      pthread_attr_destroy(&attributes);
      return found;
    }();
    return stack;
  }

  /// Whether the caller is on this stack, with less than `bytes` of it free.
  bool has_less_than(std::size_t bytes) const {
    return reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)) - low < bytes;
  }
};

/// Whether a conversion must stop at this depth.
inline bool is_too_deep(unsigned depth) {
  constexpr unsigned max_nesting = 1000;
  constexpr unsigned always_safe = 8;
  constexpr std::size_t margin = std::size_t{48} << 10;
  return depth > always_safe && (depth > max_nesting || ThreadStack::own().has_less_than(margin));
}

}  // namespace jsonata::python
