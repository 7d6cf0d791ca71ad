// JSON's grammar, over either source of tokens. For `Reader` alone.
//
// It builds values directly. A string with no escape is not copied: its value points into the text, unless the
// builder asks for copies. What a projection leaves out is checked as strictly as the rest, but not built.
#pragma once

#include <algorithm>
#include <cstdint>
#include <string_view>

#include "engine/json/numbers.hpp"
#include "engine/json/projection.hpp"
#include "engine/json/record_reader.hpp"
#include "engine/json/scan.hpp"
#include "engine/json/tokens.hpp"
#include "engine/json/tree_builder.hpp"
#include "engine/value/characters.hpp"
#include "engine/value/error.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/string.hpp"

namespace jsonata::engine {

template <typename Tokens>
class JsonParser {
 public:
  /// With scalar tokens, `records` may be given to read each container that is read or passed whole.
  JsonParser(const JsonText& text, Tokens& tokens, TreeBuilder& builder, RecordReader* records = nullptr)
      : tokens_(tokens), builder_(builder), records_(records), end_(text.end), text_(text) {}

  /// Reads the value whose first token is `token`, within `depth` containers. A null projection is the whole.
  Value read_whole(const char* token, const Projection* projection, unsigned depth = 0) {
    if (!is_for_records(token)) return read_value(token, projection, depth, 0);
    ended_at(records_->read(text_, token, projection, true, depth));
    return builder_.values.pop();
  }
  /// Where the latest call of a public member stopped reading.
  const char* value_end() const { return value_end_; }

  // For an `Outline` and its visitors.

  /// Checks a value without building it.
  void pass_whole(const char* token, unsigned depth) {
    if (is_for_records(token)) return ended_at(records_->read(text_, token, nullptr, false, depth));
    *token == '"' ? pass_string(token) : skip_value(token, depth);
  }
  /// After the item at `token` of an array: may read or pass the items that follow it too.
  void take_following(const char* token, const Projection* projection, bool is_wanted, unsigned depth) {
    if (is_for_records(token))
      ended_at(records_->read_following(text_, {token, value_end_}, projection, is_wanted, depth));
  }
  /// Whether the latest value is a number that more digits may have followed, in a text that was cut short.
  bool ends_in_number() const { return value_end_ == end_ && is_digit(end_[-1]); }
  /// The key is valid until the next string is read.
  std::string_view read_key_and_colon(const char* token) {
    expect_key(token);
    const std::string_view key = view_string(token);
    value_end_ = expect_colon() + 1;
    return key;
  }
  void check_depth(const char* open, unsigned depth) const {
    if (is_too_deep(depth)) fail_too_deep(open, depth);
  }
  bool is_lenient() const { return text_.is_lenient; }
  [[noreturn]] void fail(const char* place, const char* expected) const { tokens_.fail(place, expected); }

 private:
  bool is_for_records(const char* token) const {
    return !Tokens::is_checked && records_ != nullptr && (*token == '{' || *token == '[');
  }

  char peek(const char* place) const { return Tokens::is_checked || place != end_ ? *place : '\0'; }

  void ended_at(const char* end) {
    value_end_ = end;
    tokens_.resume_at(end);
  }

  /// `place` stands for where the value is in its document; see `TreeBuilder::guess_for`.
  [[gnu::always_inline]] Value read_value(const char* token, const Projection* projection, unsigned depth,
                                          std::uintptr_t place) {
    switch (*token) {
      case '"': return read_string<true>(token);
      case '{':
        return projection != nullptr ? read_projected_object(token, *projection, depth + 1)
                                     : read_object(token, depth + 1, place);
      case '[': return read_array(token, projection, depth + 1, place);
      case 't': pass_word(token, "true"); return Value::boolean(true);
      case 'f': pass_word(token, "false"); return Value::boolean(false);
      case 'n': pass_word(token, "null"); return Value::null();
      default: return read_number<true>(token);
    }
  }

  [[gnu::always_inline]] void skip_value(const char* token, unsigned depth) {
    switch (*token) {
      case '"': return skip_string(token);
      case '{': return skip_object(token, depth + 1);
      case '[': return skip_array(token, depth + 1);
      case 't': return pass_word(token, "true");
      case 'f': return pass_word(token, "false");
      case 'n': return pass_word(token, "null");
      default: read_number<false>(token);
    }
  }

