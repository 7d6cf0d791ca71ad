#include "engine/syntax/lexer.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <utility>

#include "engine/value/budget.hpp"
#include "engine/value/characters.hpp"
#include "engine/value/number.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine::syntax {
namespace {

constexpr std::size_t npos = std::string_view::npos;

struct Spelling {
  std::string_view text;
  Symbol symbol;
};

// Those that start alike stand together, the longer first.
// clang-format off
constexpr Spelling punctuators[] = {
    {"..", Symbol::DotDot},         {".", Symbol::Dot},               {":=", Symbol::Assign},  {":", Symbol::Colon},
    {">=", Symbol::GreaterOrEqual}, {">", Symbol::Greater},           {"**", Symbol::StarStar}, {"*", Symbol::Star},
    {"<=", Symbol::LessOrEqual},    {"<", Symbol::Less},              {"!=", Symbol::NotEqual}, {"~>", Symbol::Chain},
    {"?:", Symbol::QuestionColon},  {"??", Symbol::QuestionQuestion}, {"?", Symbol::Question},
    {"(", Symbol::OpenParen},       {")", Symbol::CloseParen},        {",", Symbol::Comma},    {";", Symbol::Semicolon},
    {"[", Symbol::OpenBracket},     {"]", Symbol::CloseBracket},      {"|", Symbol::Pipe},     {"@", Symbol::At},
    {"{", Symbol::OpenBrace},       {"}", Symbol::CloseBrace},        {"#", Symbol::Hash},     {"^", Symbol::Caret},
    {"/", Symbol::Slash},           {"%", Symbol::Percent},           {"+", Symbol::Plus},     {"-", Symbol::Minus},
    {"&", Symbol::Ampersand},       {"=", Symbol::Equal},
};
constexpr Spelling keywords[] = {
    {"and", Symbol::And},   {"or", Symbol::Or},       {"in", Symbol::In},
    {"true", Symbol::True}, {"false", Symbol::False}, {"null", Symbol::Null},
};
// clang-format on

constexpr std::array<bool, 256> set_of(std::string_view characters) {
  std::array<bool, 256> set{};
  for (const char character : characters) set[static_cast<unsigned char>(character)] = true;
  return set;
}

bool is_blank(char character) {
  return character == ' ' || (character >= '\t' && character <= '\r' && character != '\f');
}
bool is_punctuation(char character) {
  static constexpr std::array<bool, 256> punctuation = set_of(".()[]{},:;|@#^*/%+-&=<>?!~");
  return punctuation[static_cast<unsigned char>(character)];
}

/// For each ASCII character, the first of `punctuators` that starts with it; or their number.
constexpr std::array<std::uint8_t, 128> first_punctuators = [] {
  std::array<std::uint8_t, 128> first{};
  first.fill(std::size(punctuators));
  for (auto index = static_cast<std::uint8_t>(std::size(punctuators)); index-- > 0;) {
    first[static_cast<unsigned char>(punctuators[index].text[0])] = index;
  }
  return first;
}();

}  // namespace

std::string reported_text(const Token& token) {
  if (token.symbol == Symbol::Regex) {
    std::string flags = token.flags;
    std::sort(flags.begin(), flags.end());
    return "/" + token.text + "/g" + flags;
  }
  return token.symbol == Symbol::Number ? number_to_text(token.number) : token.text;
}

Lexer::Lexer(std::string_view source, Transcript* transcript, std::uint32_t file)
    : source_(source), transcript_(transcript), file_(file), is_ascii_(is_ascii(source)) {
  if (source.size() > std::numeric_limits<std::int32_t>::max()) fail("X2003", "the expression is longer than 2 GB");
  if (const std::size_t bad = is_ascii_ ? npos : find_invalid_utf8(source, Surrogates::AllowLone); bad != npos) {
    throw error("X1003", "the expression is not UTF-8 at byte " + std::to_string(bad + 1), bad, bad + 1, bad);
  }
}

Token Lexer::next(Expect expect) {
  spend();
  start_ = offset_;
  if (!templates_.empty() && templates_.back().braces == 0 && peek() != '{' && !at_end()) return template_text();
  skip_blanks();
  start_ = offset_;
  if (at_end()) return token(Symbol::End, "(end)");

  const char first = peek();
  if (expect == Expect::Operand && first == '/') return regex();
  if (skip("«") || (expect == Expect::Operand && skip("<<"))) {
    templates_.push_back({first == '<' ? ">>" : "»"});
    return token_as_written(Symbol::TemplateOpen);
  }
  if (is_punctuation(first)) return punctuation();
  if (first == '"' || first == '\'') return string();
  if (first == '`') return quoted_name();
  return is_digit(first) ? number() : word();
}

