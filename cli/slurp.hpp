// Gathers all input into one value, for --slurp.
#pragma once

#include <jsonata/value.hpp>
#include <string>
#include <vector>

#include "cli/input/buffer.hpp"
#include "cli/stream/pipeline.hpp"

namespace jsonata::cli {

class Slurp {
 public:
  /// Reads as `mapping` does; its expression plays no part.
  explicit Slurp(const Mapping& mapping) : mapping_(mapping) {}

  /// Adds one input. Documents that cannot be read go to `sink` as failures, and are left out.
  void add(Reader& reader, Sink& sink);
  /// The documents as an array, or raw input as one string. Throws `Error`.
  Value value() const;

 private:
  Value read(std::string_view text) const;

  const Mapping& mapping_;
  std::vector<Value> parts_;
};

}  // namespace jsonata::cli
