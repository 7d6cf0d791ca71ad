// Gives a stream an input in blocks that are cut anywhere, for the C interface.
#pragma once

#include <cstddef>
#include <jsonata/stream.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

namespace jsonata {

/// The members that map throw `Error`, whose input offset counts from the start of the input.
class Feed {
 public:
  explicit Feed(Stream stream) : stream_(std::move(stream)) {}

  const Stream& stream() const { return stream_; }
  void select_items(std::string_view path);

  void map_whole(std::string_view input);
  void map_block(std::string_view block, bool is_last);

  /// From the start of the input.
  std::size_t document_offset() const { return document_offset_; }

 private:
  void map_text(std::string_view text, bool is_last);
  void check_items_found() const;

  Stream stream_;
  std::optional<std::string> path_;
  bool is_under_way_ = false;
  std::string unread_;
  std::size_t tried_size_ = 0;  ///< Of `unread_`, when the stream last left it.
  std::size_t done_ = 0;        ///< How much of the input comes before `unread_`.
  std::size_t document_offset_ = 0;
};

}  // namespace jsonata
