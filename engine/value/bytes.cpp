#include "engine/value/bytes.hpp"

#include <array>

#include "engine/value/budget.hpp"
#include "engine/value/random.hpp"

namespace jsonata::engine {
namespace {

const std::array<std::uint64_t, 3>& secrets() {
  static const std::array<std::uint64_t, 3> drawn = [] {
    Random random(system_seed());
    return std::array{random.next_bits(), random.next_bits(), random.next_bits() | 1};
  }();
  return drawn;
}

/// The two halves of the full product, folded together.
std::uint64_t mix(std::uint64_t left, std::uint64_t right) {
  const __uint128_t product = static_cast<__uint128_t>(left) * right;
  return static_cast<std::uint64_t>(product) ^ static_cast<std::uint64_t>(product >> 64);
}

}  // namespace

bool same_long_bytes(const char* left, const char* right, std::size_t size) noexcept {
  owe_bytes(size);
  return std::memcmp(left, right, size) == 0;
}

void copy_long_bytes(char* out, std::string_view text) {
  for (; text.size() > longest_pass; text.remove_prefix(longest_pass), out += longest_pass) {
    std::memcpy(out, text.data(), longest_pass);
    spend_bytes(longest_pass);
  }
  owe_bytes(text.size());
  std::memcpy(out, text.data(), text.size());
}

std::uint64_t hash_text(std::string_view text) {
  const auto& secret = secrets();
  const char* bytes = text.data();
  std::size_t size = text.size();
  std::uint64_t state = secret[1];
  if (size > 16) owe_bytes(size);
  for (; size > 16; bytes += 16, size -= 16) {
    state = mix(load<std::uint64_t>(bytes) ^ secret[0], load<std::uint64_t>(bytes + 8) ^ state);
  }
  std::uint64_t first = 0;
  std::uint64_t last = 0;
  if (size >= 8) {
    first = load<std::uint64_t>(bytes);
    last = load<std::uint64_t>(bytes + size - 8);
  } else if (size >= 4) {
    first = load<std::uint32_t>(bytes);
    last = load<std::uint32_t>(bytes + size - 4);
  } else if (size > 0) {
    first = std::uint64_t{load<std::uint8_t>(bytes)} << 8 | load<std::uint8_t>(bytes + size / 2);
    last = load<std::uint8_t>(bytes + size - 1);
  }
  return mix(mix(first ^ secret[0], last ^ state) + text.size(), secret[2]);
}

std::uint64_t hash_words(std::uint64_t first, std::uint64_t second) {
  const auto& secret = secrets();
  return mix(mix(first ^ secret[0], second ^ secret[1]), secret[2]);
}

}  // namespace jsonata::engine
