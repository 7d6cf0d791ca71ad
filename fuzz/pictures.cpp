// Pictures of numbers, integers and dates. Input: a picture, and a number, timestamp, time zone or options.
//
// No picture may crash. Besides, what a picture has written must be read back by the same picture, unless the picture
// loses something, as `[Y01]` loses the century. The conditions for that are decided from the picture's text alone, so
// that a fault in the engine's reading of pictures cannot excuse itself.
#include <algorithm>
#include <charconv>
#include <optional>
#include <regex>
#include <set>

#include "fuzz/target.hpp"

namespace jsonata::fuzz {
namespace {

constexpr std::size_t none = std::string_view::npos;

/// The number that `text` starts with, or 0, as a remainder of `bound`.
std::int64_t number_below(std::int64_t bound, std::string_view text) {
  std::uint64_t number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  return static_cast<std::int64_t>(number % static_cast<std::uint64_t>(bound));
}

/// `round_trip` gets the picture as `$a`, and `subject` as `$b`. Bytes that are not UTF-8 never become a picture.
void require_read_back(const Expression& round_trip, std::string_view picture, const std::string& subject,
                       std::int64_t expected) {
  const std::string found = outcome_with(round_trip, picture, subject);
  require(found == std::to_string(expected) || found == "error X1003" || is_limit(found),
          "the picture " + std::string(picture) + " reads " + subject + " back as " + found + ", not " +
              std::to_string(expected));
}

/// Whether an integer picture can be expected to read back `number`, which has 15 digits at most. It cannot if:
/// - the number is negative, and is not written in digits or has `-` among its separators;
/// - the number is above 10,000,000 and the picture is Roman, since it is then written in digits;
/// - a separator may lie to the left of all the digits that are written, which can cost digits, as in the reference.
///   That takes a `#`, a number shorter than the picture, and other grouping than the usual `#,##0`;
/// - the picture may have lone surrogates, whose first byte is 0xED: two separators could join into another.
bool keeps_integer(std::string_view picture, std::int64_t number) {
  const std::string_view pattern = picture.substr(0, picture.rfind(';'));
  if (pattern == "i" || pattern == "I") return number >= 0 && number <= 10'000'000;
  if (pattern == "a" || pattern == "A" || pattern == "w" || pattern == "W" || pattern == "Ww") return number >= 0;
  if ((number < 0 && pattern.find('-') != none) || pattern.find('\xED') != none) return false;
  return pattern.find('#') == none || pattern == "#,##0" || std::to_string(std::abs(number)).size() >= pattern.size();
}

void check_integers(std::string_view picture, std::string_view text) {
  static const Expression write = compile("$formatInteger(1, $a)");
  static const Expression round_trip = compile("$parseInteger($formatInteger($number($b), $a), $a)");
  if (outcome_with(write, picture, "").starts_with("error")) return;
  const std::int64_t chosen = number_below(1'000'000'000'000'000, text);
  for (const std::int64_t number : std::array<std::int64_t, 6>{0, 1999, -12, 987'654'321'012'345, chosen, -chosen}) {
    if (keeps_integer(picture, number)) require_read_back(round_trip, picture, std::to_string(number), number);
  }
}

/// The characters that a marker's value may be read from, or nothing if the marker may lose some of its value.
/// Examples of loss are a year of two digits, a month's name that is not in title case, which is not read, and an
/// hour in Roman numerals, where 0 is written as nothing.
std::optional<std::string> alphabet_of(const std::string& marker) {
  static const std::string digits = "0123456789";
  static const std::string letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ";
  static const std::array<std::pair<std::regex, std::string>, 4> forms{{
      {std::regex(R"(Y((\d|\d{4,})o?)?|[MDdHhms](\d+o?|\d*,\d)?|F\d+o?|f(\d|\d{3,})?)"), digits},
      {std::regex(R"([YMDdFh][iIaA]|MNn(,[3*]-[3-9])?|[FP](N|n|Nn)?)"), letters},
      {std::regex(R"([YMDdFHhms](w|W|Ww)o?)"), letters + " ,-"},
      {std::regex(R"([Zz](\d{1,4}|\d\d?:\d\d)?)"), digits + ":"},
  }};
  for (const auto& [form, alphabet] : forms) {
    if (std::regex_match(marker, form)) return alphabet;
  }
  return {};
}

/// Whether a marker always writes the same number of digits, so that another such may follow it at once.
bool has_fixed_width(const std::string& marker) {
  static const std::regex form(R"(Y\d{4}|[df]\d{3}|[MDHhms]\d\d|[ms])");
  return std::regex_match(marker, form);
}

/// The letters of a date picture's components, if each marker keeps its value and it is certain where each ends: the
/// text up to the next marker has a character outside its alphabet, or is empty between two of fixed width.
std::optional<std::set<char>> readable_components(std::string_view picture) {
  std::set<char> components;
  std::string previous;
  for (std::size_t open = picture.find('['); open != none; open = picture.find('[')) {
    const std::size_t close = picture.find(']', open);
    const std::string marker(picture.substr(open + 1, close - open - 1));
    if (close == none || !alphabet_of(marker)) return {};
    const bool is_parted = previous.empty() || (open == 0 ? has_fixed_width(previous) && has_fixed_width(marker)
                                                          : picture.find_first_not_of(*alphabet_of(previous)) < open);
    if (!is_parted) return {};
    components.insert(marker[0]);
    previous = marker;
    picture.remove_prefix(close + 1);
  }
  return components;
}

/// The milliseconds in the smallest unit, if the components are a whole date and then a time of day with no gap.
/// As in the reference, a time of day cannot be read after a day of the year.
std::optional<std::int64_t> precision_of(std::set<char> components) {
  constexpr std::int64_t day = 86'400'000;
  const auto take = [&](std::string_view letters) {
    if (!std::ranges::all_of(letters, [&](char letter) { return components.contains(letter); })) return false;
    for (const char letter : letters) components.erase(letter);
    return true;
  };
  for (const char beside : {'F', 'Z', 'z'}) components.erase(beside);
  if (components == std::set{'Y', 'd'}) return day;
  if (!take("YMD")) return {};
  const std::int64_t unit = !take("H") && !take("hP") ? day
                            : !take("m")              ? 3'600'000
                            : !take("s")              ? 60'000
                            : !take("f")              ? 1000
                                                      : 1;
  return components.empty() ? std::optional(unit) : std::nullopt;
}

/// A time in the years 1000 to 9999 must come back, rounded down to the picture's smallest unit. If the picture writes
/// the zone, that must hold in other zones too.
void check_dates(const std::string& picture, std::string_view text) {
  static const Expression round_trip = compile("$parse($b).$toMillis($fromMillis(time, $a, zone), $a)");
  constexpr std::int64_t earliest = -30'610'137'600'000;  // 2 January 1000
  constexpr std::int64_t latest = 253'402'214'400'000;    // 31 December 9999
  constexpr std::size_t longest_picture = 300;            // `std::regex` recurses for each character.
  const auto components = picture.size() <= longest_picture ? readable_components(picture) : std::nullopt;
  const std::optional<std::int64_t> unit = components ? precision_of(*components) : std::nullopt;
  if (!unit) return;

  const bool writes_zone = components->contains('Z') || components->contains('z');
  const std::int64_t chosen = earliest + number_below(latest - earliest, text);
  for (const auto& [zone, minutes] : {std::pair{"+0000", 0}, {"+0545", 345}, {"-0330", -210}, {"-1100", -660}}) {
    if (minutes != 0 && !writes_zone) return;
    for (const std::int64_t time : std::array<std::int64_t, 4>{1'521'801'216'617, 0, -1, chosen}) {
      const std::int64_t local = time + std::int64_t{minutes} * 60'000;
      const std::int64_t cut_off = (local % *unit + *unit) % *unit;
      const std::string subject = R"({"time": )" + std::to_string(time) + R"(, "zone": ")" + zone + R"("})";
      require_read_back(round_trip, picture, subject, time - cut_off);
    }
  }
}

}  // namespace

void run(std::string_view input) {
  static const std::array expressions{
      compile("[0, -1234.5678, 1e21, 5e-324].$formatNumber($, $a)"),
      compile("$formatNumber($number($b), $a)"),
      compile("$formatNumber(-1234.5678, $a, $parse($b))"),
      compile("[1, 1999, 0, -12, 1e21].$parseInteger($formatInteger($, $a), $a)"),
      compile("$formatInteger($number($b), $a)"),
      compile("$parseInteger($b, $a)"),
      compile("[1521801216617, 0, -8e15].$toMillis($fromMillis($, $a), $a)"),
      compile("$fromMillis($number($b), $a)"),
      compile("$fromMillis(1521801216617, $a, $b)"),
      compile("$toMillis($b, $a)"),
      compile("$toMillis($b)"),
  };
  const auto [picture, text] = fields<2>(input);
  for (const Expression& expression : expressions) outcome_with(expression, picture, text);
  check_integers(picture, text);
  check_dates(std::string(picture), text);
  // Few pictures have a whole date, so each is also tried after one. Of two markers for a component, the last is read.
  check_dates("[Y]/[M]/[D]/" + std::string(picture), text);
}

}  // namespace jsonata::fuzz
