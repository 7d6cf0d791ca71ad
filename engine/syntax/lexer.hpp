// Cuts an expression into tokens, one at a time.
//
// The parser says whether it expects an operand or an operator, since that decides whether `/` opens a regex and
// `<<` a template. Templates nest inside their own `{}`, so the lexer keeps a stack of the open ones.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "engine/value/error.hpp"

namespace jsonata::engine::syntax {

// clang-format off
enum class Symbol : std::uint8_t {
  End, Name, Variable, String, Number, True, False, Null, Regex, TemplateOpen, TemplateText, TemplateClose,
  OpenParen, CloseParen, OpenBracket, CloseBracket, OpenBrace, CloseBrace, Comma, Colon, Semicolon, Pipe, DotDot,
  Dot, At, Hash, Caret, StarStar, Star, Slash, Percent, Plus, Minus, Ampersand,
  Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual, In, Chain, And, Or,
  Question, QuestionColon, QuestionQuestion, Assign,
};
// clang-format on

struct Token {
  Symbol symbol = Symbol::End;
  Place place;
  /// A string's or a name's value, a variable's name, a regex's pattern; otherwise the token as it is written.
  std::string text;
  std::string flags;  ///< Of a regex.
  double number = 0;
};

/// The token as an error's `token` field gives it.
std::string reported_text(const Token& token);

enum class Expect : bool { Operand, Operator };

/// Where the tokens and the comments of an expression stand, each in order. Between them is only white space.
struct Transcript {
  std::vector<Place> tokens;
  std::vector<Place> comments;
};

class Lexer {
 public:
  /// Throws X1003 unless `source` is WTF-8. It must outlive the lexer, and so must `transcript`, if one is wanted.
  explicit Lexer(std::string_view source, Transcript* transcript = nullptr, std::uint32_t file = 0);

  /// Gives `End` at the end, any number of times.
  Token next(Expect expect);

 private:
  struct OpenTemplate {
    std::string_view closer;
    std::size_t braces = 0;  ///< Unmatched `{`. With none, the lexer is in the template's own text.
  };

  char peek(std::size_t ahead = 0) const { return offset_ + ahead < source_.size() ? source_[offset_ + ahead] : '\0'; }
  bool at_end() const { return offset_ >= source_.size(); }
  bool at(std::string_view text) const { return source_.substr(offset_).starts_with(text); }
  bool skip(std::string_view text);
  void skip_blanks();
  void skip_digits();

  std::uint32_t units_before(std::size_t offset);
  Place place_of(std::size_t begin, std::size_t end, std::size_t reported);
  Token token(Symbol symbol, std::string text);
  Token token_as_written(Symbol symbol);
  Error error(const char* code, std::string message, std::size_t begin, std::size_t end, std::size_t reported);

  Token template_text();
  Token punctuation();
  Token regex();
  Token string();
  Token number();
  Token quoted_name();
  Token word();
  void read_character(std::string& text, bool in_template);

  std::string_view source_;
  Transcript* transcript_;
  std::uint32_t file_;
  bool is_ascii_;
  std::size_t offset_ = 0;
  std::size_t start_ = 0;  ///< Of the token being read.
  std::size_t counted_bytes_ = 0;
  std::uint32_t counted_units_ = 0;
  std::vector<OpenTemplate> templates_;
};

}  // namespace jsonata::engine::syntax
