// The value of a JSON number whose syntax has been checked.
#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "engine/json/tree_builder.hpp"
#include "engine/value/number.hpp"
#include "engine/value/text_buffer.hpp"

namespace jsonata::engine {

/// In digits and a point. So many are exact in a double, as are small powers of ten, so one division rounds correctly.
inline constexpr std::ptrdiff_t longest_short_number = 15;

/// The integer that `whole` digits make together with the `places` after the point that follows them. `text` has nine
/// readable bytes.
[[gnu::always_inline]] inline std::uint64_t value_of_digits(const char* text, unsigned whole, unsigned places) {
  const unsigned count = whole + places;
  if (std::endian::native != std::endian::little || count > 8) {
    std::uint64_t value = 0;
    for (unsigned at = 0; at < count; ++at)
      value = value * 10 + static_cast<std::uint64_t>(text[at < whole ? at : at + 1] - '0');
    return value;
  }
  // A loop would end at an unforeseeable place. Here the digits go to the top of one word, without the point, and
  // neighbours are joined: in twos, in fours, and all eight.
  const std::uint64_t before_point = ~std::uint64_t{0} >> (64 - 8 * whole);
  std::uint64_t word = (load<std::uint64_t>(text) & before_point) | (load<std::uint64_t>(text + 1) & ~before_point);
  word = (word << (64 - 8 * count)) & 0x0F0F0F0F0F0F0F0F;
  word = (word * 10 + (word >> 8)) & 0x00FF00FF00FF00FF;
  word = (word * 100 + (word >> 16)) & 0x0000FFFF0000FFFF;
  return (word * 10000 + (word >> 32)) & 0xFFFFFFFF;
}

/// For one that is no longer than that and has no exponent. `places` of its `digits` stand after the point.
[[gnu::always_inline]] inline Value short_number(std::uint64_t digits, std::ptrdiff_t places, bool negative) {
  static constexpr std::array<double, 15> powers{1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6, 1e7,
                                                 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
  const double size = static_cast<double>(static_cast<std::int64_t>(digits)) / powers[static_cast<std::size_t>(places)];
  const std::uint64_t sign = std::uint64_t{negative} << 63;
  return Value::number(std::bit_cast<double>(std::bit_cast<std::uint64_t>(size) | sign));
}

inline Value long_number(std::string_view text, const TreeBuilder& builder) {
  check_string_size(text.size());
  if (is_long_integer(text)) return Value::pointing_to(Kind::LongInteger, builder.lasting(text), text.size(), 0);
  return Value::number(parse_double(text));
}

}  // namespace jsonata::engine
