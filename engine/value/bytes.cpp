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

bool same_long_bytes(const char* left, const char* right, std::size_t size) {
  return compare_bytes({left, size}, {right, size}) == 0;
}

std::size_t skip_same_parts(std::string_view left, std::string_view right) {
  std::size_t skipped = 0;
  while (left.size() - skipped > longest_pass &&
         left.substr(skipped, longest_pass) == right.substr(skipped, longest_pass)) {
    spend_bytes(longest_pass);
    skipped += longest_pass;
  }
  spend_bytes(std::min(left.size() - skipped, longest_pass));
  return skipped;
}

int compare_bytes(std::string_view left, std::string_view right) {
  const std::size_t skipped = skip_same_parts(left, right);
  return left.substr(skipped).compare(right.substr(skipped));
}

void copy_long_bytes(char* out, std::string_view text) {
  for_each_part(std::span(text), [&](std::span<const char> part) { out = std::copy(part.begin(), part.end(), out); });
}

std::uint64_t hash_text(std::string_view text) {
  const auto& secret = secrets();
  const char* bytes = text.data();
  std::size_t size = text.size();
  std::uint64_t state = secret[1];
  for (; size > 16; bytes += 16, size -= 16) {
    spend();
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
