#include "functions/text/assembly.hpp"

#include <algorithm>

#include "engine/value/number.hpp"
#include "functions/text/passes.hpp"

namespace jsonata::engine {
namespace {

constexpr double max_padding = 1e7;

void append_times(StringBuilder& result, std::string_view text, std::size_t times) {
  for (; times > 0; --times) {
    spend(1 + text.size() / 16);
    result.append(text);
  }
}

}  // namespace

Value pad_to(String text, double width, Side side, String filler) {
  const double lacking = width - static_cast<double>(length_of(text));
  if (!(lacking > 0)) return text.value();
  if (lacking > max_padding) {
    fail("D2016", "padding may add at most 10000000 characters, but would add " + number_to_text(lacking));
  }
  const auto count = static_cast<std::size_t>(lacking);
  const std::size_t filler_length = length_of(filler);
  const std::size_t whole = count / filler_length;
  const std::string_view remainder = filler.text().substr(0, advance(filler, 0, count % filler_length));
  StringBuilder result(text.size() + whole * filler.size() + remainder.size());
  if (side == Side::Right) result.put(text.text());
  append_times(result, filler.text(), whole);
  result.append(remainder);
  if (side == Side::Left) result.append(text.text());
  return result.finish();
}

Value repeat_text(String text, std::size_t times) {
  StringBuilder result(text.size() * times);
  append_times(result, text.text(), times);
  return result.finish(text.value().flags() & (Value::ascii | Value::plain));
}

Value join_strings(Items items, std::string_view separator, std::string_view stand_in) {
  if (items.size() == 1 && items.front().is_string()) return items.front();
  const auto text_of = [&](const Value& item) { return item.is_string() ? item.text() : stand_in; };
  std::size_t size = items.empty() ? 0 : (items.size() - 1) * separator.size();
  for_each_part(items, [&](Items part) {
    for (const Value& item : part) size += text_of(item).size();
  });
  StringBuilder result(size);
  for (const Value& item : items) {
    spend(1 + (separator.size() + text_of(item).size()) / 16);
    if (&item != items.data()) result.append(separator);
    result.append(text_of(item));
  }
  return result.finish();
}

}  // namespace jsonata::engine
