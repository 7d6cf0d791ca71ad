#include "functions/pictures/decimal.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

namespace jsonata::engine {

Decimal::Decimal(double value) {
  if (value == 0) return;
  std::array<char, 32> text{};
  const char* const end =
      std::to_chars(text.data(), text.data() + text.size(), std::abs(value), std::chars_format::scientific).ptr;
  const char* cursor = text.data();
  for (; *cursor != 'e'; ++cursor) {
    if (*cursor != '.') digits_[static_cast<std::size_t>(count_++)] = *cursor;
  }
  const bool negative_exponent = cursor[1] == '-';
  std::int64_t exponent = 0;
  for (cursor += 2; cursor != end; ++cursor) exponent = exponent * 10 + (*cursor - '0');
  point_ = (negative_exponent ? -exponent : exponent) + 1;
}

void Decimal::round(std::int64_t places) {
  const std::int64_t kept = point_ + places;
  if (kept >= count_) return;
  const bool tie = digit(kept) == '5' && kept + 1 == count_;
  const bool up = tie ? (digit(kept - 1) - '0') % 2 == 1 : digit(kept) >= '5';
  count_ = std::max<std::int64_t>(kept, 0);
  while (count_ > 0 && digit(count_ - 1) == (up ? '9' : '0')) --count_;
  if (!up) return;
  if (count_ > 0) {
    ++digits_[static_cast<std::size_t>(count_ - 1)];
  } else {
    digits_[0] = '1';
    count_ = 1;
    ++point_;
  }
}

}  // namespace jsonata::engine
