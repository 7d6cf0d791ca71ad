#include "engine/value/stack.hpp"

#include <pthread.h>
#include <sys/auxv.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <string>

#include "engine/value/error.hpp"
#include "engine/value/sanitizer.hpp"

namespace jsonata::engine {
namespace {

constexpr std::uintptr_t kibibyte = 1024;
constexpr std::uintptr_t margin = (address_sanitizer ? 128 : 48) * kibibyte;

struct Bounds {
  std::uintptr_t low = 0;
  std::uintptr_t high = 0;
};

/// `pthread_getattr_np` reads /proc for the main thread, which would be a tenth of the command's start-up. The
/// program's name lies in the last page of that thread's stack, and the resource limit gives its size.
Bounds main_thread_bounds() {
  rlimit limit{};
  getrlimit(RLIMIT_STACK, &limit);
  const std::uintptr_t size = std::min<std::uintptr_t>(limit.rlim_cur, 512 * kibibyte * kibibyte);
  const std::uintptr_t high = getauxval(AT_EXECFN) + 8 * kibibyte;
  return {high - size, high};
}

Bounds thread_bounds(std::uintptr_t address) {
  if (getpid() == gettid()) {
    const Bounds bounds = main_thread_bounds();
    if (address > bounds.low && address < bounds.high) return bounds;
  }
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return {};
  void* low = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &low, &size);
  pthread_attr_destroy(&attributes);
  return {reinterpret_cast<std::uintptr_t>(low), reinterpret_cast<std::uintptr_t>(low) + size};
}

}  // namespace

namespace stack_detail {

constinit thread_local SafeRange safe_range;

bool is_low(std::uintptr_t address) {
  if (safe_range.span != 0 && address < safe_range.floor && safe_range.floor - address <= margin) return true;
  thread_local const Bounds own = thread_bounds(address);
  // On a fibre's stack, whose size cannot be asked for, assume that a modest amount is left.
  const bool on_own_stack = address > own.low && address < own.high;
  const Bounds bounds = on_own_stack ? own : Bounds{address - margin - 64 * kibibyte, address + 16 * kibibyte};
  if (address - bounds.low < margin) return true;
  safe_range = {bounds.low + margin, bounds.high - bounds.low - margin};
  return false;
}

}  // namespace stack_detail

void fail_nesting(unsigned depth, const char* what) {
  fail("X2002",
       std::string(what) + (depth > max_nesting ? " is nested more than " + std::to_string(max_nesting) + " levels deep"
                                                : " is nested too deeply for this thread's stack"));
}

}  // namespace jsonata::engine
