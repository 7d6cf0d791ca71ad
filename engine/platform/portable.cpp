#include <pthread.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "engine/platform/system.hpp"

#ifndef __APPLE__
// NOLINTNEXTLINE(readability-redundant-declaration): POSIX has no header that declares it.
extern "C" char** environ;
#endif

namespace jsonata::engine::platform {

#ifdef __APPLE__

AddressRange thread_stack() {
  const auto high = reinterpret_cast<std::uintptr_t>(pthread_get_stackaddr_np(pthread_self()));
  return {high - pthread_get_stacksize_np(pthread_self()), high};
}

#else

/// Knows only the main thread's stack. The environment that the process started with lies in the last pages of that,
/// above any that has been set since, and the resource limit gives its size.
AddressRange thread_stack() {
  std::uintptr_t high = 0;
  for (char** variable = environ; variable != nullptr && *variable != nullptr; ++variable) {
    high = std::max(high, reinterpret_cast<std::uintptr_t>(*variable) + std::strlen(*variable));
  }
  high = std::max(high, reinterpret_cast<std::uintptr_t>(environ)) + 8192;
  rlimit limit{};
  getrlimit(RLIMIT_STACK, &limit);
  return {high - std::min<std::uintptr_t>({limit.rlim_cur, std::uintptr_t{512} << 20, high}), high};
}

#endif

std::optional<std::uint64_t> random_bits() {
  std::uint64_t bits = 0;
  if (getentropy(&bits, sizeof bits) != 0) return {};
  return bits;
}

void* map_pages(std::size_t bytes) { return std::malloc(bytes); }

void* remap_pages(void* memory, std::size_t /*old_bytes*/, std::size_t new_bytes) {
  return std::realloc(memory, new_bytes);
}

void unmap_pages(void* memory, std::size_t /*bytes*/) { std::free(memory); }

std::optional<int> own_symbols_first() { return {}; }

}  // namespace jsonata::engine::platform
