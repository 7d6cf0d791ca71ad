// Cuts an input into chunks that can be mapped independently.
//
// A chunk normally ends at a guessed boundary (cuts.hpp, item_cuts.hpp), and the next is handed out before anyone knows
// whether the guess was right. If a chunk turns out to end inside a document, those after it are thrown away and the
// splitter is told to `resume` at that document, with a longer chunk.
//
// Where no boundary is in reach, the text is either many documents on one line or one large document. One chunk's
// worth is tried, alone. If that holds no whole document, the document is handed out in pieces, one after another.
// Where the mapper may have to go back in it, to get past damage, everything up to the next boundary is taken at once
// instead. Either way a large document is parsed once, but for its first chunk.
//
// When a pipe runs dry, what has arrived is handed out as it is. Only a large unfinished document waits, for a time in
// proportion to its size, so that trying it again and again stays a small part of the work.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <variant>

#include "cli/input/source.hpp"
#include "cli/stream/item_cuts.hpp"
#include "cli/stream/mapping.hpp"

namespace jsonata::cli {

/// No result depends on these; tests and fuzzers make them tiny.
struct ChunkSizes {
  std::size_t ordinary = std::size_t{128} << 10;  ///< Stays in a core's own cache, and takes few fresh pages.
  std::size_t large = std::size_t{256} << 20;     ///< How far the end of a large document is first looked for.
  std::size_t piece = std::size_t{512} << 10;
  std::size_t whole = 0;  ///< A document in the last so many bytes of a file is held rather than read in pieces.
};

class Splitter {
 public:
  /// More input is needed; ask again when it arrives, or after `timeout`.
  struct Dry {
    std::chrono::milliseconds timeout;
  };
  /// Nothing more can be handed out until the chunks that are out have come back. If none are, that is the end.
  struct Stalled {};
  using Step = std::variant<Chunk, Dry, Stalled>;

  Splitter(Source& source, const Mapping& mapping, const ChunkSizes& sizes);

  /// The next chunk, of `size` bytes or a little more if it can be helped. `idle` says that none is out.
  Step take(std::size_t size, bool idle);

  /// Goes on from `offset` in `chunk`, forgetting any chunks after it. The rest of `chunk` holds no whole document.
  void resume(const Chunk& chunk, std::uint64_t offset, const Context& context);

 private:
  using Clock = std::chrono::steady_clock;

  std::optional<Step> search(std::uint64_t limit, bool idle);
  Step take_large(bool idle);
  Step take_piece(bool idle);
  Step take_what_arrived(bool idle);
  Step take_before_breakage();
  std::optional<std::size_t> find_cut_in(std::string_view text);
  bool ends_within(std::uint64_t size) const;
  void note_large(std::uint64_t size);
  Chunk hand_out(std::uint64_t end, Chunk::Edge edge);

  Source& source_;
  const Framing framing_;
  const bool takes_pieces_;
  const ChunkSizes sizes_;
  std::optional<ItemCuts> item_cuts_;
  std::uint64_t reach_;  ///< How far a boundary is looked for. It grows to suit the documents.

  std::uint64_t position_ = 0;
  std::uint64_t unfinished_ = 0;  ///< So many bytes from `position_` are known to hold no whole document.
  std::uint64_t searched_ = 0;    ///< Where to go on looking for a boundary.
  Context context_;               ///< At `position_`.
  std::optional<std::uint64_t> pieces_from_;
  bool stalled_ = false;
  std::optional<Clock::time_point> dry_since_;
};

}  // namespace jsonata::cli
