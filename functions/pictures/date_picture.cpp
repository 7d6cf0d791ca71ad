#include "functions/pictures/date_picture.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "engine/value/budget.hpp"
#include "engine/value/characters.hpp"
#include "engine/value/error.hpp"
#include "engine/value/heap.hpp"
#include "engine/value/unicode.hpp"
#include "functions/text/digits.hpp"

namespace jsonata::engine {
namespace {

constexpr double max_width = 100;

/// A part takes some hundred times the memory of its marker.
constexpr std::size_t max_parts = 250'000;
/// An ordinary picture belongs to the thread's cache. A longer one must fit within the evaluation's memory limit.
constexpr std::size_t most_uncounted_markers = 1000;

std::string_view default_presentation(char component) {
  if (is_one_of(component, "YMDdWwXxHhf")) return "1";
  if (is_one_of(component, "ms")) return "01";
  if (is_one_of(component, "Zz")) return "01:01";
  if (is_one_of(component, "FPCE")) return "n";
  fail("D3132", "a marker must start with one of the letters YMDdFWwXxHhPmsfZzCE");
}

std::optional<double> read_width(std::u16string_view text) {
  if (text == u"*") return std::nullopt;
  const double width = leading_integer(from_utf16(text));
  if (width > max_width) fail("D3142", "a width in a date picture may be 100 at most");
  return width;
}

/// A width as a number of digits, where a malformed one asks for none.
std::size_t digits_of(std::optional<double> width) { return width > 0 ? static_cast<std::size_t>(*width) : 0; }

void choose_presentation(DatePart& part) {
  if (part.text.starts_with('n')) {
    part.name_case = LetterCase::Lower;
  } else if (part.text.starts_with('N')) {
    part.name_case = part.text.starts_with("Nn") ? LetterCase::Title : LetterCase::Upper;
  }
  if (part.is_zone()) {
    part.number.emplace(part.text);
  } else if (!part.name_case && is_one_of(part.component, "YMDdFWwXxHhmsf")) {
    IntegerPicture& number = part.number.emplace(part.modifier == 0 ? part.text : part.text + ';' + part.modifier);
    if (number.numbering() != IntegerPicture::Numbering::Digits) return;
    number.set_mandatory_digits(part.component == 'Y' && part.max_width
                                    ? digits_of(part.max_width)
                                    : std::max(number.mandatory_digits(), digits_of(part.min_width)));
  }
}

/// Reads what stands between the brackets.
DatePart read_marker(std::string_view text) {
  std::u16string units = to_utf16(text);
  std::erase_if(units, is_javascript_space);
  std::u16string_view marker = units;
  DatePart part;
  part.component = !marker.empty() && marker[0] > 0 && marker[0] < 0x80 ? static_cast<char>(marker[0]) : '?';

  if (const std::size_t comma = marker.rfind(u','); comma != std::string_view::npos) {
    const std::u16string_view widths = marker.substr(comma + 1);
    const std::size_t dash = widths.find(u'-');
    part.has_width = true;
    part.min_width = read_width(widths.substr(0, dash));
    if (dash != std::string_view::npos) part.max_width = read_width(widths.substr(dash + 1));
    marker = comma == 0 ? u",," : marker.substr(0, comma);  // Quirk: a leading comma is its own presentation.
  }
  if (marker.size() > 2 && std::u16string_view(u"atco").find(marker.back()) != std::string_view::npos) {
    part.modifier = static_cast<char>(marker.back());
    marker.remove_suffix(1);
  }
  part.text = marker.size() > 1 ? from_utf16(marker.substr(1)) : std::string(default_presentation(part.component));
  choose_presentation(part);
  return part;
}

/// Adds text in which "]]" stands for "]".
void add_literal(std::vector<DatePart>& parts, std::string_view text) {
  if (text.empty()) return;
  std::string& literal = parts.emplace_back().text;
  for (std::size_t index = 0; index < text.size(); ++index) {
    literal += text[index];
    if (text.substr(index).starts_with("]]")) ++index;
  }
}

void add_marker(std::vector<DatePart>& parts, DatePart marker) {
  const bool in_digits = marker.number && !marker.is_zone() &&
                         (marker.component == 'f' || marker.number->numbering() == IntegerPicture::Numbering::Digits);
  if (in_digits && !parts.empty()) parts.back().before_digits = true;
  parts.push_back(std::move(marker));
}

}  // namespace

std::vector<DatePart> read_date_picture(std::string_view picture) {
  spend_bytes(picture.size());
  std::vector<DatePart> parts;
  const std::size_t markers = std::min(static_cast<std::size_t>(std::ranges::count(picture, '[')), max_parts);
  if (markers > most_uncounted_markers) Heap::current().check_room(2 * markers * sizeof(DatePart));
  parts.reserve(2 * markers + 1);
  for (std::size_t open = picture.find('['); open != std::string_view::npos; open = picture.find('[')) {
    spend(20);
    if (parts.size() >= max_parts) fail("X1004", "a date picture may have 250000 parts at most");
    add_literal(parts, picture.substr(0, open));
    picture.remove_prefix(open + 1);
    if (picture.starts_with('[')) {
      add_literal(parts, "[");
      picture.remove_prefix(1);
      continue;
    }
    const std::size_t close = picture.find(']');
    if (close == std::string_view::npos)
      fail("D3135", "a marker in the date picture has no closing `]`; write `[[` for a bracket");
    add_marker(parts, read_marker(picture.substr(0, close)));
    picture.remove_prefix(close + 1);
  }
  add_literal(parts, picture);
  return parts;
}

// The added semicolon makes any other one a separator.
FractionLayout::FractionLayout(const DatePart& part)
    : pattern(part.text + ';'),
      min_digits(std::max(pattern.mandatory_digits(), digits_of(part.min_width))),
      max_digits(
          std::max({pattern.mandatory_digits() + pattern.optional_digits(), min_digits, digits_of(part.max_width)})) {
  if (!part.has_width && count_code_points(part.text) == 1) max_digits = 3;
  // Quirk: a malformed width leaves no digits at all.
  if (std::isnan(part.min_width.value_or(0)) || std::isnan(part.max_width.value_or(0))) max_digits = 0;
}

std::span<const std::string_view> component_names(char component) {
  static constexpr std::string_view days[] = {"Monday", "Tuesday",  "Wednesday", "Thursday",
                                              "Friday", "Saturday", "Sunday"};
  static constexpr std::string_view months[] = {"January", "February", "March",     "April",   "May",      "June",
                                                "July",    "August",   "September", "October", "November", "December"};
  if (component == 'F') return days;
  if (component == 'M' || component == 'x') return months;
  return {};
}

void refuse_names(char component) {
  fail("D3133", std::string("only months and days of the week have names, but the marker is [") + component + ']');
}

}  // namespace jsonata::engine
