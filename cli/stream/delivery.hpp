// Hands the results of an input's chunks to a sink, and gives each failure its place in the input.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "cli/input/source.hpp"
#include "cli/stream/sink.hpp"

namespace jsonata::cli {

/// Takes chunks in order, from one thread at a time.
class Delivery {
 public:
  Delivery(Source& source, Sink& sink) : source_(source), sink_(sink) {}

  /// What a chunk has given so far.
  void deliver_part(const Chunk& chunk, std::string_view output, const Outcomes& outcomes);
  /// The rest of what it gave.
  void deliver_rest(const Chunk& chunk, std::string_view output, const Outcomes& outcomes);
  /// The input cannot be read any further: reports a failure that still waits for the end of its skip.
  void break_off();

 private:
  void deliver(const Chunk& chunk, std::string_view output, const Outcomes& outcomes);
  PlacedFailure place(const Failure& failure, const Chunk& chunk);
  void end_skip(std::uint64_t end);

  Source& source_;
  Sink& sink_;
  Buffer surroundings_;
  std::uint64_t items_ = 0;  ///< In the chunks that are done.
  std::uint64_t stop_ = 0;
  std::optional<PlacedFailure> skipping_;
};

}  // namespace jsonata::cli
