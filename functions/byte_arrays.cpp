// Extensions between strings and arrays of bytes.
#include "functions/byte_arrays.hpp"

#include <algorithm>
#include <array>

#include "engine/eval/calls/builtin.hpp"
#include "engine/value/number.hpp"
#include "functions/families.hpp"
#include "functions/text/base64.hpp"

namespace jsonata::engine {

Value make_byte_array(std::string_view bytes) {
  ArrayBuilder array(bytes.size());
  for (const char byte : bytes) {
    spend();
    array.push(Value::number(static_cast<unsigned char>(byte)));
  }
  return array.finish();
}

void put_bytes(TextBuffer& out, Items items, std::string_view owner) {
  for (const Value& item : items) {
    spend();
    if (!item.is_double() || item.as_double() < 0 || item.as_double() > 255 || !is_whole(item.as_double())) {
      fail("X1002", std::string(owner) + " must hold integers from 0 to 255, but holds " + describe(item));
    }
    out.put(static_cast<char>(static_cast<unsigned char>(item.as_double())));
  }
}

std::string_view utf8_of(const Value& string, std::string_view owner) {
  spend_bytes(string.size());
  if (!string.has(Value::ascii) && find_invalid_utf8(string.text()) != std::string_view::npos) {
    fail("X1002", std::string(owner) + " holds a lone surrogate, which has no UTF-8 bytes");
  }
  return string.text();
}

namespace {

Value bytes(String text) { return make_byte_array(utf8_of(text.value(), "argument 1 of $bytes")); }

Value from_bytes(const Value& array) {
  if (array.is_missing()) return {};
  StringBuilder text;
  put_bytes(text, array.as_items(), "argument 1 of $fromBytes");
  if (const std::size_t offset = find_invalid_utf8(text.view()); offset != std::string_view::npos) {
    fail("X1003", "argument 1 of $fromBytes must be UTF-8, but is not at position " + std::to_string(offset));
  }
  return text.finish();
}

Value base64_encode_bytes(const Value& array) {
  if (array.is_missing()) return {};
  StringBuilder raw;
  put_bytes(raw, array.as_items(), "argument 1 of $base64encodeBytes");
  return encode_base64(raw.view());
}

/// The standard alphabet, with all of the padding or none.
bool is_base64(std::string_view text) {
  if (text.size() % 4 == 0) text.remove_suffix(text.ends_with("==") ? 2 : text.ends_with('=') ? 1 : 0);
  return text.size() % 4 != 1 && std::all_of(text.begin(), text.end(), [](char digit) {
           spend();
           return (digit >= 'A' && digit <= 'Z') || (digit >= 'a' && digit <= 'z') || (digit >= '0' && digit <= '9') ||
                  digit == '+' || digit == '/';
         });
}

Value base64_decode_bytes(String text) {
  if (!is_base64(text.text())) {
    fail("X1004", "argument 1 of $base64decodeBytes must be base64, but is " + quote_briefly(text.text()));
  }
  StringBuilder raw;
  decode_base64(raw, text.text());
  return make_byte_array(raw.view());
}

}  // namespace

// A path gives one byte as a number, so that counts as an array.
Family byte_functions() {
  static constexpr std::array rows{
      extension<bytes>("bytes", "<s-:a<n>>"),
      extension<from_bytes>("fromBytes", "<(an):s>"),
      extension<base64_encode_bytes>("base64encodeBytes", "<(an):s>"),
      extension<base64_decode_bytes>("base64decodeBytes", "<s-:a<n>>"),
  };
  return rows;
}

}  // namespace jsonata::engine
