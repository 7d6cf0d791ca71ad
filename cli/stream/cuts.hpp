// Guesses where one document ends and the next begins, without reading either.
//
// Inside a JSON container a comma or a colon always parts two values, and a string holds no raw newline. So where a
// line ends with the end of a value and the next starts with the start of one, valid JSON has a boundary, in any
// layout. So it has, all but certainly, in `}{"`. Comments and invalid JSON can mislead the guess; that costs time but
// changes no result, because a chunk counts only if the one before it ended cleanly.
#pragma once

#include <cstddef>
#include <optional>
#include <string_view>

namespace jsonata::cli {

enum class Framing {
  Json,
  Lines,
  Sequence,  ///< JSON, in which a record separator also ends whatever comes before it: RFC 7464.
};

inline constexpr char record_separator = '\x1E';

/// The offset, never 0, of the first likely start of a document or line in `text`.
std::optional<std::size_t> find_cut(std::string_view text, Framing framing);

}  // namespace jsonata::cli
