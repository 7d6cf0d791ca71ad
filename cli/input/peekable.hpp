// A reader whose first bytes can be looked at, to tell what kind of file it is, before they are read.
#pragma once

#include <string>

#include "cli/input/reader.hpp"

namespace jsonata::cli {

class Peekable : public Reader {
 public:
  /// Up to `count` bytes from the start, which `read` gives again. Waits for them.
  std::string_view peek(std::size_t count);
  /// Looks no further than the first byte that differs, so that a slow pipe is not kept waiting.
  bool starts_with(std::string_view prefix);
  /// Drops bytes that `peek` gave.
  void skip(std::size_t count);

  std::optional<std::size_t> read(std::span<char> into) final;
  void wait(std::chrono::milliseconds timeout) final;

 protected:
  /// As `read` and `wait`, for what follows the bytes that were looked at. They are not called after the end.
  virtual std::optional<std::size_t> read_more(std::span<char> into) = 0;
  virtual void wait_for_more(std::chrono::milliseconds timeout) = 0;

  std::size_t skipped() const { return skipped_; }

 private:
  std::optional<std::size_t> fetch(std::span<char> into);

  std::string peeked_;
  std::size_t skipped_ = 0;
  bool ended_ = false;
};

}  // namespace jsonata::cli
