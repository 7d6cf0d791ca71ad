#include "functions/pictures/numerals.hpp"

#include <algorithm>
#include <cmath>
#include "engine/value/number.hpp"

#include "engine/value/budget.hpp"
#include "engine/value/characters.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine {
namespace {

struct Word {
  double value;
  std::string_view cardinal;
  std::string_view ordinal;
};

constexpr Word words[] = {
    {0, "Zero", "Zeroth"},
    {1, "One", "First"},
    {2, "Two", "Second"},
    {3, "Three", "Third"},
    {4, "Four", "Fourth"},
    {5, "Five", "Fifth"},
    {6, "Six", "Sixth"},
    {7, "Seven", "Seventh"},
    {8, "Eight", "Eighth"},
    {9, "Nine", "Ninth"},
    {10, "Ten", "Tenth"},
    {11, "Eleven", "Eleventh"},
    {12, "Twelve", "Twelfth"},
    {13, "Thirteen", "Thirteenth"},
    {14, "Fourteen", "Fourteenth"},
    {15, "Fifteen", "Fifteenth"},
    {16, "Sixteen", "Sixteenth"},
    {17, "Seventeen", "Seventeenth"},
    {18, "Eighteen", "Eighteenth"},
    {19, "Nineteen", "Nineteenth"},
    {20, "Twenty", "Twentieth"},
    {30, "Thirty", "Thirtieth"},
    {40, "Forty", "Fortieth"},
    {50, "Fifty", "Fiftieth"},
    {60, "Sixty", "Sixtieth"},
    {70, "Seventy", "Seventieth"},
    {80, "Eighty", "Eightieth"},
    {90, "Ninety", "Ninetieth"},
    {1e2, "Hundred", "Hundredth"},
    {1e3, "Thousand", "Thousandth"},
    {1e6, "Million", "Millionth"},
    {1e9, "Billion", "Billionth"},
    {1e12, "Trillion", "Trillionth"},
};

/// Quirk: read, though never written, as a hundred.
constexpr std::string_view misspelt_hundredth = "Hundreieth";

struct RomanSymbol {
  unsigned value;
  std::string_view text;
};

constexpr RomanSymbol roman_symbols[] = {{1000, "M"}, {900, "CM"}, {500, "D"}, {400, "CD"}, {100, "C"},
                                         {90, "XC"},  {50, "L"},   {40, "XL"}, {10, "X"},   {9, "IX"},
                                         {5, "V"},    {4, "IV"},   {1, "I"}};

bool same_letters(std::string_view left, std::string_view right) {
  return std::equal(left.begin(), left.end(), right.begin(), right.end(),
                    [](char one, char other) { return ascii_lower(one) == ascii_lower(other); });
}

double value_of_word(std::string_view text) {
  for (const Word& word : words) {
    if (same_letters(text, word.cardinal) || same_letters(text, word.ordinal)) return word.value;
  }
  return same_letters(text, misspelt_hundredth) ? 100 : not_a_number;
}

/// The size of the white space character that starts `text`, or 0.
std::size_t space_size(std::string_view text) {
  std::size_t size = 0;
  return !text.empty() && !is_continuation(text[0]) && is_javascript_space(next_code_point(text, size)) ? size : 0;
}

/// The size of the separator between words that starts `text`, or 0: ", ", " and ", a space, "-" or "\".
std::size_t separator_size(std::string_view text) {
  if (text.starts_with('-') || text.starts_with('\\')) return 1;
  if (text.starts_with(',')) {
    const std::size_t space = space_size(text.substr(1));
    return space == 0 ? 0 : 1 + space;
  }
  const std::size_t before = space_size(text);
  if (before == 0 || !same_letters(text.substr(before, 3), "and")) return before;
  const std::size_t after = space_size(text.substr(before + 3));
  return after == 0 ? before : before + 3 + after;
}

}  // namespace

void apply_case(std::string& text, std::size_t begin, LetterCase letter_case) {
  if (letter_case == LetterCase::Title) return;
  for (std::size_t index = begin; index < text.size(); ++index) {
    text[index] = letter_case == LetterCase::Upper ? ascii_upper(text[index]) : ascii_lower(text[index]);
  }
}

// Recursion is shallow: each level divides by a trillion, and a double has 26 of those.
void append_words(std::string& out, double value, bool ordinal) {
  for (;;) {
    spend(4);
    const Word& word =
        *std::find_if(std::rbegin(words), std::rend(words), [&](const Word& entry) { return entry.value <= value; });
    double count = 1;
    if (word.value >= 100) {
      count = std::floor(value / word.value);
      append_words(out, count, false);
      out += ' ';
    }
    value -= count * word.value;
    out += ordinal && value <= 0 ? word.ordinal : word.cardinal;
    if (value <= 0) return;
    out += word.value < 100 ? "-" : value < 100 ? " and " : ", ";
  }
}

void append_roman(std::string& out, unsigned value) {
  spend(value / 1000);
  for (const RomanSymbol& symbol : roman_symbols) {
    for (; value >= symbol.value; value -= symbol.value) out += symbol.text;
  }
}

void append_letters(std::string& out, double value, char first) {
  const std::ptrdiff_t begin = std::ssize(out);
  while (value > 0) {
    out += static_cast<char>(first + std::fmod(value - 1, 26));
    value = std::floor((value - 1) / 26);
  }
  std::reverse(out.begin() + begin, out.end());
}

double value_of_words(std::string_view text) {
  double finished = 0;  // Groups that ended with a thousand or more.
  double group = 0;
  for (std::size_t begin = 0, end = 0;; ++end) {
    spend();
    const std::size_t separator = separator_size(text.substr(end));
    if (separator == 0 && end < text.size()) continue;
    const double value = value_of_word(text.substr(begin, end - begin));
    if (std::isnan(value)) return value;
    if (value >= 100) {
      group *= value;
    } else if (group >= 1000) {
      finished += group;
      group = value;
    } else {
      group += value;
    }
    if (separator == 0) return finished + group;
    begin = end + separator;
    end = begin - 1;
  }
}

double value_of_roman(std::string_view text) {
  spend(text.size());
  double total = 0;
  unsigned largest = 0;
  for (std::size_t index = text.size(); index-- > 0;) {
    const auto* symbol = std::find_if(std::begin(roman_symbols), std::end(roman_symbols),
                                      [&](const RomanSymbol& entry) { return entry.text == text.substr(index, 1); });
    if (symbol == std::end(roman_symbols)) return not_a_number;
    largest = std::max(largest, symbol->value);
    total += symbol->value < largest ? -static_cast<double>(symbol->value) : symbol->value;
  }
  return total;
}

// Quirk: any character counts as a letter, by its distance from the first.
double value_of_letters(std::string_view text, char first) {
  const std::u16string units = to_utf16(text);
  double total = 0;
  for (std::size_t place = 0; place < units.size() && std::isfinite(total); ++place) {
    total += (units[units.size() - 1 - place] - first + 1) * std::pow(26.0, static_cast<double>(place));
  }
  return total;
}

// The units, their ordinals, then each larger word with its ordinal.
std::string_view number_word(std::size_t index) {
  constexpr std::size_t units = 20;
  if (index < units) return words[index].cardinal;
  if (index < 2 * units) return words[index - units].ordinal;
  if (index < 2 * std::size(words)) return index % 2 == 0 ? words[index / 2].cardinal : words[index / 2].ordinal;
  constexpr std::string_view others[] = {misspelt_hundredth, "And", "-", ",", " "};
  index -= 2 * std::size(words);
  return index < std::size(others) ? others[index] : std::string_view();
}

}  // namespace jsonata::engine