  // Containers. `first_in` and `next_in` give the first token of an item or member, or null after the last.

  template <char close>
  [[gnu::always_inline]] const char* first_in(const char* open, unsigned depth) {
    check_depth(open, depth);
    if (checks_limits || depth <= max_nesting) builder_.opened[depth] = open;
    const char* token = tokens_.next();
    if (*token != close) return token;
    value_end_ = token + 1;
    return nullptr;
  }

  template <char close>
  [[gnu::always_inline]] const char* next_in() {
    const char* token = tokens_.next();
    if (*token == ',') [[likely]] {
      token = tokens_.next();
      if (Tokens::is_checked || *token != close || !text_.is_lenient) return token;
    }
    if (*token != close) tokens_.fail(token, close == ']' ? "`,` or `]`" : "`,` or `}`");
    value_end_ = token + 1;
    return nullptr;
  }

  [[gnu::always_inline]] void expect_key(const char* token) {
    if (*token != '"') tokens_.fail(token, "a key in double quotes");
  }

  [[gnu::always_inline]] const char* expect_colon() {
    const char* token = tokens_.next();
    if (*token != ':') tokens_.fail(token, "`:` after the key");
    return token;
  }

  /// Gives the first token of the member's value.
  [[gnu::always_inline]] const char* pass_colon() {
    expect_colon();
    return tokens_.next();
  }

  Value read_array(const char* open, const Projection* projection, unsigned depth, std::uintptr_t place) {
    const std::size_t first = builder_.values.size();
    for (const char* token = first_in<']'>(open, depth); token != nullptr; token = next_in<']'>()) {
      builder_.values.push(read_value(token, projection, depth, place));
    }
    return builder_.finish_array(first);
  }

  /// Whether the string at `token` is `key`, which is then passed.
  [[gnu::always_inline, gnu::flatten]] bool pass_key(const char* token, const Value& key) {
    const std::size_t size = key.size();
    if (*token != '"' || static_cast<std::size_t>(end_ - token) < size + 2 || token[size + 1] != '"' ||
        !key.has(Value::plain) || !same_bytes(token + 1, key.text().data(), size)) {
      return false;
    }
    tokens_.resume_at(token + size + 2);
    return true;
  }

  Value read_object(const char* open, unsigned depth, std::uintptr_t place) {
    const Shape*& guess = builder_.guess_for(place);
    const Shape& expected = guess != nullptr ? *guess : Shape::empty();
    const std::span<const Value> expected_keys = expected.keys();
    const std::size_t first = builder_.values.size();
    const char* token = first_in<'}'>(open, depth);
    std::size_t matched = 0;
    for (; token != nullptr && matched < expected_keys.size() && pass_key(token, expected_keys[matched]); ++matched) {
      builder_.values.push(read_value(pass_colon(), nullptr, depth, place_under(expected_keys[matched])));
      token = next_in<'}'>();
    }
    if (token == nullptr && matched == expected_keys.size()) return builder_.finish_object(expected, first);

    const std::size_t first_key = builder_.keys.size();
    for (const Value& key : expected_keys.first(matched)) builder_.keys.push(key);
    for (; token != nullptr; token = next_in<'}'>()) {
      expect_key(token);
      const Value key = read_string<false>(token);
      builder_.keys.push(key);
      builder_.values.push(read_value(pass_colon(), nullptr, depth, place_under(key)));
    }
    return builder_.finish_object(first_key, first, guess);
  }

  static std::uintptr_t place_under(const Value& key) {
    return key.size() < 2 ? 1 : key.size() << 16 | load<std::uint16_t>(key.text().data());
  }

  Value read_projected_object(const char* open, const Projection& projection, unsigned depth) {
    const std::size_t first = builder_.values.size();
    const std::size_t first_key = builder_.keys.size();
    for (const char* token = first_in<'}'>(open, depth); token != nullptr; token = next_in<'}'>()) {
      expect_key(token);
      if (!Tokens::is_checked || token[1] == '\\' || projection.may_have(token[1])) {
        Value key = read_string<false>(token);
        if (const Projection* field = projection.find(key.text())) {
          const std::uintptr_t place = place_under(key);
          builder_.keys.push(std::move(key));
          builder_.values.push(read_value(pass_colon(), field->is_whole ? nullptr : field, depth, place));
          continue;
        }
      }
      skip_value(pass_colon(), depth);
    }
    const Shape*& guess = builder_.guess_for(reinterpret_cast<std::uintptr_t>(&projection));
    if (guess == nullptr || !has_keys(*guess, builder_.keys.from(first_key)))
      return builder_.finish_object(first_key, first, guess);
    builder_.keys.pop_to(first_key);
    return builder_.finish_object(*guess, first);
  }