bool Lexer::skip(std::string_view text) {
  if (!at(text)) return false;
  offset_ += text.size();
  return true;
}

void Lexer::skip_blanks() {
  for (;;) {
    for (spend(); is_blank(peek()); ++offset_) spend();
    if (!at("/*")) return;
    const std::size_t close = source_.find("*/", offset_ + 2);
    if (close == npos) throw error("S0106", "this comment has no closing `*/`", offset_, offset_ + 2, offset_);
    if (transcript_ != nullptr) transcript_->comments.push_back(place_of(offset_, close + 2, close + 2));
    offset_ = close + 2;
  }
}

void Lexer::skip_digits() {
  for (; is_digit(peek()); ++offset_) spend();
}

/// Counts UTF-16 units on from the last answer, so offsets must not decrease.
std::uint32_t Lexer::units_before(std::size_t offset) {
  if (is_ascii_) return static_cast<std::uint32_t>(offset);
  for (; counted_bytes_ < offset; ++counted_bytes_) {
    if (counted_bytes_ % 4096 == 0) spend_bytes(4096);
    const char byte = source_[counted_bytes_];
    if (!is_continuation(byte)) counted_units_ += static_cast<unsigned char>(byte) >= 0xF0 ? 2 : 1;
  }
  return counted_units_;
}

/// The bytes from `begin` to `end`. The reference's position is that of the byte `reported`.
Place Lexer::place_of(std::size_t begin, std::size_t end, std::size_t reported) {
  return {static_cast<std::uint32_t>(begin), static_cast<std::uint32_t>(end), units_before(reported), file_};
}

Token Lexer::token(Symbol symbol, std::string text) {
  const Place place = place_of(start_, offset_, offset_);
  if (transcript_ != nullptr && symbol != Symbol::End) transcript_->tokens.push_back(place);
  return {symbol, place, std::move(text), {}, 0};
}

Token Lexer::token_as_written(Symbol symbol) {
  return token(symbol, std::string(source_.substr(start_, offset_ - start_)));
}

Error Lexer::error(const char* code, std::string message, std::size_t begin, std::size_t end, std::size_t reported) {
  Error result(code, std::move(message));
  result.at(place_of(begin, end, reported));
  return result;
}

Token Lexer::template_text() {
  const std::string_view closer = templates_.back().closer;
  if (skip(closer)) {
    templates_.pop_back();
    return token_as_written(Symbol::TemplateClose);
  }
  std::string text;
  while (!at_end() && peek() != '{' && !at(closer)) {
    if (peek() == '}') {
      Error stray = error("S0108", "this `}` in a template string closes no `{`", offset_, offset_ + 1, offset_ + 1);
      stray.token.emplace("}");
      throw stray.with_hint("write \\} for the character itself");
    }
    read_character(text, true);
  }
  return token(Symbol::TemplateText, std::move(text));
}

Token Lexer::punctuation() {
  const char first = peek();
  if (!templates_.empty()) {
    if (first == '{') ++templates_.back().braces;
    if (first == '}') --templates_.back().braces;
  }
  for (const Spelling& spelling :
       std::span(punctuators).subspan(first_punctuators[static_cast<unsigned char>(first)])) {
    if (spelling.text.front() == first && skip(spelling.text)) return token_as_written(spelling.symbol);
  }
  const std::string text(1, first);
  Error unknown = error("S0204", "`" + text + "` is not an operator", offset_, offset_ + 1, offset_ + 1);
  unknown.token = text;
  throw unknown.with_hint(first == '!' ? "negate with $not(x); `!=` tests for inequality"
                                       : "`~>` passes a value to a function; $contains(text, /regex/) tests a match");
}

