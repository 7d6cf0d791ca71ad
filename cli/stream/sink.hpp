// Where the results and failures of an input go.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include "cli/report/position.hpp"
#include "cli/stream/mapping.hpp"

namespace jsonata::cli {

/// A failure, placed in its input.
struct PlacedFailure {
  Failure failure;
  Position document;
  bool is_large = false;  ///< The document is.
  // For a document that could not be read:
  Position fault{};
  std::string surroundings{};
  std::size_t offset = 0;  ///< Of the fault in `surroundings`.
  std::string encoding{};  ///< As `Reader::encoding`.
  std::optional<Position> last_skipped{};
};

/// What a part of the input gave, besides output and failures.
struct Advance {
  std::uint64_t file_offset = 0;  ///< Roughly how much of the file has been delivered.
  std::optional<Stream::Outcome> last_result{};
  Stream::ItemSearch search{};
  Value kept{};
  bool is_within_document = false;  ///< A large document is being built.
};

/// Gets results and failures in input order, from one thread at a time. What it throws ends the run.
class Sink {
 public:
  virtual ~Sink() = default;
  virtual void write(std::string_view output) = 0;
  virtual void fail(const PlacedFailure& failure) = 0;
  virtual void advance(const Advance& /*advance*/) {}
  /// Nothing more comes until more input does.
  virtual void flush() {}
};

}  // namespace jsonata::cli
