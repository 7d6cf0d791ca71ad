#include <algorithm>

#include "engine/json/scan.hpp"
#include "engine/json/tokens.hpp"
#include "engine/value/characters.hpp"
#include "engine/value/describe.hpp"
#include "engine/value/error.hpp"

namespace jsonata::engine {
namespace {

/// What stands at the start of `rest`: a word, or one character.
std::string describe_found(std::string_view rest) {
  const auto is_word = [](char byte) { return is_digit(byte) || is_ascii_letter(byte); };
  rest = rest.substr(0, 24);
  rest = rest.substr(0, find_invalid_utf8(rest));
  if (rest.empty()) return "a byte that is not UTF-8";
  const auto word = static_cast<std::size_t>(std::find_if_not(rest.begin(), rest.end(), is_word) - rest.begin());
  return quote_briefly(rest.substr(0, word > 0 ? word : code_point_offset(rest, 1)));
}

}  // namespace

void ScalarTokens::skip_space() {
  for (;;) {
    while (next_ != text_.end && (*next_ == ' ' || *next_ == '\n' || *next_ == '\r' || *next_ == '\t')) {
      spend();
      ++next_;
    }
    const std::string_view rest(next_, text_.end);
    if (!text_.is_lenient || !rest.starts_with('/')) return;
    const bool is_line = rest.starts_with("//");
    if (!is_line && !rest.starts_with("/*")) fail(next_ + 1, "`/` or `*` to begin a comment");
    const std::size_t close = rest.find(is_line ? "\n" : "*/", 2);
    if (close != std::string_view::npos) {
      next_ += close + (is_line ? 1 : 2);
    } else if (is_line && !text_.may_go_on) {
      next_ = text_.end;
    } else {
      fail(text_.end, "`*/` to end the comment");
    }
  }
}

const char* ScalarTokens::scan_string(const char* from, bool& ascii) {
  const auto is_control = [](char byte) { return static_cast<unsigned char>(byte) < 0x20; };
  // After a byte that is not UTF-8 the scan is taken up where it ended, or many such bytes would take quadratic time.
  const char* stop = std::max(from, scanned_);
  ascii = ascii && stop == from;
  for (const char* part_end = from; stop == part_end && stop != text_.end;) {
    const char* const part = stop;
    part_end += std::min(longest_pass, static_cast<std::size_t>(text_.end - part));
    stop = std::find_if(part, find_quote_or_backslash(part, part_end, ascii), is_control);
    spend(1 + static_cast<std::size_t>(stop - part) / 16);
  }

  const std::string_view passed(from, stop);
  if (const std::size_t invalid = ascii ? std::string_view::npos : find_invalid_utf8(passed, text_.surrogates);
      invalid != std::string_view::npos) {
    if (text_.may_go_on && stop == text_.end && passed.size() - invalid < 4) throw TextEnded{};
    scanned_ = stop;
    if (text_.is_lenient) return from + invalid;
    fail_with(from + invalid, "a string has a byte that is not UTF-8");
  }
  if (stop == text_.end) fail(stop, "`\"` to close the string");
  if (!is_control(*stop)) return stop;
  fail_with(stop, *stop == '\n' || *stop == '\r' ? "a string is not closed before the end of its line"
                                                 : "a string has a control character that is not escaped");
}

void ScalarTokens::fail(const char* place, const char* expected) const {
  const bool at_end = place == &no_token || place == text_.end;
  if (at_end && text_.may_go_on) throw TextEnded{};
  fail_with(at_end ? text_.end : place,
            std::string("expected ") + expected +
                (at_end ? ", but the input ends" : ", but found " + describe_found({place, text_.end})));
}

void ScalarTokens::fail_with(const char* place, const std::string& message) const {
  Error error("X2001", "invalid JSON: " + message);
  error.input_offset = static_cast<std::size_t>(place - text_.begin);
  throw std::move(error);
}

}  // namespace jsonata::engine
