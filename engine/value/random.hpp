// Random numbers that are the same on every platform for the same seed. Not for secrets.
#pragma once

#include <cstdint>

namespace jsonata::engine {

/// Unpredictable bits from the operating system.
std::uint64_t system_seed();

/// SplitMix64.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t next_bits() {
    std::uint64_t bits = state_ += 0x9E3779B97F4A7C15;
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return bits ^ bits >> 31;
  }

  /// At least 0 and less than 1.
  double next_fraction() { return static_cast<double>(next_bits() >> 11) * 0x1p-53; }

 private:
  std::uint64_t state_;
};

}  // namespace jsonata::engine
