// Extensions between strings and the literals that CEL writes them as.
#include <array>

#include "engine/eval/calls/builtin.hpp"
#include "engine/value/characters.hpp"
#include "functions/byte_arrays.hpp"
#include "functions/families.hpp"

namespace jsonata::engine {
namespace {

// Each character of the first is written as a backslash and the same place of the second.
constexpr std::string_view escaped_characters = "\a\b\f\n\r\t\v\\\"";
constexpr std::string_view escape_letters = "abfnrtv\\\"";

Value quote(String string) {
  const std::string_view text = string.text();
  StringBuilder literal(text.size() + 2);
  literal.put('"');
  for (std::size_t offset = 0; offset < text.size();) {
    spend();
    const std::size_t begin = offset;
    const char32_t code = next_code_point(text, offset);
    const bool may_need_escape = code < ' ' || code == '\\' || code == '"';
    if (const std::size_t escape = may_need_escape ? escaped_characters.find(text[begin]) : std::string_view::npos;
        escape != std::string_view::npos) {
      literal.put('\\');
      literal.put(escape_letters[escape]);
    } else {
      literal.put(is_surrogate(code) ? "\xEF\xBF\xBD" : text.substr(begin, offset - begin));
    }
  }
  literal.put('"');
  return literal.finish(string.is_ascii() ? Value::ascii : 0);
}

class LiteralReader {
 public:
  explicit LiteralReader(std::string_view text) : rest_(text) {}

  Value read() {
    // The two prefixes may come in either order.
    is_raw_ = take("r") || take("R");
    is_bytes_ = take("b") || take("B");
    is_raw_ = is_raw_ || take("r") || take("R");
    const std::string_view quotes = take_opening_quotes();
    while (!take(quotes)) {
      spend();
      if (rest_.empty()) refuse("its closing quote is missing");
      if (quotes.size() == 1 && (rest_[0] == '\n' || rest_[0] == '\r')) refuse("only triple quotes may span lines");
      if (!is_raw_ && take("\\")) {
        read_escape();
      } else {
        read_character();
      }
    }
    if (!rest_.empty()) refuse(quote_briefly(rest_) + " follows its closing quote");
    return is_bytes_ ? make_byte_array(value_.view()) : value_.finish();
  }

 private:
  [[noreturn]] static void refuse(const std::string& cause) {
    fail("X1004", "argument 1 of $unquote must be a CEL literal, but " + cause);
  }

  bool take(std::string_view prefix) {
    if (!rest_.starts_with(prefix)) return false;
    rest_.remove_prefix(prefix.size());
    return true;
  }

  std::string_view take_opening_quotes() {
    for (const std::string_view quotes : {R"(""")", "'''", "\"", "'"}) {
      if (take(quotes)) return quotes;
    }
    refuse("it does not start with a quote");
  }

  void read_character() {
    std::size_t size = 0;
    if (is_surrogate(next_code_point(rest_, size)) && is_bytes_) refuse("a lone surrogate has no bytes");
    value_.put(rest_.substr(0, size));
    rest_.remove_prefix(size);
  }

  char32_t take_digits(std::size_t count, int base) {
    char32_t code = 0;
    for (std::size_t index = 0; index < count; ++index) {
      const int digit = index < rest_.size() ? hex_digit_value(rest_[index]) : -1;
      if (digit < 0 || digit >= base) {
        refuse("an escape lacks some of its " + std::to_string(count) + (base == 8 ? " octal digits" : " hex digits"));
      }
      code = code * static_cast<char32_t>(base) + static_cast<char32_t>(digit);
    }
    rest_.remove_prefix(count);
    return code;
  }

  /// The code point, or in bytes the byte, that an escape stands for.
  char32_t take_escaped_code() {
    if (rest_.empty()) refuse("it ends with a backslash");
    const char letter = rest_[0];
    if (letter >= '0' && letter <= '3') return take_digits(3, 8);
    const std::string_view escape = rest_.substr(0, code_point_offset(rest_.substr(0, 4), 1));
    rest_.remove_prefix(escape.size());
    if (const std::size_t index = escape_letters.find(letter); index != std::string_view::npos) {
      return static_cast<char32_t>(escaped_characters[index]);
    }
    if (letter == '\'' || letter == '`' || letter == '?') return static_cast<char32_t>(letter);
    if (letter == 'x' || letter == 'X') return take_digits(2, 16);
    if (letter != 'u' && letter != 'U') refuse("a backslash stands before " + quote_briefly(escape));
    if (is_bytes_) refuse("bytes cannot hold a \\u escape");
    const char32_t code = take_digits(letter == 'u' ? 4 : 8, 16);
    if (is_surrogate(code) || code > 0x10FFFF) refuse("a \\u escape names no character");
    return code;
  }

  void read_escape() {
    const char32_t code = take_escaped_code();
    if (is_bytes_) {
      value_.put(static_cast<char>(code));
    } else {
      value_.append_code_point(code);
    }
  }

  std::string_view rest_;
  bool is_raw_ = false;
  bool is_bytes_ = false;
  StringBuilder value_;
};

Value unquote(String literal) { return LiteralReader(literal.text()).read(); }

}  // namespace

Family literal_functions() {
  static constexpr std::array rows{
      extension<quote>("quote", "<s-:s>"),
      extension<unquote>("unquote", "<s-:x>"),
  };
  return rows;
}

}  // namespace jsonata::engine
