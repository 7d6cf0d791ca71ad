// Splits one sub-picture of `$formatNumber` into its parts, checks them, and measures them.

#include <algorithm>
#include <optional>

#include "engine/value/budget.hpp"
#include "engine/value/error.hpp"
#include "functions/pictures/grouping.hpp"
#include "functions/pictures/number_picture.hpp"

namespace jsonata::engine {
namespace {

using Text = std::u16string_view;

bool is(char16_t unit, Text symbol) { return symbol.size() == 1 && symbol[0] == unit; }
bool contains(Text text, Text symbol) { return text.find(symbol) != Text::npos; }
bool repeats(Text text, Text symbol) { return text.find(symbol) != text.rfind(symbol); }
Text from(Text text, std::size_t offset) { return text.substr(std::min(offset, text.size())); }

class SubPicture {
 public:
  SubPicture(Text whole, const DecimalSymbols& symbols) : symbols_(symbols), whole_(whole) {
    const auto bounds_number = [&](char16_t unit) { return is_active(unit) && !is(unit, symbols.exponent_separator); };
    const auto first = std::find_if(whole.begin(), whole.end(), bounds_number);
    if (first != whole.end()) {
      prefix_ = Text(whole.begin(), first);
      suffix_ = Text(std::find_if(whole.rbegin(), whole.rend(), bounds_number).base(), whole.end());
    }
    active_ = whole.substr(prefix_.size(), whole.size() - prefix_.size() - suffix_.size());

    // Quirk: the exponent separator is found in the whole sub-picture, but its offset is applied after the prefix.
    const std::size_t exponent_at = whole.find(symbols.exponent_separator, prefix_.size());
    mantissa_ = active_;
    if (exponent_at <= whole.size() - suffix_.size()) {
      mantissa_ = active_.substr(0, exponent_at);
      exponent_ = from(active_, exponent_at + 1);
    }
    const std::size_t point = mantissa_.find(symbols.decimal_separator);
    integer_ = mantissa_.substr(0, point);
    fraction_ = point == Text::npos ? suffix_ : from(mantissa_, point + 1);
  }

  /// Of several faults the reference reports the one with the highest code, hence the order.
  void check() const {
    const bool percent = contains(whole_, symbols_.percent);
    const bool per_mille = contains(whole_, symbols_.per_mille);
    if (exponent_ && (exponent_->empty() || count_digits(*exponent_) != std::ssize(*exponent_))) {
      fail("D3093", "the exponent of a picture must be one or more digits, and nothing else");
    }
    if (exponent_ && (percent || per_mille)) {
      fail("D3092", "a picture cannot have both an exponent and a percent or per-mille sign");
    }
    if (count_digits(from(fraction_, fraction_.rfind(symbols_.digit))) > 0) {
      fail("D3091", "in the fraction of a picture, mandatory digits must come before optional ones");
    }
    if (contains(integer_, symbols_.digit) && count_digits(integer_.substr(0, integer_.find(symbols_.digit))) > 0) {
      fail("D3090", "in the integer part of a picture, optional digits must come before mandatory ones");
    }
    check_grouping();
    if (!std::all_of(active_.begin(), active_.end(), [&](char16_t unit) { return is_active(unit); })) {
      fail("D3086", "a picture may have other text before or after its digits and separators, but not among them");
    }
    if (count_digit_signs(mantissa_) == 0) fail("D3085", "a picture needs at least one digit or optional digit");
    if (percent && per_mille) fail("D3084", "a picture cannot have both a percent and a per-mille sign");
    if (repeats(whole_, symbols_.per_mille)) fail("D3083", "a picture may have only one per-mille sign");
    if (repeats(whole_, symbols_.percent)) fail("D3082", "a picture may have only one percent sign");
    if (repeats(whole_, symbols_.decimal_separator)) fail("D3081", "a picture may have only one decimal separator");
  }

