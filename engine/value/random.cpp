#include "engine/value/random.hpp"

#include <chrono>

#include "engine/platform/system.hpp"

namespace jsonata::engine {

std::uint64_t system_seed() {
  if (const std::optional<std::uint64_t> bits = platform::random_bits()) return *bits;
  const auto ticks = static_cast<std::uint64_t>(std::chrono::steady_clock::now().time_since_epoch().count());
  return Random(ticks).next_bits() ^ reinterpret_cast<std::uintptr_t>(&ticks);
}

}  // namespace jsonata::engine
