#include "engine/value/random.hpp"

#include <sys/random.h>

#include <chrono>

namespace jsonata::engine {

std::uint64_t system_seed() {
  std::uint64_t seed = 0;
  if (getrandom(&seed, sizeof seed, 0) == sizeof seed) return seed;
  // A sandbox may forbid the call.
  const auto ticks = static_cast<std::uint64_t>(std::chrono::steady_clock::now().time_since_epoch().count());
  return Random(ticks).next_bits() ^ reinterpret_cast<std::uintptr_t>(&seed);
}

}  // namespace jsonata::engine
