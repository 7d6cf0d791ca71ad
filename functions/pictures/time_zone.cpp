#include "functions/pictures/time_zone.hpp"

#include <unicode/timezone.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <new>
#include <optional>
#include <string>

#include "engine/value/error.hpp"
#include "engine/value/unicode.hpp"
#include "functions/pictures/calendar.hpp"

namespace jsonata::engine {
namespace {

constexpr std::size_t max_name_size = 64;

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

/// ICU also knows Java's abbreviations, which mislead: its "BST" is Bangladesh.
bool is_icu_invention(std::string_view name) {
  constexpr std::string_view iana_abbreviations[] = {"CET", "EET", "EST", "GMT", "HST", "MET",
                                                     "MST", "PRC", "ROC", "ROK", "UCT", "WET"};
  if (name.size() != 3) return name.starts_with("SystemV/") || name == "Etc/Unknown";
  return std::find(std::begin(iana_abbreviations), std::end(iana_abbreviations), name) == std::end(iana_abbreviations);
}

/// Null if there is no such zone.
std::unique_ptr<icu::TimeZone> load_zone(std::string_view name) {
  if (name.size() > max_name_size || is_icu_invention(name) || name.find('\0') != std::string_view::npos)
    return nullptr;
  const auto id = icu::UnicodeString::fromUTF8({name.data(), static_cast<std::int32_t>(name.size())});
  icu::UnicodeString canonical;
  UBool is_listed = 0;  // As opposed to an offset in ICU's own notation.
  UErrorCode status = U_ZERO_ERROR;
  icu::TimeZone::getCanonicalID(id, canonical, is_listed, status);
  if (U_FAILURE(status) != 0 || is_listed == 0) return nullptr;
  std::unique_ptr<icu::TimeZone> zone(icu::TimeZone::createTimeZone(id));
  if (!zone) throw std::bad_alloc();
  if (*zone == icu::TimeZone::getUnknown()) return nullptr;
  return zone;
}

}  // namespace

struct TimeZone::Rules {
  std::unique_ptr<icu::TimeZone> zone;
};

TimeZone::TimeZone(std::string_view name) {
  if (const std::optional<ZoneOffset> offset = read_offset(name)) {
    fixed_ = *offset;
  } else if (std::unique_ptr<icu::TimeZone> zone = load_zone(name)) {
    rules_ = std::make_shared<const Rules>(Rules{std::move(zone)});
  } else {
    fail("X1002", "a time zone must be like +0530, +05:30, Z, UTC or Asia/Kolkata, but is \"" +
                      std::string(name.substr(0, code_point_offset(name, max_name_size))) + '"');
  }
}

ZoneOffset TimeZone::offset_at(double millis) const {
  if (!rules_ || std::isnan(clip_time(millis))) return fixed_;
  std::int32_t standard = 0;
  std::int32_t daylight = 0;
  UErrorCode status = U_ZERO_ERROR;
  rules_->zone->getOffset(clip_time(millis), 0, standard, daylight, status);
  if (U_FAILURE(status) != 0) fail("X1002", "the time zone has no offset for this time");
  // Local mean time had seconds, which no picture can write. Dropping them keeps the text true to the instant.
  const auto minutes = static_cast<int>((standard + daylight) / millis_per_minute);
  return {minutes < 0, std::abs(minutes) / 60, std::abs(minutes) % 60};
}

}  // namespace jsonata::engine
