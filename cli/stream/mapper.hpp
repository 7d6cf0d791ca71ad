// Maps the documents or lines of one chunk. Each thread has its own mapper.
//
// What it makes of a document never depends on where the chunk ends: if that could matter, even to the excerpt in a
// message, it stops before the document and leaves it for a longer chunk.
#pragma once

#include <cstddef>
#include <cstdint>
#include <jsonata/jsonata.hpp>
#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "cli/stream/mapping.hpp"

namespace jsonata::cli {

class Mapper {
 public:
  explicit Mapper(const Mapping& mapping);

  /// `text` is the chunk's, and stays in place until `run` is done with it. `lead` is the `excerpt_context` bytes
  /// before it, or all that there are; it is needed only if the mapping skips what is invalid.
  void open(const Chunk& chunk, std::string_view text, std::string_view lead = {});
  /// Maps what is left of the chunk and gives true, or gives false once it holds more than `limit` bytes of results.
  bool run(std::size_t limit);

  // These map one value, outside any chunk, and throw `Error`.
  void map(const Value& input);
  void map_kept(std::span<const Value> arrays);

  std::string_view output() const { return is_plain_ ? stream_.output() : dressed_; }
  const Outcomes& outcomes() const { return outcomes_; }
  bool reaches_everything() const { return stream_.reaches_everything(); }
  /// Forgets the results so far.
  void clear();

 private:
  void open_record(std::size_t begin);
  void finish();
  void start_afresh();
  void pass_marks();

  // Each of these gives whether there is more to do. Offsets are in the chunk.
  bool map_document();
  bool map_line();
  bool end_record(bool is_complete);
  bool refuse_log_line(std::size_t begin);
  bool recover(const Error& error);
  bool recover_from_invalid(const Error& error);
  bool recover_among_items(Failure failure);
  bool reject(Failure failure);
  bool reject_and_skip(Failure failure, const Skip& skip);
  bool go_on_skipping(std::size_t from);
  bool stop_at(std::size_t offset);

  Failure failure_at(const Error& error, std::size_t document) const;
  Stretch record_from(std::size_t begin) const;
  std::optional<std::size_t> indent_of(std::size_t offset) const;
  std::size_t size_of_mark(std::size_t offset) const;
  bool shows_surroundings(std::size_t fault) const;
  void note(Stream::Outcome outcome);
  void dress_results();

  const Mapping& mapping_;
  const bool is_plain_;
  Stream stream_;
  std::string dressed_;
  Outcomes outcomes_;

  std::string_view text_;
  std::string lead_;
  std::uint64_t base_ = 0;
  bool last_ = false;
  bool more_ = false;
  bool is_piece_ = false;
  std::size_t line_ = 0;          ///< The offset of the next raw line.
  std::size_t record_end_ = 0;    ///< The next record separator of a sequence, or else the end of the text.
  std::uint64_t items_read_ = 0;  ///< By the stream, before the document in hand.
  std::optional<Skip> skip_;
  std::optional<std::uint64_t> large_document_;
};

}  // namespace jsonata::cli