  NumberLayout measure() const {
    NumberLayout layout;
    layout.prefix = prefix_;
    layout.suffix = suffix_;
    layout.scale = contains(whole_, symbols_.percent) ? 100 : contains(whole_, symbols_.per_mille) ? 1000 : 1;
    layout.has_decimal_separator = contains(whole_, symbols_.decimal_separator);
    layout.mantissa_digits = layout.min_integer_digits = count_digits(integer_);
    layout.min_fraction_digits = count_digits(fraction_);
    layout.max_fraction_digits = count_digit_signs(fraction_);
    layout.exponent_digits = exponent_ ? count_digits(*exponent_) : 0;

    // Some digit must always be written.
    if (layout.min_integer_digits == 0 && layout.max_fraction_digits == 0) {
      if (exponent_) {
        layout.min_fraction_digits = layout.max_fraction_digits = 1;
      } else {
        layout.min_integer_digits = 1;
      }
    }
    if (exponent_ && layout.min_integer_digits == 0 && contains(integer_, symbols_.digit)) {
      layout.min_integer_digits = 1;
    }
    if (layout.min_integer_digits == 0 && layout.min_fraction_digits == 0) layout.min_fraction_digits = 1;

    layout.integer_groups = signs_before_separators(integer_);
    const auto signs = static_cast<std::size_t>(count_digit_signs(integer_));
    for (std::size_t& position : layout.integer_groups) position = signs - position;
    layout.grouping_interval = regular_interval(layout.integer_groups);
    if (layout.grouping_interval != 0) layout.integer_groups.clear();
    layout.fraction_groups = signs_before_separators(fraction_);
    check_irregular_count(layout.integer_groups.size() + layout.fraction_groups.size());
    return layout;
  }

 private:
  bool is_digit(char16_t unit) const { return static_cast<char16_t>(unit - symbols_.zero_digit[0]) < 10; }
  bool is_digit_sign(char16_t unit) const { return is_digit(unit) || is(unit, symbols_.digit); }
  bool is_active(char16_t unit) const {
    return is_digit_sign(unit) || is(unit, symbols_.decimal_separator) || is(unit, symbols_.grouping_separator) ||
           is(unit, symbols_.exponent_separator) || is(unit, symbols_.pattern_separator);
  }
  std::int64_t count_digits(Text text) const {
    return std::count_if(text.begin(), text.end(), [&](char16_t unit) { return is_digit(unit); });
  }
  std::int64_t count_digit_signs(Text text) const {
    return std::count_if(text.begin(), text.end(), [&](char16_t unit) { return is_digit_sign(unit); });
  }

  void check_grouping() const {
    const std::u16string& separator = symbols_.grouping_separator;
    if (contains(whole_, separator + separator)) {
      fail("D3089", "a picture cannot have two grouping separators in a row");
    }
    const std::size_t point = whole_.find(symbols_.decimal_separator);
    if (point == Text::npos) {
      if (!integer_.empty() && is(integer_.back(), separator)) {
        fail("D3088", "the integer part of a picture cannot end with a grouping separator");
      }
    } else if ((point > 0 && is(whole_[point - 1], separator)) ||
               (point + 1 < whole_.size() && is(whole_[point + 1], separator))) {
      fail("D3087", "a picture cannot have a grouping separator next to the decimal separator");
    }
  }

  /// For each grouping separator, how many digit signs of `part` precede it.
  /// Quirk: every separator after the first is looked for in the integer part, even when `part` is the fraction.
  std::vector<std::size_t> signs_before_separators(Text part) const {
    std::vector<std::size_t> counts;
    std::size_t signs = 0;
    std::size_t counted = 0;
    const std::u16string& separator = symbols_.grouping_separator;
    for (std::size_t at = part.find(separator); at != Text::npos; at = integer_.find(separator, at + 1)) {
      signs += static_cast<std::size_t>(count_digit_signs(from(part.substr(0, at), counted)));
      counted = at;
      counts.push_back(signs);
      spend();
    }
    return counts;
  }

  const DecimalSymbols& symbols_;
  Text whole_;
  Text prefix_;
  Text suffix_;
  Text active_;
  Text mantissa_;
  Text integer_;
  Text fraction_;
  std::optional<Text> exponent_;
};

}  // namespace

NumberLayout analyse_sub_picture(std::u16string_view picture, const DecimalSymbols& symbols) {
  spend(picture.size());
  const SubPicture parts(picture, symbols);
  parts.check();
  return parts.measure();
}

}  // namespace jsonata::engine
