// One input, addressed by offset, with no more of it in memory than is being worked on.
//
// A file of known size is not held at all: each worker reads its own chunk, so reading is spread over the threads.
// (That is also several times cheaper than mapping the file.) A pipe is read into a window, of which chunks are views.
// So is a document of a file that is too large for a chunk and is not taken in pieces, so that it is read once while
// its end is being looked for.
//
// Three parties use a source at once: one thread that cuts chunks (`look`, `held`, `wait`), the workers (`load`), and
// one thread that delivers results (`position_of`, `release`, `load`). The window moves only while no chunk is out,
// which the first of them says with `idle`.
#pragma once

#include <cstdint>
#include <exception>
#include <optional>
#include <string_view>

#include "cli/input/buffer.hpp"
#include "cli/input/reader.hpp"
#include "cli/report/position.hpp"

namespace jsonata::cli {

class Source {
 public:
  /// Why `look` gave less than it was asked for.
  enum class Shortfall {
    None,
    End,     ///< The input ends at `end()`.
    Dry,     ///< Nothing past `end()` has arrived yet.
    Full,    ///< There is no room until the source is idle.
    Broken,  ///< What follows `end()` cannot be read; `throw_breakage` says why.
  };
  struct View {
    std::string_view bytes;  ///< Valid until the next `look`.
    Shortfall shortfall = Shortfall::None;
  };

  /// `window` is lent, so that many files can share one.
  Source(Reader& reader, Buffer& window) : reader_(reader), size_(reader.size()), window_(window) {}

  Reader& reader() const { return reader_; }
  /// How far the input is known to go.
  std::uint64_t end() const { return size_.value_or(window_end_); }
  bool is_sized() const { return size_.has_value(); }

  /// Says that no chunk is out and that everything before `offset` is done with.
  void settle(std::uint64_t offset);
  /// While idle: holds a file in the window from `offset` on, up to `limit` at most, until `held` is next called.
  void gather(std::uint64_t offset, std::uint64_t limit);
  View look(std::uint64_t offset, std::size_t count, bool idle);
  [[noreturn]] void throw_breakage() const { std::rethrow_exception(breakage_); }
  /// The text of a chunk that was looked through, if it is in memory.
  std::optional<std::string_view> held(std::uint64_t begin, std::uint64_t end);

  /// Text from a chunk that is out, or from the `excerpt_context` bytes before one. It may be put in `scratch`.
  std::string_view load(std::uint64_t begin, std::uint64_t end, Buffer& scratch) const;

  /// Where `offset` stands. `from` is at or before it, and never moves back from one call to the next.
  Position position_of(std::uint64_t offset, std::uint64_t from);
  /// Says that no position before `offset` will be asked for, except that of `kept`.
  void release(std::uint64_t offset, std::optional<std::uint64_t> kept);

 private:
  std::string_view in_window(std::uint64_t begin, std::uint64_t end) const;
  Shortfall fill(std::uint64_t end, bool idle);
  std::optional<std::size_t> read(std::span<char> room);
  void slide();
  Position count(Position position, std::uint64_t begin, std::uint64_t end);

  Reader& reader_;
  const std::optional<std::uint64_t> size_;

  Buffer& window_;
  std::uint64_t window_begin_ = 0;
  std::uint64_t window_end_ = 0;
  std::uint64_t needed_from_ = 0;
  bool gathering_ = false;
  bool was_full_ = false;
  Buffer probe_;
  std::exception_ptr breakage_;

  // A file's lines are counted only when an error needs them; a pipe's before its text is dropped.
  std::uint64_t counted_ = 0;
  Position counted_position_;
  Position kept_position_;
  Buffer counting_;
};

}  // namespace jsonata::cli
