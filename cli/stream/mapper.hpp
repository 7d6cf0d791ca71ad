// Maps the documents or lines of one chunk. Each thread has its own mapper.
//
// What it makes of a document never depends on where the chunk ends: if that could matter, even to the excerpt in a
// message, it stops before the document and leaves it for a longer chunk.
#pragma once

#include <cstddef>
#include <cstdint>
#include <jsonata/jsonata.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "cli/stream/splitter.hpp"

namespace jsonata::cli {

/// What to do with each document.
struct Mapping {
  Expression expression;
  Options options{};
  Format format{};
  ReadOptions reading{};
  Framing framing = Framing::Json;
  bool colour = false;
  bool keep_going = false;
};

struct Failure {
  Error error;
  std::uint64_t document = 0;          ///< Offsets in the input.
  std::optional<std::uint64_t> fault;  ///< Set if the document could not be read.
  bool lenient_helps = false;
  std::size_t output_size = 0;  ///< How much of the output comes before it.
};

/// All that a run of documents gave, besides output.
struct Outcomes {
  std::vector<Failure> failures;
  std::optional<Stream::Outcome> last_result;
  std::uint64_t stop = 0;  ///< The input is done with up to here.
  bool skipping = false;   ///< As `Chunk::skipping`, for what follows.
};

class Mapper {
 public:
  explicit Mapper(const Mapping& mapping);

  /// `text` is the chunk's, and stays in place until `run` is done with it.
  void open(const Chunk& chunk, std::string_view text);
  /// Maps what is left of the chunk and gives true, or gives false once it holds more than `limit` bytes of results.
  bool run(std::size_t limit);
  /// Maps one value, outside any chunk. Throws `Error`.
  void map(const Value& input);

  std::string_view output() const { return mapping_.colour ? coloured_ : stream_.output(); }
  const Outcomes& outcomes() const { return outcomes_; }
  /// Forgets the results so far.
  void clear();

 private:
  // Each of these gives whether there is more to do.
  bool map_document();
  bool map_line();
  bool recover(const Error& error);
  bool recover_from_invalid(const Error& error);
  bool reject(Failure failure);
  bool skip_invalid(std::size_t from);
  bool stop_at(std::size_t offset);

  bool shows_surroundings(std::size_t fault) const;
  void note(Stream::Outcome outcome);

  const Mapping& mapping_;
  Stream stream_;
  std::string coloured_;
  Outcomes outcomes_;

  std::string_view text_;
  std::uint64_t base_ = 0;
  bool last_ = false;
  bool more_ = false;
  std::size_t line_ = 0;  ///< The offset of the next raw line.
};

}  // namespace jsonata::cli
