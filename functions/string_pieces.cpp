// Extensions that take a string apart at literal text, or put one together.
#include <algorithm>
#include <array>

#include "engine/eval/calls/builtin.hpp"
#include "functions/families.hpp"
#include "functions/text/arguments.hpp"
#include "functions/text/assembly.hpp"

namespace jsonata::engine {
namespace {

Value split_n(String text, String separator, double count) {
  check_whole(count, "argument 3 of $splitN");
  ArrayBuilder array;
  Pieces pieces(text, separator.text());
  while (static_cast<double>(array.size()) != count && pieces.next()) {
    array.push(static_cast<double>(array.size() + 1) == count ? pieces.rest() : pieces.piece());
  }
  return array.finish();
}

Value cut(String text, String delimiter, double field) {
  check_whole(field, "argument 3 of $cut");
  if (field < 0) {
    for (Pieces counted(text, delimiter.text()); counted.next();) ++field;
    if (field < 0) return {};
  }
  for (Pieces pieces(text, delimiter.text()); pieces.next(); --field) {
    if (field == 0) return pieces.piece();
  }
  return {};
}

Value replace_first(String text, String target, String replacement) {
  if (target.size() == 0) fail("D3010", "argument 2 of $replaceFirst, the target, must not be empty");
  const std::size_t found = find_first(text.text(), target.text());
  if (found == not_found) return text.value();
  StringBuilder result(text.size() - target.size() + replacement.size());
  result.put(text.text().substr(0, found));
  result.append(replacement.text());
  result.append(text.text().substr(found + target.size()));
  return result.finish();
}

/// Built on `concatenate`, so that `$reduce(strings, $concat)` is linear.
Value concat(Value first, Rest others) {
  if (first.is_missing()) return {};
  for (const Value& next : others.arguments) {
    if (next.is_missing()) return {};
    spend(1 + next.size() / 16);
    first = concatenate(std::move(first), next);
  }
  return first;
}

Value join_items(Items items, std::optional<String> delimiter, const Value& miss) {
  bool has_null = false;
  for (const Value& item : items) {
    spend();
    if (item.is_string()) continue;
    if (!item.is_null() && !item.is_missing()) {
      fail("T0412", "every item of argument 1 of $joinItems must be a string or null, but one is " + describe(item));
    }
    has_null = true;
  }
  if (has_null && miss.is_null()) return Value::null();
  return join_strings(items, delimiter ? delimiter->text() : " ", miss.is_string() ? miss.text() : "");
}

}  // namespace

Family string_piece_functions() {
  static constexpr std::array rows{
      extension<split_n>("splitN", "<s-sn:a<s>>"),           extension<cut>("cut", "<s-sn:s>"),
      extension<replace_first>("replaceFirst", "<s-ss:s>"),  extension<concat>("concat", "<s+:s>"),
      extension<join_items>("joinItems", "<as?(sl)?:(sl)>"),
  };
  return rows;
}

}  // namespace jsonata::engine
