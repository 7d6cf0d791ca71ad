// Base64, and the percent-encoding of URLs.
#include <array>

#include "engine/eval/calls/builtin.hpp"
#include "engine/value/characters.hpp"
#include "functions/families.hpp"
#include "functions/text/base64.hpp"
#include "functions/text/passes.hpp"

namespace jsonata::engine {
namespace {

/// The characters up to U+00FF stand for bytes.
Value base64_encode(String text) {
  if (text.is_ascii()) return encode_base64(text.text());
  StringBuilder bytes(text.size());
  for (std::size_t offset = 0; offset < text.size();) {
    spend();
    const std::size_t start = offset;
    const char32_t code = next_code_point(text.text(), offset);
    if (code > 0xFF) {
      throw Error("X1002", "argument 1 of $base64encode may hold only characters up to U+00FF, but holds " +
                               quote_briefly(text.text().substr(start, offset - start)))
          .with_hint("encode its UTF-8 bytes with $base64encodeBytes($bytes(text))");
    }
    bytes.put(static_cast<char>(code));
  }
  return encode_base64(bytes.view());
}

/// The bytes are read as UTF-8 if they can be, and else as Latin-1.
Value base64_decode(String text) {
  StringBuilder bytes;
  decode_base64(bytes, text.text());
  if (is_ascii(bytes.view())) return bytes.finish(Value::ascii);
  if (find_invalid_utf8(bytes.view()) == not_found) return bytes.finish();
  StringBuilder latin1(bytes.size());
  for (const char byte : bytes.view()) {
    spend();
    latin1.append_code_point(static_cast<unsigned char>(byte));
  }
  return latin1.finish();
}

/// A whole URL keeps the characters that give it its structure; a component of one does not.
enum class UrlScope : bool { Component, Url };

constexpr std::string_view delimiters = "#$&+,/:;=?@";

constexpr std::array<bool, 256> bytes_kept_in(UrlScope scope) {
  constexpr std::string_view unreserved = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789!'()*-._~";
  std::array<bool, 256> kept{};
  for (const char byte : unreserved) kept[static_cast<unsigned char>(byte)] = true;
  for (const char byte : delimiters) kept[static_cast<unsigned char>(byte)] = scope == UrlScope::Url;
  return kept;
}

template <UrlScope scope>
Value percent_encode(String text) {
  static constexpr std::array<bool, 256> kept = bytes_kept_in(scope);
  constexpr std::string_view hex_digits = "0123456789ABCDEF";
  StringBuilder result;
  for_each_slice(text.text(), [&](std::string_view slice) {
    if (!text.is_ascii() && find_invalid_utf8(slice) != not_found) {
      fail("D3140", quote_briefly(text.text()) + " cannot be encoded for a URL: it holds a lone surrogate");
    }
    char* out = result.room_for(3 * slice.size());
    for (const char character : slice) {
      const auto byte = static_cast<unsigned char>(character);
      if (kept[byte]) {
        *out++ = character;
      } else {
        *out++ = '%';
        *out++ = hex_digits[byte / 16];
        *out++ = hex_digits[byte % 16];
      }
    }
    result.commit(out);
  });
  return result.finish(Value::ascii | Value::plain);
}

[[noreturn]] void fail_escape(std::string_view rest, const char* problem) {
  fail("D3140", "the URL is malformed at " + quote_briefly(rest) + ": " + problem);
}

/// Writes the character that the escapes at the start of `rest` spell, and gives the number of bytes that they take.
std::size_t put_unescaped(StringBuilder& result, std::string_view rest, UrlScope scope) {
  constexpr std::size_t escape_size = 3;
  const auto byte_of_escape = [&](std::size_t index) {
    const std::string_view escape = rest.substr(index * escape_size, escape_size);
    if (!escape.starts_with('%')) fail_escape(rest, "its escapes are not UTF-8");
    if (escape.size() < escape_size || hex_digit_value(escape[1]) < 0 || hex_digit_value(escape[2]) < 0) {
      fail_escape(rest, "two hexadecimal digits must follow each %");
    }
    return static_cast<char>(hex_digit_value(escape[1]) * 16 + hex_digit_value(escape[2]));
  };
  std::array<char, 4> bytes{byte_of_escape(0)};
  const auto lead = static_cast<unsigned char>(bytes[0]);
  const std::size_t size = lead < 0x80 ? 1 : lead < 0xE0 ? 2 : lead < 0xF0 ? 3 : 4;
  for (std::size_t index = 1; index < size; ++index) bytes[index] = byte_of_escape(index);
  const std::string_view character(bytes.data(), size);
  if (size > 1 && find_invalid_utf8(character) != not_found) fail_escape(rest, "its escapes are not UTF-8");
  const bool stays = scope == UrlScope::Url && delimiters.find(bytes[0]) != not_found;
  result.put(stays ? rest.substr(0, escape_size) : character);
  return size * escape_size;
}

template <UrlScope scope>
Value percent_decode(String text) {
  std::string_view rest = text.text();
  std::size_t percent = find_first(rest, "%");
  if (percent == not_found) return text.value();
  StringBuilder result(rest.size());
  for (; percent != not_found; percent = find_first(rest, "%")) {
    spend();
    result.put(rest.substr(0, percent));
    rest.remove_prefix(percent + put_unescaped(result, rest.substr(percent), scope));
  }
  result.put(rest);
  return result.finish();
}

}  // namespace

Family encoding_functions() {
  static constexpr std::array rows{
      builtin<base64_encode>("base64encode", "<s-:s>"),
      builtin<base64_decode>("base64decode", "<s-:s>"),
      builtin<percent_encode<UrlScope::Component>>("encodeUrlComponent", "<s-:s>"),
      builtin<percent_encode<UrlScope::Url>>("encodeUrl", "<s-:s>"),
      builtin<percent_decode<UrlScope::Component>>("decodeUrlComponent", "<s-:s>"),
      builtin<percent_decode<UrlScope::Url>>("decodeUrl", "<s-:s>"),
  };
  return rows;
}

}  // namespace jsonata::engine
