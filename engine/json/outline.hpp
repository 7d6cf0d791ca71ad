// JSON's grammar one step at a time, for a document that is not all in memory at once.
//
// The parser recurses, so it can only read a value whole. An outline keeps the open brackets itself, and can stop after
// any step and go on in another text. Its visitor decides for each value whether the parser reads it whole or the
// outline enters it.
#pragma once

#include <string>
#include <string_view>

namespace jsonata::engine {

struct Outline {
  enum class Expect : char { Value = 'v', FirstItem = '[', Item = 'i', FirstKey = '{', Key = 'k', Separator = ',' };

  /// Takes the step that begins at `token`: a bracket, a comma, a key with its colon, or a value. Gives its end. If it
  /// throws, nothing has changed. `visitor` has:
  ///
  ///   void key(std::string_view)      valid only during the call
  ///   bool value(Parser&, token)      true if it had the parser read the value, false to enter the container
  ///   void close()                    after a container that was entered
  template <typename Parser, typename Visitor>
  const char* step(Parser& parser, const char* token, Visitor& visitor) {
    const bool is_after_comma = expect == Expect::Item || expect == Expect::Key;
    const bool may_close = expect != Expect::Value && (!is_after_comma || parser.is_lenient());
    if (may_close && *token == (brackets.back() == '[' ? ']' : '}')) {
      brackets.pop_back();
      end_value();
      visitor.close();
      return token + 1;
    }
    if (expect == Expect::Separator) {
      if (*token != ',') fail_separator(parser, token);
      expect = brackets.back() == '[' ? Expect::Item : Expect::Key;
      return token + 1;
    }
    if (expect == Expect::FirstKey || expect == Expect::Key) {
      visitor.key(parser.read_key_and_colon(token));
      expect = Expect::Value;
      return parser.value_end();
    }
    if (*token == '[' || *token == '{') parser.check_depth(token, depth() + 1);
    if (visitor.value(parser, token)) {
      end_value();
      return parser.value_end();
    }
    brackets += *token;
    expect = *token == '[' ? Expect::FirstItem : Expect::FirstKey;
    return token + 1;
  }

  template <typename Parser>
  [[noreturn]] void fail_separator(const Parser& parser, const char* place) const {
    parser.fail(place, brackets.back() == '[' ? "`,` or `]`" : "`,` or `}`");
  }

  void end_value() { expect = brackets.empty() ? Expect::Value : Expect::Separator; }
  unsigned depth() const { return static_cast<unsigned>(brackets.size()); }

  std::string brackets;  ///< Those that are open, the outermost first.
  Expect expect = Expect::Value;
};

}  // namespace jsonata::engine
