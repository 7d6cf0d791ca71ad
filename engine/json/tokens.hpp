// Two ways to find the tokens of JSON text, for the one parser in `parser.hpp`.
//
// `ScalarTokens` goes byte by byte, takes everything that we accept and can say what is wrong. `VectorTokens` has
// simdjson find the tokens and check the encoding, many bytes at a time, and checks the escapes, so a string that is
// not wanted is never looked at. It simply declines whatever is unusual; the document is then read again the other way.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "engine/value/budget.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata::engine {

/// Thrown when text that may go on has ended within a document.
struct TextEnded {};
/// Thrown by `VectorTokens` or `RecordReader` for a document that it cannot take.
struct Declined {};

struct JsonText {
  const char* begin = nullptr;
  const char* end = nullptr;
  bool may_go_on = false;
  bool is_lenient = false;  ///< As `ReadOptions::lenient`.
  Surrogates surrogates = Surrogates::Refuse;
};

/// What `next` gives when there is no more.
inline constexpr char no_token = '\0';

class ScalarTokens {
 public:
  /// Nothing is known about the bytes, not even that a number ends before the text does.
  static constexpr bool is_checked = false;

  ScalarTokens(const JsonText& text, const char* from) : text_(text), next_(from), scanned_(from) {}

  /// The first byte of the next token. If that is longer than one byte, `resume_at` must follow.
  const char* next() {
    spend();
    if (next_ == text_.end || static_cast<unsigned char>(*next_) <= ' ' || *next_ == '/') skip_space();
    return next_ == text_.end ? &no_token : next_++;
  }
  void resume_at(const char* token_end) { next_ = token_end; }

  /// As `find_quote_or_backslash`, but refuses control characters, invalid UTF-8 and the end of the text. If the text
  /// is lenient it stops at a byte that is not UTF-8 instead.
  const char* scan_string(const char* from, bool& ascii);
  /// Throws X2001, or `TextEnded`. `expected` names what should have been at `place`.
  [[noreturn]] void fail(const char* place, const char* expected) const;

 private:
  void skip_space();
  [[noreturn]] void fail_with(const char* place, const std::string& message) const;

  const JsonText& text_;
  const char* next_;
  const char* scanned_;  ///< No quote, backslash or control character lies between the latest invalid byte and this.
};

/// Indexes the text a window at a time, so that the index stays in the cache however large the document.
class VectorTokens {
 public:
  static constexpr bool is_checked = true;

  VectorTokens();
  ~VectorTokens();
  VectorTokens(const VectorTokens&) = delete;
  VectorTokens& operator=(const VectorTokens&) = delete;

  static bool is_available();
  /// Whether this process has indexed any text yet. The first time costs as much as reading some 100 KB without it.
  static bool is_started();

  /// `from` is outside any token.
  void open(const JsonText& text, const char* from);
  /// The end of the window last tried.
  const char* window_end() const { return window_end_; }

  [[gnu::always_inline]] const char* next() {
    if (cursor_ == last_) [[unlikely]] {
      return next_window();
    }
    return window_ + *cursor_++;
  }
  static void resume_at(const char* /*token_end*/) {}

  [[noreturn]] void fail(const char* place, const char* expected) const;

 private:
  class Indexer;
  const char* next_window();
  void end_before(const char* end);

  const std::uint32_t* cursor_ = nullptr;
  const std::uint32_t* last_ = nullptr;
  const char* window_ = nullptr;
  const char* window_end_ = nullptr;
  const char* end_ = nullptr;
  bool may_go_on_ = false;
  std::unique_ptr<Indexer> indexer_;
};

/// Whether a byte may follow a number, `true`, `false` or `null`, whichever way tokens are found.
constexpr bool ends_atom(char byte) {
  return byte == ',' || byte == '}' || byte == ']' || byte == ' ' || byte == '\n' || byte == '\r' || byte == '\t';
}

}  // namespace jsonata::engine
