// Mapping an input of any length that arrives in blocks.
#pragma once

#include <jsonata/export.h>

#include <cstddef>
#include <jsonata/stream.hpp>
#include <memory>
#include <string_view>

namespace jsonata {

/// Gives a `Stream` an input in blocks that may be cut anywhere, and keeps only what it needs of an unfinished
/// document or item. It is not thread-safe.
class JSONATA_API Feed {
 public:
  explicit Feed(Stream stream);
  Feed(Feed&&) noexcept;
  Feed& operator=(Feed&&) noexcept;
  ~Feed();

  /// As `Stream::select_items`. An input that has nothing at the path fails, at its end, with X2006.
  void select_items(std::string_view path);

  /// Maps the documents that this block completes, and stops at the first that fails: it throws `Error`, whose input
  /// offset counts from the start of the input. After the last block, or a failure, the next one starts a new input.
  void map_block(std::string_view block, bool is_last);
  /// Drops any input that is under way, and maps this one.
  void map_whole(std::string_view input);

  /// Its `output()` has the results of the latest block, up to any failure.
  const Stream& stream() const noexcept;
  /// After a failure: where the failed document or item starts in the input.
  std::size_t document_offset() const noexcept;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace jsonata
