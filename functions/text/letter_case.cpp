#include "functions/text/letter_case.hpp"

#include <unicode/casemap.h>
#include <unicode/uchar.h>

#include <algorithm>
#include <array>

#include "functions/text/passes.hpp"

namespace jsonata::engine {
namespace {

enum class Mapping : std::uint8_t { Lower, Upper, Fold };

Value flip_ascii_letters(String text, char first_letter) {
  StringBuilder result(text.size());
  for_each_slice(text.text(), [&](std::string_view slice) {
    result.commit(std::transform(slice.begin(), slice.end(), result.room_for(slice.size()), [&](char byte) {
      return static_cast<unsigned char>(byte - first_letter) < 26 ? static_cast<char>(byte ^ 0x20) : byte;
    }));
  });
  return result.finish(text.value().flags() & (Value::ascii | Value::plain));
}

/// Each character's mapping must not depend on its neighbours, since the text is cut into slices.
void put_mapped(StringBuilder& result, std::string_view text, Mapping mapping) {
  constexpr std::size_t slice_bytes = 1024;
  for_each_slice<slice_bytes>(text, [&](std::string_view slice) {
    std::array<char, 3 * slice_bytes> mapped;  // No mapping more than triples a character's bytes.
    const auto size = static_cast<std::int32_t>(slice.size());
    const auto room = static_cast<std::int32_t>(mapped.size());
    UErrorCode status = U_ZERO_ERROR;
    const std::int32_t written =
        mapping == Mapping::Fold ? icu::CaseMap::utf8Fold(0, slice.data(), size, mapped.data(), room, nullptr, status)
        : mapping == Mapping::Lower
            ? icu::CaseMap::utf8ToLower("", 0, slice.data(), size, mapped.data(), room, nullptr, status)
            : icu::CaseMap::utf8ToUpper("", 0, slice.data(), size, mapped.data(), room, nullptr, status);
    if (U_FAILURE(status) != 0)
      fail("X2003", std::string("ICU could not map the string's case: ") + u_errorName(status));
    result.put({mapped.data(), static_cast<std::size_t>(written)});
  });
}

Value map_case(String text, Mapping mapping) {
  StringBuilder result(text.size());
  put_mapped(result, text.text(), mapping);
  return result.finish();
}

bool has_property(char32_t code, UProperty property) {
  spend();
  return u_hasBinaryProperty(static_cast<UChar32>(code), property) != 0;
}

bool letter_precedes(std::string_view text, std::size_t offset) {
  while (offset > 0) {
    std::size_t reading = offset = previous_offset(text, offset);
    const char32_t code = next_code_point(text, reading);
    if (!has_property(code, UCHAR_CASE_IGNORABLE)) return has_property(code, UCHAR_CASED);
  }
  return false;
}

bool letter_follows(std::string_view text, std::size_t offset) {
  while (offset < text.size()) {
    const char32_t code = next_code_point(text, offset);
    if (!has_property(code, UCHAR_CASE_IGNORABLE)) return has_property(code, UCHAR_CASED);
  }
  return false;
}

}  // namespace

Value to_lower_ascii(String text) { return flip_ascii_letters(text, 'A'); }
Value to_upper_ascii(String text) { return flip_ascii_letters(text, 'a'); }

Value to_upper_case(String text) { return text.is_ascii() ? to_upper_ascii(text) : map_case(text, Mapping::Upper); }
Value fold_case(String text) { return text.is_ascii() ? to_lower_ascii(text) : map_case(text, Mapping::Fold); }

/// Sigma is the one letter whose mapping depends on its neighbours: it has its own form at the end of a word.
Value to_lower_case(String text) {
  if (text.is_ascii()) return to_lower_ascii(text);
  constexpr std::string_view sigma = "Σ";
  const std::string_view all = text.text();
  StringBuilder result(all.size());
  std::size_t done = 0;
  for (std::size_t found = find_first(all, sigma); found != not_found; found = find_first(all, sigma, done)) {
    put_mapped(result, all.substr(done, found - done), Mapping::Lower);
    done = found + sigma.size();
    result.put(letter_precedes(all, found) && !letter_follows(all, done) ? "ς" : "σ");
  }
  put_mapped(result, all.substr(done), Mapping::Lower);
  return result.finish();
}

}  // namespace jsonata::engine
