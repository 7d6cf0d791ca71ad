// A part of an input that one thread maps.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "cli/stream/recovery.hpp"

namespace jsonata::cli {

/// What the text before an offset means for the text after it. Between two documents it is empty.
struct Context {
  std::string bookmark{};                         ///< Among the containers around items; see `Stream::bookmark`.
  std::optional<Skip> skip{};                     ///< In the remains of an invalid document.
  std::optional<std::uint64_t> large_document{};  ///< In a document that is read in pieces: where that starts.

  /// The guess for the next chunk: a long array is cut at one depth all along.
  Context after_a_cut() const { return {bookmark}; }
  bool operator==(const Context&) const = default;
};

struct Chunk {
  enum class Edge {
    Cut,   ///< Probably a boundary.
    Open,  ///< Anywhere. No chunk follows until the splitter is told where this one stopped.
    Last,  ///< The end of the input.
  };

  std::uint64_t begin = 0;
  std::uint64_t end = 0;
  Edge edge = Edge::Last;
  Context context{};                       ///< At `begin`. After a `Cut` it is a guess.
  bool is_piece = false;                   ///< Of a large document. All of its pieces must go to one mapper.
  std::optional<std::string_view> text{};  ///< If it is in memory; otherwise it is to be loaded.
};

}  // namespace jsonata::cli
