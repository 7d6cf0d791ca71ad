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

#include "cli/input/buffer.hpp"
#include "cli/input/reader.hpp"
#include "cli/stream/mapper.hpp"
#include "cli/stream/sink.hpp"
#include "cli/stream/splitter.hpp"
#include "cli/stream/threads.hpp"

namespace jsonata::cli {

class Pipeline {
 public:
  /// A flag of the caller's to cancel evaluations is kept only if there is one thread.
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
