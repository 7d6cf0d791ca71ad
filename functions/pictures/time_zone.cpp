#include "functions/pictures/time_zone.hpp"

#include <cmath>
#include <optional>
#include <string>

#include "engine/value/error.hpp"
#include "engine/value/unicode.hpp"
#include "functions/pictures/calendar.hpp"
#include "functions/pictures/zone_rules.hpp"

namespace jsonata::engine {
namespace {

constexpr std::size_t longest_quoted_name = 64;

std::optional<int> two_digits(std::string_view text) {
  if (text[0] < '0' || text[0] > '9' || text[1] < '0' || text[1] > '9') return std::nullopt;
  return (text[0] - '0') * 10 + (text[1] - '0');
}

std::optional<ZoneOffset> read_offset(std::string_view text) {
  if (text == "Z" || text == "UTC") return ZoneOffset{};
  const bool negative = text.starts_with('-');
  const bool has_sign = negative || text.starts_with('+');
  if (has_sign) text.remove_prefix(1);
  const bool has_colon = has_sign && text.size() == 5 && text[2] == ':';
  if (!has_colon && text.size() != 4) return std::nullopt;
  const std::optional<int> hours = two_digits(text);
  const std::optional<int> minutes = two_digits(text.substr(text.size() - 2));
  if (!hours || !minutes || (has_colon && (*hours > 23 || *minutes > 59))) return std::nullopt;
  return ZoneOffset{negative && *hours + *minutes != 0, *hours, *minutes};
}

}  // namespace

TimeZone::TimeZone(std::string_view name) {
  if (const std::optional<ZoneOffset> offset = read_offset(name)) {
    fixed_ = *offset;
    return;
  }
  rules_ = ZoneRules::find(name);
  if (rules_ == nullptr) {
    fail("X1002", "a time zone must be like +0530, +05:30, Z, UTC or Asia/Kolkata, but is \"" +
                      std::string(name.substr(0, code_point_offset(name, longest_quoted_name))) + '"');
  }
}

ZoneOffset TimeZone::offset_at(double millis) const {
  if (!rules_ || std::isnan(clip_time(millis))) return fixed_;
  // Local mean time had seconds, which no picture can write. Dropping them keeps the text true to the instant.
  const int minutes = rules_->offset_seconds(clip_time(millis)) / 60;
  return {minutes < 0, std::abs(minutes) / 60, std::abs(minutes) % 60};
}

}  // namespace jsonata::engine
