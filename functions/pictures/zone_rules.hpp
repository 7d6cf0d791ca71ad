// The rules of a named time zone. They come from the system's zone files, so updating `tzdata` updates them. ICU's
// built-in rules, which are as old as ICU is, serve only for a zone that has no file.
#pragma once

#include <memory>
#include <string_view>

namespace jsonata::engine {

class ZoneRules {
 public:
  /// Null if there is no zone of that IANA name. Throws X1002 if its file is there and cannot be used.
  static std::unique_ptr<const ZoneRules> find(std::string_view name);

  virtual ~ZoneRules() = default;

  /// How far the zone's clocks are ahead of UTC, at a time within the range of JavaScript's dates.
  virtual int offset_seconds(double millis) const = 0;
};

}  // namespace jsonata::engine
