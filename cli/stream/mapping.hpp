// What to do with each document, and what came of it.
#pragma once

#include <cstddef>
#include <cstdint>
#include <jsonata/jsonata.hpp>
#include <jsonata/tools.hpp>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "cli/output/dress.hpp"
#include "cli/stream/chunk.hpp"
#include "cli/stream/cuts.hpp"

namespace jsonata::cli {

struct Mapping {
  Expression expression;
  Options options{};
  Format format{};
  ReadOptions reading{};
  Framing framing = Framing::Json;
  std::optional<std::string> items{};  ///< The path of the documents, if they are the items of an array.
  bool keeps = false;                  ///< Documents are not mapped but kept, to be mapped together.
  bool splits_arrays = false;
  Dress dress{};
  bool unbuffered = false;
  bool keep_going = false;
  std::shared_ptr<Explainer> explainer{};  ///< Of `expression`. It needs all the mapping to be on one thread.

  /// A record separator is there to get past damage, so invalid JSON does not end a sequence.
  bool skips_invalid() const { return keep_going || framing == Framing::Sequence; }
};

/// Offsets are in the input.
struct Failure {
  Error error;
  std::uint64_t document = 0;
  std::optional<std::uint64_t> fault{};  ///< Set if the document could not be read.
  std::optional<std::uint64_t> item{};   ///< From 1: in its chunk, and once it is placed, in its input.
  bool ends_the_run = false;
  bool is_skipped = false;                  ///< The text from `document` on is skipped,
  std::optional<std::uint64_t> skip_end{};  ///< up to here; not set if that is in a later chunk.
  std::size_t output_size = 0;              ///< How much of the output comes before it.
};

/// All that a run of documents gave, besides output.
struct Outcomes {
  std::vector<Failure> failures;
  std::optional<std::uint64_t> skip_end;  ///< Of a skip that began in an earlier chunk.
  std::optional<Stream::Outcome> last_result;
  std::uint64_t stop = 0;  ///< The input is done with up to here.

  // These are complete once the chunk is done.
  Context context;  ///< At `stop`.
  std::uint64_t items = 0;
  Stream::ItemSearch search;
  Value kept;
};

/// Adds the search of a later part of the input.
void merge(Stream::ItemSearch& search, const Stream::ItemSearch& later);

}  // namespace jsonata::cli
