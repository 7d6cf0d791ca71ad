// The value of a JSON number whose syntax has been checked.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

#include "engine/json/tree_builder.hpp"
#include "engine/value/number.hpp"
#include "engine/value/text_buffer.hpp"

namespace jsonata::engine {

/// In digits and a point. So many are exact in a double, as are small powers of ten, so one division rounds correctly.
inline constexpr std::ptrdiff_t longest_short_number = 15;

/// For one that is no longer than that and has no exponent. `places` of its `digits` stand after the point.
[[gnu::always_inline]] inline Value short_number(std::uint64_t digits, std::ptrdiff_t places, bool negative) {
  static constexpr std::array<double, 15> powers{1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6, 1e7,
                                                 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14};
  auto number = static_cast<double>(static_cast<std::int64_t>(digits));
  if (places != 0) number /= powers[static_cast<std::size_t>(places)];
  return Value::number(negative ? -number : number);
}

inline Value long_number(std::string_view text, const TreeBuilder& builder) {
  check_string_size(text.size());
  if (is_long_integer(text)) return Value::pointing_to(Kind::LongInteger, builder.lasting(text), text.size(), 0);
  return Value::number(parse_double(text));
}

}  // namespace jsonata::engine
