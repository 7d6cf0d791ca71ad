// Passes over text: counting, seeking and searching. Each takes linear time, and works through long text in slices,
// so that a time limit takes effect in the middle of it.
#pragma once

#include <cstddef>
#include <string_view>

#include "engine/eval/calls/builtin.hpp"

namespace jsonata::engine {

inline constexpr std::size_t not_found = std::string_view::npos;

/// Calls `visit` with each slice of the text in turn. No slice cuts a code point, or is longer than `limit`.
template <std::size_t limit = 65536, typename Visit>
void for_each_slice(std::string_view text, Visit visit) {
  while (text.size() > limit) {
    std::size_t size = limit;
    while (size > limit - 3 && is_continuation(text[size])) --size;
    spend(size / 4);
    visit(text.substr(0, size));
    text.remove_prefix(size);
  }
  spend(text.size() / 4);
  visit(text);
}

/// The number of code points before a byte offset.
std::size_t index_at(String text, std::size_t offset);

inline std::size_t length_of(String text) { return text.is_ascii() ? text.size() : index_at(text, text.size()); }

/// The byte offset `count` code points after the offset `from`, or `not_found` if that is past the end.
std::size_t advance(String text, std::size_t from, std::size_t count);

/// The offset of the code point that ends at `offset`.
inline std::size_t previous_offset(std::string_view text, std::size_t offset) {
  do --offset;
  while (is_continuation(text[offset]));
  return offset;
}

/// The offset of the first occurrence that starts at or after `from`, or `not_found`.
std::size_t find_first(std::string_view text, std::string_view part, std::size_t from = 0);

/// The offset of the last occurrence, or `not_found`.
std::size_t find_last(std::string_view text, std::string_view part);

/// Steps through the pieces between the occurrences of a separator. An empty one separates the code points.
class Pieces {
 public:
  Pieces(String text, std::string_view separator)
      : text_(text), separator_(separator), next_(text.size() == 0 && separator.empty() ? not_found : 0) {}

  /// Moves to the next piece, or to the first; false if there is none.
  bool next();
  Value piece() const { return text_.slice(begin_, end_); }
  /// The piece and all that follows it.
  Value rest() const { return text_.slice(begin_, text_.size()); }

 private:
  String text_;
  std::string_view separator_;
  std::size_t next_;
  std::size_t begin_ = 0;
  std::size_t end_ = 0;
};

}  // namespace jsonata::engine