  void skip_array(const char* open, unsigned depth) {
    for (const char* token = first_in<']'>(open, depth); token != nullptr; token = next_in<']'>())
      skip_value(token, depth);
  }

  void skip_object(const char* open, unsigned depth) {
    for (const char* token = first_in<'}'>(open, depth); token != nullptr; token = next_in<'}'>()) {
      expect_key(token);
      skip_string(token);
      skip_value(pass_colon(), depth);
    }
  }

  [[noreturn, gnu::cold]] void fail_too_deep(const char* open, unsigned depth) const {
    try {
      fail_nesting(depth, "the input");
    } catch (Error& error) {
      error.input_offset = static_cast<std::size_t>(open - text_.begin);
      throw;
    }
  }

  // Strings.

  /// The next quote or backslash of a string, or with lenient scalar tokens a byte that is not UTF-8.
  [[gnu::always_inline]] const char* scan_string(const char* from, bool& ascii) {
    if constexpr (Tokens::is_checked) {
      return find_quote_or_backslash(from, end_, ascii);
    } else {
      // Most strings are short and plain. A long one must look at the deadline as it goes.
      const char* const limit = from + std::min<std::ptrdiff_t>(end_ - from, free_pass);
      const char* stop = find_not_plain_ascii(from, limit);
      if (stop != limit && (*stop & 0x80) != 0) {
        ascii = false;
        stop = pass_utf8(stop, limit);
      }
      if (stop != nullptr && stop != end_ && (*stop == '"' || *stop == '\\')) return stop;
      return tokens_.scan_string(from, ascii);
    }
  }

  /// A key need not outlast the text: its shape has the copy.
  template <bool is_value>
  [[gnu::always_inline]] Value read_string(const char* token) {
    bool ascii = true;
    const char* stop = scan_string(token + 1, ascii);
    if (*stop != '"') [[unlikely]] {
      return read_escaped_string(token + 1, stop, ascii);
    }
    ended_at(stop + 1);
    const auto size = static_cast<std::size_t>(stop - token - 1);
    if (!Tokens::is_checked) check_string_size(size);
    const bool is_plain = Tokens::is_checked || text_.surrogates == Surrogates::Refuse;
    return Value::pointing_to(Kind::String, is_value ? builder_.lasting({token + 1, size}) : token + 1, size,
                              (is_plain ? Value::plain : 0) | (ascii ? Value::ascii : 0));
  }

  [[gnu::always_inline]] void skip_string(const char* token) {
    if (!Tokens::is_checked) pass_string(token);
  }

  [[gnu::always_inline]] void pass_string(const char* token) {
    bool ascii = true;
    const char* stop = scan_string(token + 1, ascii);
    while (*stop != '"') {
      if (!Tokens::is_checked) spend();
      read_escape(stop);
      stop = scan_string(stop, ascii);
    }
    ended_at(stop + 1);
  }

  /// Valid until the next string is read.
  std::string_view view_string(const char* token) {
    bool ascii = true;
    const char* stop = scan_string(token + 1, ascii);
    if (*stop != '"') return unescape(token + 1, stop, ascii);
    ended_at(stop + 1);
    return {token + 1, stop};
  }

  Value read_escaped_string(const char* begin, const char* stop, bool ascii) {
    const std::string_view text = unescape(begin, stop, ascii);
    check_string_size(text.size());
    return Value::pointing_to(Kind::String, builder_.arena->copy(text).data(), text.size(), ascii ? Value::ascii : 0);
  }

  /// The string from `begin` on, whose first backslash is at `stop`.
  std::string_view unescape(const char* begin, const char* stop, bool& ascii) {
    PagedText& text = builder_.unescaped;
    text.truncate(0);
    text.put({begin, stop});
    while (*stop != '"') {
      if (!Tokens::is_checked) spend();
      const char32_t code = read_escape(stop);
      if (code < 0x80) {
        text.put(static_cast<char>(code));
      } else {
        ascii = false;
        text.append_code_point(code);
      }
      if (stop != end_ && *stop == '\\') continue;
      begin = stop;
      stop = scan_string(begin, ascii);
      text.append({begin, stop});
    }
    ended_at(stop + 1);
    return text.view();
  }

