#include "engine/syntax/signature.hpp"

#include <utility>

#include "engine/value/error.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine {
namespace {

constexpr std::string_view type_letters = "mlbnsaof";  // in the order of their bits

class SignatureReader {
 public:
  explicit SignatureReader(std::string_view text) : text_(text) {}

  /// Letters that mean nothing are skipped, and so is the result's type.
  std::vector<Parameter> read() && {
    for (; offset_ < text_.size() && text_[offset_] != ':'; ++offset_) {
      switch (const char symbol = text_[offset_]) {
        case 'b':
        case 'l':
        case 'n':
        case 'o':
        case 's': add(type_of_symbol(symbol) | types::missing); break;
        case 'a':
        case 'x': add(types::any); break;
        case 'f': add(types::function); break;
        case 'j': add(types::any ^ types::function); break;
        case '(': choice(); break;
        case '<': item_type(); break;
        case '-':
        case '?':
        case '+': quantify(symbol); break;
        default: break;
      }
    }
    if (malformed_) fail("X1004", "the signature has a malformed choice, or too many of `-`, `?` and `+` together");
    return std::move(parameters_);
  }

 private:
  void add(TypeSet accepts) {
    letter_ = text_[offset_];
    Parameter& parameter = parameters_.emplace_back();
    parameter.accepts = accepts;
    parameter.is_array = letter_ == 'a';
    parameter.takes_context = std::exchange(leading_.takes_context, false);
    parameter.context_types = std::exchange(leading_.context_types, 0);
  }

  /// The marks act as a regex's quantifiers do, with `-` as `?`: a second one may only make the first lazy. A `-`
  /// tests the context's type with the pattern so far, which anything fits if that is optional already.
  static bool apply_mark(Parameter& parameter, char mark) {
    if (mark == '-') {
      parameter.takes_context = true;
      parameter.context_types = parameter.optional ? types::any : parameter.accepts;
    }
    if (parameter.optional || parameter.repeats) return mark != '+' && !std::exchange(parameter.lazy, true);
    (mark == '+' ? parameter.repeats : parameter.optional) = true;
    return true;
  }

  /// Of the marks before the first parameter, only a `-` has any effect: the first parameter then takes any
  /// context if the `-` was the first mark, as in `<-s?>`, and none if it was not, as in `<--s?>`.
  void quantify(char mark) {
    if (!parameters_.empty()) {
      if (!apply_mark(parameters_.back(), mark)) malformed_ = true;
      return;
    }
    if (mark == '-' && leading_malformed_) malformed_ = true;
    const bool is_first = !leading_.optional && !leading_.repeats;
    if (!apply_mark(leading_, mark)) leading_malformed_ = true;
    if (mark == '-') leading_.context_types = is_first ? types::any : 0;
  }

  /// The letters act as a regex's character class does, with its ranges and its `^`.
  void choice() {
    const std::string_view inside = bracketed('(', ')');
    if (inside.find('<') != std::string_view::npos) refuse("S0402", "a choice of types cannot give an item type");
    const bool negated = inside.starts_with('^');
    const std::string letters = std::string(inside.substr(negated ? 1 : 0)) + 'm';
    TypeSet accepts = 0;
    for (std::size_t index = 0; index < letters.size(); ++index) {
      const auto low = static_cast<unsigned char>(letters[index]);
      if (index + 2 < letters.size() && letters[index + 1] == '-') index += 2;
      const auto high = static_cast<unsigned char>(letters[index]);
      if (high < low) malformed_ = true;
      for (const char letter : type_letters) {
        if (letter >= low && letter <= high) accepts |= type_of_symbol(letter);
      }
    }
    add(negated ? types::any ^ accepts : accepts);
    offset_ += inside.size() + 1;
  }

  void item_type() {
    if (letter_ != 'a' && letter_ != 'f') refuse("S0401", "only `a` and `f` can be followed by a type in `<>`");
    Parameter& parameter = parameters_.back();
    parameter.has_item_type = true;
    parameter.item_type = bracketed('<', '>');
    offset_ += parameter.item_type.size() + 1;
  }

  /// The text from the bracket at the offset to its partner, or to the end.
  std::string_view bracketed(char open, char close) const {
    const std::string_view rest = text_.substr(offset_ + 1);
    std::size_t depth = 1;
    for (std::size_t index = 0; index < rest.size(); ++index) {
      if (rest[index] == open) ++depth;
      if (rest[index] == close && --depth == 0) return rest.substr(0, index);
    }
    return rest;
  }

  [[noreturn]] void refuse(const char* code, const char* message) const {
    Error error(code, message);
    error.position = static_cast<std::uint32_t>(to_utf16(text_.substr(0, offset_)).size());
    throw Error(std::move(error));
  }

  std::string_view text_;
  std::size_t offset_ = 1;
  char letter_ = '\0';  ///< The first character of the latest parameter.
  Parameter leading_;   ///< Takes the marks that come before any parameter.
  bool leading_malformed_ = false;
  bool malformed_ = false;
  std::vector<Parameter> parameters_;
};

}  // namespace

TypeSet type_of_symbol(char symbol) {
  const std::size_t index = type_letters.find(symbol);
  return index == std::string_view::npos ? 0 : static_cast<TypeSet>(1U << index);
}

Signature parse_signature(std::string_view definition) {
  return {std::string(definition), SignatureReader(definition).read()};
}

}  // namespace jsonata::engine
