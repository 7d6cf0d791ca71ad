// Maps an input on many threads, and delivers what one thread would have.
//
// Every thread does the same: it takes a chunk, maps it, and leaves the results in a queue that is in input order.
// Whoever finishes the chunk at the head of the queue delivers it, and any finished ones behind it, so nobody waits for
// a turn unless the queue is full or a chunk's results grow too large to keep. A chunk that ends inside a document
// cancels the ones behind it, whose results never reach the sink.
//
// The calling thread is the first worker. Others start only once there is evidently enough work for them.
#pragma once

#include <atomic>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>

#include "cli/input/buffer.hpp"
#include "cli/input/reader.hpp"
#include "cli/report/position.hpp"
#include "cli/stream/mapper.hpp"
#include "cli/stream/splitter.hpp"
#include "cli/stream/threads.hpp"

namespace jsonata::cli {

/// A failure, placed in its input.
struct PlacedFailure {
  const Failure& failure;
  Position document;
  // For a document that could not be read:
  Position fault{};
  std::string_view surroundings{};
  std::size_t offset = 0;  ///< Of the fault in `surroundings`.
};

/// Gets results and failures in input order, from one thread at a time. What it throws ends the run.
class Sink {
 public:
  virtual ~Sink() = default;
  virtual void write(std::string_view output) = 0;
  virtual void fail(const PlacedFailure& failure) = 0;
  /// Everything before `offset` has been delivered. `last_result` is that of the latest part, if it had one.
  virtual void advance(std::uint64_t offset, std::optional<Stream::Outcome> last_result) = 0;
  /// Nothing more comes until more input does.
  virtual void flush() = 0;
};

class Pipeline {
 public:
  Pipeline(Mapping mapping, const ThreadPlan& threads, const ChunkSizes& sizes = {});

  /// Maps one input, up to its first failure unless the mapping keeps going. Throws what `reader` and `sink` throw.
  void run(Reader& reader, Sink& sink);

 private:
  class Run;

  std::atomic<bool> cancel_ = false;
  const Mapping mapping_;
  const ThreadPlan threads_;
  ChunkSizes sizes_;

  // Kept from one input to the next, as there may be thousands of small ones.
  Mapper mapper_;
  Buffer scratch_;
  Buffer window_;
  std::size_t chunk_size_ = 1;
};

}  // namespace jsonata::cli
