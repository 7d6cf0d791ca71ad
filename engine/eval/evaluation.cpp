#include "engine/eval/evaluation.hpp"

#include <chrono>

namespace jsonata::engine {

double Evaluation::now() {
  if (!fixed_now) {
    const auto elapsed = std::chrono::system_clock::now().time_since_epoch();
    fixed_now = static_cast<double>(std::chrono::floor<std::chrono::milliseconds>(elapsed).count());
  }
  return *fixed_now;
}

Random& Evaluation::random() {
  if (!random_) random_.emplace(fixed_seed ? *fixed_seed : system_seed());
  return *random_;
}

std::uint64_t Evaluation::unguessable_bits() { return fixed_seed ? random().next_bits() : system_seed(); }

}  // namespace jsonata::engine
