#include <algorithm>

#include "engine/json/tokens.hpp"
#include "engine/value/describe.hpp"
#include "engine/value/error.hpp"

namespace jsonata::engine {
namespace {

/// What stands at the start of `rest`: a word, or one character.
std::string describe_found(std::string_view rest) {
  const auto is_word = [](char byte) {
    return (byte >= '0' && byte <= '9') || ((byte | 0x20) >= 'a' && (byte | 0x20) <= 'z');
  };
  rest = rest.substr(0, 24);
  rest = rest.substr(0, find_invalid_utf8(rest));
  if (rest.empty()) return "a byte that is not UTF-8";
  const auto word = static_cast<std::size_t>(std::find_if_not(rest.begin(), rest.end(), is_word) - rest.begin());
  return quote_briefly(rest.substr(0, word > 0 ? word : code_point_offset(rest, 1)));
}

}  // namespace

void ScalarTokens::skip_space() {
  for (;;) {
    while (next_ != text_.end && (*next_ == ' ' || *next_ == '\n' || *next_ == '\r' || *next_ == '\t')) ++next_;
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

void ScalarTokens::check_characters(const char* begin, const char* end) const {
  spend(1 + static_cast<std::size_t>(end - begin) / 16);
  const char* control = std::find_if(begin, end, [](char byte) { return static_cast<unsigned char>(byte) < 0x20; });
  const std::string_view before(begin, control);
  if (const std::size_t invalid =
          is_ascii(before) ? std::string_view::npos : find_invalid_utf8(before, text_.surrogates);
      invalid != std::string_view::npos) {
    if (text_.may_go_on && control == text_.end && before.size() - invalid < 4) throw TextEnded{};
    fail_with(begin + invalid, "a string has a byte that is not UTF-8");
  }
  if (control == end) return;
  fail_with(control, *control == '\n' || *control == '\r' ? "a string is not closed before the end of its line"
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