Token Lexer::regex() {
  // As in the reference, brackets of all kinds share one count, and any backslash just before one hides it.
  std::ptrdiff_t open_brackets = 0;
  std::size_t backslashes = 0;
  for (++offset_; peek() != '/' || open_brackets != 0 || backslashes % 2 != 0; ++offset_) {
    spend();
    if (at_end()) {
      throw error("S0302", "this regex has no closing `/`", start_, start_ + 1, offset_)
          .with_hint(open_brackets == 0 ? "" : "a `/` ends a regex only where its brackets balance: escape a lone one");
    }
    if (backslashes == 0 && is_one_of(peek(), "([{")) ++open_brackets;
    if (backslashes == 0 && is_one_of(peek(), ")]}")) --open_brackets;
    backslashes = peek() == '\\' ? backslashes + 1 : 0;
  }
  std::string pattern(source_.substr(start_ + 1, offset_ - start_ - 1));
  if (pattern.empty()) {
    throw error("S0301", "a regex needs a pattern between its slashes", start_, offset_ + 1, offset_)
        .with_hint("a comment is written /* like this */");
  }
  std::string flags;
  for (++offset_; peek() == 'i' || peek() == 'm'; ++offset_) {
    if (is_one_of(peek(), flags))
      throw error("X1004", "this regex flag is repeated", offset_, offset_ + 1, offset_ + 1);
    flags += peek();
  }
  Token result = token(Symbol::Regex, std::move(pattern));
  result.flags = std::move(flags);
  return result;
}

Token Lexer::string() {
  const char quote = source_[offset_++];
  std::string text;
  for (; !at_end() && peek() != quote && peek() != '\\'; ++offset_) spend();
  text = source_.substr(start_ + 1, offset_ - start_ - 1);
  while (!at_end() && peek() != quote) read_character(text, false);
  if (at_end()) throw error("S0101", std::string("this string has no closing ") + quote, start_, start_ + 1, offset_);
  ++offset_;
  return token(Symbol::String, std::move(text));
}

/// Moves one character, or the one that an escape stands for, to `text`.
void Lexer::read_character(std::string& text, bool in_template) {
  spend();
  const std::size_t backslash = offset_;
  if (!skip("\\")) return append_code_point(text, next_code_point(source_, offset_));

  const std::size_t letter = offset_;
  const char32_t code = at_end() ? 0 : next_code_point(source_, offset_);
  if (const std::size_t index = std::u32string_view(U"\"\\/bfnrt").find(code); index != npos) {
    text += "\"\\/\b\f\n\r\t"[index];
  } else if (in_template && std::u32string_view(U"{}<>«»").find(code) != npos) {
    append_code_point(text, code);
  } else if (code == 'u') {
    char32_t unit = 0;
    for (int count = 0; count < 4; ++count, ++offset_) {
      const int digit = hex_digit_value(peek());
      if (digit < 0) throw error("S0104", "`\\u` needs four hexadecimal digits", backslash, offset_, letter);
      unit = unit * 16 + static_cast<char32_t>(digit);
    }
    append_code_point(text, unit);
  } else {
    const std::string written(source_.substr(letter, offset_ - letter));
    Error unknown = error("S0103", "`\\" + written + "` is not an escape", backslash, offset_, letter);
    unknown.token = from_utf16(to_utf16(written).substr(0, 1));
    throw unknown.with_hint(R"(the escapes are \" \\ \/ \b \f \n \r \t and \uXXXX; write \\ for a backslash)");
  }
}

Token Lexer::number() {
  if (!skip("0")) skip_digits();
  if (peek() == '.' && is_digit(peek(1))) {
    ++offset_;
    skip_digits();
  }
  if (const std::size_t marker = is_one_of(peek(1), "+-") ? 2 : 1; is_one_of(peek(), "eE") && is_digit(peek(marker))) {
    offset_ += marker;
    skip_digits();
  }
  const std::string_view literal = source_.substr(start_, offset_ - start_);
  const double value = parse_double(literal);
  if (std::isinf(value)) {
    Error large = error("S0102", "this number is too large: the limit is about 1.8e308", start_, offset_, start_);
    large.token = literal;
    throw Error(std::move(large));
  }
  Token result = token_as_written(Symbol::Number);
  result.number = value;
  return result;
}

Token Lexer::quoted_name() {
  const std::size_t close = source_.find('`', start_ + 1);
  if (close == npos) throw error("S0105", "this name has no closing backtick", start_, start_ + 1, source_.size());
  offset_ = close + 1;
  return token(Symbol::Name, std::string(source_.substr(start_ + 1, close - start_ - 1)));
}

Token Lexer::word() {
  for (; !at_end() && !is_blank(peek()) && !is_punctuation(peek()); ++offset_) spend();
  const std::string_view text = source_.substr(start_, offset_ - start_);
  if (text.front() == '$') return token(Symbol::Variable, std::string(text.substr(1)));
  for (const Spelling& keyword : keywords) {
    if (keyword.text == text) return token_as_written(keyword.symbol);
  }
  return token_as_written(Symbol::Name);
}

}  // namespace jsonata::engine::syntax
