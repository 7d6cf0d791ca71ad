// Keys in the form in which a small shape compares them: a word or two, and not byte by byte.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string_view>
#include <utility>

#include "engine/value/bytes.hpp"
#include "engine/value/value.hpp"

namespace jsonata::engine {

/// Two keys of up to `longest_whole` bytes are the same if these are.
struct KeyEnds {
  static constexpr std::size_t longest_whole = 15;

  [[gnu::always_inline]] explicit KeyEnds(std::string_view key) {
    const std::size_t size = key.size();
    const auto byte = [&](std::size_t offset) { return std::uint64_t{static_cast<unsigned char>(key[offset])}; };
    if (size >= 4) {
      const std::size_t taken = std::min<std::size_t>(size, 7);
      head = load<std::uint32_t>(key.data()) | byte(taken - 3) << 32 | byte(taken - 2) << 40 | byte(taken - 1) << 48;
    } else if (size > 0) {
      head = byte(0) | byte(size / 2) << 8 | byte(size - 1) << 16;
    }
    head |= std::uint64_t{std::min<std::size_t>(size, 255)} << 56;
    if (size >= 8) tail = load<std::uint64_t>(key.data() + size - 8);
  }

  bool operator==(const KeyEnds&) const = default;

  /// Not keyed with a secret, so it is only for tables that are too small for collisions to matter.
  std::uint32_t quick_hash() const {
    constexpr std::uint64_t odd = 0x9E37'79B9'7F4A'7C15;
    const std::uint64_t mixed = (head ^ head >> 29 ^ tail * 3 ^ tail >> 31) * odd;
    return static_cast<std::uint32_t>(mixed >> 40);
  }

  std::uint64_t head = 0;  ///< The first seven bytes, and the size.
  std::uint64_t tail = 0;  ///< The last eight, if there are as many.
};

/// A key that is written in an expression, prepared for being looked up many times.
struct FieldName {
  explicit FieldName(Value written)
      : name(std::move(written)),
        ends(text()),
        quick_hash(ends.quick_hash()),
        hash(static_cast<std::uint32_t>(hash_text(text()))) {
    if (!is_short()) ends.head = 1;
  }

  bool is_short() const { return name.size() <= KeyEnds::longest_whole; }
  std::string_view text() const { return name.text(); }

  Value name;
  KeyEnds ends;  ///< Unless it is short, those of no key: an empty one, with a first byte.
  std::uint32_t quick_hash;
  std::uint32_t hash;
};

}  // namespace jsonata::engine
