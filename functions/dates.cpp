// Times to and from text. Each thread analyses a picture, and looks up a zone, once.
#include <array>
#include <cmath>

#include "engine/eval/calls/builtin.hpp"
#include "engine/value/recent_cache.hpp"
#include "functions/families.hpp"
#include "functions/pictures/date_formatter.hpp"
#include "functions/pictures/date_parser.hpp"
#include "functions/pictures/iso8601.hpp"
#include "functions/pictures/time_zone.hpp"
#include "functions/text/arguments.hpp"

namespace jsonata::engine {
namespace {

template <typename Analysed>
const Analysed& analysed(std::string_view text) {
  return recently_made<Analysed>(notation(text, "a picture or a time zone"), [&] { return Analysed(text); });
}

std::string from_millis(double time, std::optional<String> picture, std::optional<String> zone) {
  const auto& formatter = analysed<DateFormatter>(picture ? picture->text() : iso8601_picture);
  return formatter.format(time, zone ? analysed<TimeZone>(zone->text()).offset_at(time) : ZoneOffset{});
}

Value to_millis(const Call& call, String timestamp, std::optional<String> picture) {
  const std::string_view text = notation(timestamp.text(), "a date");
  if (!picture) {
    const double time = parse_iso8601(text);
    if (!std::isnan(time)) return Value::number(time);
    throw Error("D3110", "expected a date in ISO 8601 form, such as \"2024-03-01T10:00:00Z\", but found " +
                             quote_briefly(timestamp.text()))
        .with_hint("for another form give a picture, as in $toMillis(text, \"[D]/[M]/[Y]\")");
  }
  const std::optional<double> time = analysed<DateParser>(picture->text()).parse(text, call.run.now());
  if (!time) return {};
  if (!std::isfinite(*time)) fail("D3110", quote_briefly(timestamp.text()) + " fits the picture, but is not a date");
  return Value::number(*time);
}

double millis(const Call& call) { return call.run.now(); }

std::string now(const Call& call, std::optional<String> picture, std::optional<String> zone) {
  return from_millis(call.run.now(), picture, zone);
}

}  // namespace

Family date_functions() {
  static constexpr std::array rows{
      builtin<from_millis>("fromMillis", "<n-s?s?:s>"),
      builtin<to_millis>("toMillis", "<s-s?:n>", traits::reads_clock),
      builtin<millis>("millis", "<:n>", traits::reads_clock),
      builtin<now>("now", "<s?s?:s>", traits::reads_clock),
  };
  return rows;
}

}  // namespace jsonata::engine