  /// The UTF-16 unit that the escape, or the byte that is not UTF-8, at `next` stands for; moves `next` past it.
  [[gnu::always_inline]] char32_t read_escape(const char*& next) {
    if (!Tokens::is_checked && *next != '\\') {
      ++next;
      return 0xFFFD;
    }
    const char letter = peek(++next);
    if (const char byte = unescaped_byte(letter); byte != '\0') {
      ++next;
      return static_cast<char32_t>(byte);
    }
    const int unit = letter == 'u' && end_ - next > 4 ? value_of_hex_digits(next + 1) : -1;
    if (unit < 0) fail_escape(next);
    next += 5;
    return static_cast<char32_t>(unit);
  }

  [[noreturn, gnu::cold]] void fail_escape(const char* letter) const {
    if (peek(letter) != 'u') tokens_.fail(letter, "one of `\"\\/bfnrtu` after the backslash");
    const auto is_hex_digit = [](char byte) { return hex_digit_value(byte) >= 0; };
    tokens_.fail(std::find_if_not(letter + 1, end_, is_hex_digit), "four hexadecimal digits after `\\u`");
  }

  // Numbers and words.

  [[gnu::always_inline]] void end_atom(const char* end) {
    if (!ends_atom(peek(end))) [[unlikely]] {
      const bool is_apart =
          end == end_ ? !text_.may_go_on : std::string_view("\"[{/").find(*end) != std::string_view::npos;
      if (Tokens::is_checked || !is_apart) tokens_.fail(end, "the value to end here");
    }
    ended_at(end);
  }

  [[gnu::always_inline]] void pass_word(const char* token, std::string_view word) {
    if (static_cast<std::size_t>(end_ - token) < word.size() || !same_bytes(token, word.data(), word.size())) {
      tokens_.fail(word.starts_with({token, end_}) && text_.may_go_on ? end_ : token, "a value");
    }
    end_atom(token + word.size());
  }

  /// Passes one or more digits, adding them to `digits`, which may wrap around.
  [[gnu::always_inline]] const char* pass_digits(const char* next, std::uint64_t& digits) {
    if (!is_digit(peek(next))) tokens_.fail(next, "a digit");
    do {
      if (!Tokens::is_checked) spend();  // A checked number is no longer than its window.
      digits = digits * 10 + static_cast<std::uint64_t>(*next++ - '0');
    } while (is_digit(peek(next)));
    return next;
  }

  template <bool is_wanted>
  [[gnu::always_inline]] Value read_number(const char* token) {
    const bool negative = *token == '-';
    if (!negative && !is_digit(*token)) return read_non_finite(token);
    const char* const first_digit = token + (negative ? 1 : 0);
    if (negative && peek(first_digit) == 'I' && text_.is_lenient) return read_non_finite(token);
    std::uint64_t digits = 0;
    const char* next = peek(first_digit) == '0' ? first_digit + 1 : pass_digits(first_digit, digits);
    const char* const point = next;
    if (peek(next) == '.') next = pass_digits(next + 1, digits);
    bool is_short = next - first_digit <= longest_short_number;
    if ((peek(next) | 0x20) == 'e') [[unlikely]] {
      next = pass_digits(next + (peek(next + 1) == '-' || peek(next + 1) == '+' ? 2 : 1), digits);
      is_short = false;
    }
    end_atom(next);
    if (!is_wanted) return {};
    if (!is_short) return long_number({token, next}, builder_);
    return short_number(digits, next == point ? 0 : next - point - 1, negative);
  }

  /// Python writes these for the numbers that JSON lacks.
  [[gnu::cold, gnu::noinline]] Value read_non_finite(const char* token) {
    if (!text_.is_lenient || token == &no_token) tokens_.fail(token, "a value");
    pass_word(token, *token == 'N' ? "NaN" : *token == '-' ? "-Infinity" : "Infinity");
    return Value::null();
  }

  Tokens& tokens_;
  TreeBuilder& builder_;
  RecordReader* const records_;
  const char* const end_;
  const char* value_end_ = nullptr;  ///< Of the latest value that was built, or passed whole.
  const JsonText& text_;
};

}  // namespace jsonata::engine
