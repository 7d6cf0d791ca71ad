#include "functions/pictures/zone_rules.hpp"

#include <absl/time/time.h>
#include <fcntl.h>
#include <sys/stat.h>
#include <unicode/timezone.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <mutex>
#include <new>
#include <optional>
#include <string>
#include <utility>

#include "engine/value/error.hpp"

namespace jsonata::engine {
namespace {

/// A name comes from an expression and becomes a path, so it has no dot, and no slash at its start. Each of its parts
/// starts with a capital, which the folder's other entries do not: `localtime`, `posixrules`, `right/`.
bool is_well_formed(std::string_view name) {
  constexpr std::size_t longest = 64;
  char previous = '/';
  for (const char letter : name.substr(0, longest)) {
    const bool is_capital = letter >= 'A' && letter <= 'Z';
    const bool may_follow = (letter >= 'a' && letter <= 'z') || (letter >= '0' && letter <= '9') ||
                            std::string_view("/_+-").find(letter) != std::string_view::npos;
    if (!is_capital && (previous == '/' || !may_follow)) return false;
    previous = letter;
  }
  return previous != '/' && name.size() <= longest;
}

std::optional<std::string> without_links(const std::string& path) {
  const std::unique_ptr<char, void (*)(void*)> resolved(realpath(path.c_str(), nullptr), std::free);
  if (resolved == nullptr) return {};
  return resolved.get();
}

/// The zone's file, if it has one that lies within the zone folder once all links are followed.
std::optional<std::string> find_file(const std::string& name) {
  if (!is_well_formed(name)) return {};
  const char* chosen = std::getenv("TZDIR");
  const auto folder = without_links(chosen != nullptr && *chosen != '\0' ? chosen : "/usr/share/zoneinfo");
  if (!folder) return {};
  std::optional<std::string> path = without_links(*folder + '/' + name);
  struct stat status {};
  if (!path || !path->starts_with(*folder + '/') || stat(path->c_str(), &status) != 0) return {};
  return S_ISREG(status.st_mode) ? path : std::nullopt;
}

/// Abseil, whose reader is cctz, keeps what it has found at each path until the process ends.
class FileRules final : public ZoneRules {
 public:
  FileRules(const std::string& path, const std::string& name) {
    // Abseil would remember a passing failure too, such as having no file descriptor to spare.
    const int file = open(path.c_str(), O_RDONLY | O_CLOEXEC);
    if (file >= 0) close(file);
    if (file < 0 || !absl::LoadTimeZone(path, &zone_)) {
      fail("X1002",
           "the system's file for the time zone \"" + name + (file < 0 ? "\" cannot be opened" : "\" is damaged"));
    }
  }

  int offset_seconds(double millis) const override {
    return zone_.At(absl::FromUnixSeconds(static_cast<std::int64_t>(std::floor(millis / 1000)))).offset;
  }

 private:
  absl::TimeZone zone_;
};

class BuiltInRules final : public ZoneRules {
 public:
  explicit BuiltInRules(std::unique_ptr<icu::TimeZone> zone) : zone_(std::move(zone)) {}

  int offset_seconds(double millis) const override {
    std::int32_t standard = 0;
    std::int32_t daylight = 0;
    UErrorCode status = U_ZERO_ERROR;
    zone_->getOffset(millis, 0, standard, daylight, status);
    if (U_FAILURE(status) != 0) fail("X1002", "the time zone has no offset for this time");
    return (standard + daylight) / 1000;
  }

 private:
  std::unique_ptr<icu::TimeZone> zone_;
};

/// ICU also knows Java's abbreviations, which mislead: its "BST" is Bangladesh.
bool is_icu_invention(std::string_view name) {
  constexpr std::string_view iana_abbreviations[] = {"CET", "EET", "EST", "GMT", "HST", "MET",
                                                     "MST", "PRC", "ROC", "ROK", "UCT", "WET"};
  if (name.size() != 3) return name.starts_with("SystemV/") || name == "Etc/Unknown";
  return std::find(std::begin(iana_abbreviations), std::end(iana_abbreviations), name) == std::end(iana_abbreviations);
}

std::unique_ptr<const ZoneRules> from_file(const std::string& name) {
  const std::optional<std::string> path = find_file(name);
  return path ? std::make_unique<FileRules>(*path, name) : nullptr;
}

std::unique_ptr<const ZoneRules> from_file(const icu::UnicodeString& id) {
  std::string name;
  return from_file(id.toUTF8String(name));
}

std::unique_ptr<const ZoneRules> through_icu(const std::string& name) {
  if (is_icu_invention(name)) return nullptr;
  const auto id = icu::UnicodeString::fromUTF8(name);
  icu::UnicodeString canonical;
  UBool is_listed = 0;  // As opposed to an offset in ICU's own notation.
  UErrorCode status = U_ZERO_ERROR;
  icu::TimeZone::getCanonicalID(id, canonical, is_listed, status);
  if (U_FAILURE(status) != 0 || is_listed == 0) return nullptr;

  // Debian 13 has no files for old names such as `Asia/Calcutta`, but has one for the zone's present name.
  if (auto rules = from_file(canonical)) return rules;
  for (std::int32_t index = 0; index < icu::TimeZone::countEquivalentIDs(id); ++index) {
    if (auto rules = from_file(icu::TimeZone::getEquivalentID(id, index))) return rules;
  }

  std::unique_ptr<icu::TimeZone> zone(icu::TimeZone::createTimeZone(id));
  if (!zone) throw std::bad_alloc();
  if (*zone == icu::TimeZone::getUnknown()) return nullptr;
  return std::make_unique<BuiltInRules>(std::move(zone));
}

}  // namespace

std::unique_ptr<const ZoneRules> ZoneRules::find(std::string_view name) {
  if (!is_well_formed(name)) return nullptr;
  // Abseil's first load sets up its statics, in a way that a host's ThreadSanitizer cannot see and takes for a race.
  static auto& loading = *new std::mutex;
  const std::lock_guard lock(loading);
  const std::string text(name);
  std::unique_ptr<const ZoneRules> rules = from_file(text);
  return rules != nullptr ? std::move(rules) : through_icu(text);
}

}  // namespace jsonata::engine
