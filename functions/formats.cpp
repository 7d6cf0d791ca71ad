// Numbers to and from text, by a picture. Each thread analyses a picture once.
#include <array>
#include <cmath>

#include "engine/eval/calls/builtin.hpp"
#include "engine/json/writer.hpp"
#include "engine/value/number.hpp"
#include "engine/value/recent_cache.hpp"
#include "functions/families.hpp"
#include "functions/pictures/integer_picture.hpp"
#include "functions/pictures/number_picture.hpp"
#include "functions/text/arguments.hpp"

namespace jsonata::engine {
namespace {

std::string_view require_picture(const std::optional<String>& picture) {
  if (!picture) fail("X1002", "the picture must be a string, but is missing");
  return notation(picture->text(), "a picture");
}

/// Calls `visit(name, text)` for each option that sets a symbol.
template <typename Visit>
void for_each_symbol(ObjectView options, Visit visit) {
  const Items names = options->keys();
  for (std::size_t index = 0; index < names.size(); ++index) {
    spend();
    const std::string_view name = names[index].text();
    if (!DecimalSymbols::is_option(name)) continue;
    const Value& symbol = options->values()[index];
    // As in JavaScript, another simple value stands for its text. For these two that gives only nonsense.
    const bool needs_string = name == "zero-digit" || name == "grouping-separator";
    if (symbol.is_container() || symbol.is_function() || (needs_string && !symbol.is_string())) {
      fail("X1002", "the option " + quote_briefly(name) + " must be a string, but is " + describe(symbol));
    }
    const Value text = symbol.is_double() ? make_string(number_to_text(symbol.as_double())) : display(symbol);
    visit(name, notation(text.text(), "an option"));
  }
}

const NumberPicture& number_picture(std::string_view picture) {
  return recently_made<NumberPicture>(picture, [&] { return NumberPicture(picture); });
}

const NumberPicture& number_picture(std::string_view picture, ObjectView options) {
  constexpr char divider = '\xFF';  // No string holds this byte.
  StringBuilder key;
  key.put(picture);
  for_each_symbol(options, [&](std::string_view name, std::string_view text) {
    for (const std::string_view part : {name, text}) {
      key.put(divider);
      key.put(part);
    }
  });
  return recently_made<NumberPicture>(key.view(), [&] {
    DecimalSymbols symbols;
    for_each_symbol(options, [&](std::string_view name, std::string_view text) { symbols.set(name, text); });
    return NumberPicture(picture, std::move(symbols));
  });
}

const IntegerPicture& integer_picture(std::string_view picture) {
  return recently_made<IntegerPicture>(picture, [&] { return IntegerPicture(picture); });
}

std::string format_number(double value, std::optional<String> picture, const std::optional<ObjectView>& options) {
  const std::string_view text = require_picture(picture);
  return (options ? number_picture(text, *options) : number_picture(text)).format(value);
}

std::string format_integer(double value, std::optional<String> picture) {
  std::string text;
  integer_picture(require_picture(picture)).format(text, std::floor(value));
  return text;
}

double parse_integer(String text, std::optional<String> picture) {
  const double value = integer_picture(require_picture(picture)).parse(notation(text.text(), "an integer"));
  if (std::isnan(value)) {
    fail("X1002", quote_briefly(text.text()) + " is not an integer of the form " + quote_briefly(picture->text()));
  }
  return value;
}

}  // namespace

Family format_functions() {
  static constexpr std::array rows{
      builtin<format_number>("formatNumber", "<n-so?:s>"),
      builtin<format_integer>("formatInteger", "<n-s:s>"),
      builtin<parse_integer>("parseInteger", "<s-s:n>"),
  };
  return rows;
}

}  // namespace jsonata::engine
