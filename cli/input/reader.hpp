// Where input comes from, as UTF-8 with no byte-order mark.
//
// A reader is one of two kinds. One that knows its size is read at any offset, by many threads at once. Any other is
// read in order, and never blocks except in `wait`, so that its user can finish what it has before it sleeps.
#pragma once

#include <chrono>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "cli/input/buffer.hpp"

namespace jsonata::cli {

/// Longer than anyone waits.
inline constexpr std::chrono::milliseconds forever = std::chrono::hours(24);

class Reader {
 public:
  Reader() = default;
  Reader(const Reader&) = delete;
  Reader& operator=(const Reader&) = delete;
  virtual ~Reader() = default;

  virtual std::optional<std::uint64_t> size() const { return std::nullopt; }
  /// For a reader with a size: fills all of `into`. Thread-safe. Throws `Fatal`.
  virtual void read_at(std::uint64_t /*offset*/, std::span<char> /*into*/) const {}

  /// Gives how many bytes were read, 0 at the end, and nothing if none have arrived yet. Throws `Fatal`.
  virtual std::optional<std::size_t> read(std::span<char> into) = 0;
  /// Returns when `read` has something to give, or sooner.
  virtual void wait(std::chrono::milliseconds /*timeout*/) {}

  /// What the text is decoded from; empty if it is taken as it is. Settled once something has been read.
  virtual std::string_view encoding() const { return {}; }
  /// How far into the file `offset` of the text lies, roughly. Thread-safe.
  virtual std::uint64_t file_offset(std::uint64_t offset) const { return offset; }
};

/// Reads text that is already in memory and outlives it.
class MemoryReader : public Reader {
 public:
  explicit MemoryReader(std::string_view text) : text_(text) {}

  std::optional<std::uint64_t> size() const override { return text_.size(); }
  void read_at(std::uint64_t offset, std::span<char> into) const override;
  std::optional<std::size_t> read(std::span<char> into) override;

 private:
  std::string_view text_;
  std::size_t offset_ = 0;
};

/// All of a reader's text, in `buffer`.
std::string_view read_all(Reader& reader, Buffer& buffer);

}  // namespace jsonata::cli
