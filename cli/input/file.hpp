// A file, pipe or terminal, as the bytes that it holds.
#pragma once

#include <string>

#include "cli/input/peekable.hpp"

namespace jsonata::cli {

/// What messages call the input at `path`, where "-" is standard input.
std::string input_name(const std::string& path);

/// The size of the regular file at `path`; nothing for standard input, a pipe or a missing file.
std::optional<std::uint64_t> regular_file_size(const std::string& path);

class File : public Peekable {
 public:
  /// Throws `Fatal`.
  explicit File(const std::string& path);
  ~File() override;

  std::optional<std::uint64_t> size() const override;
  void read_at(std::uint64_t offset, std::span<char> into) const override;

 private:
  std::optional<std::size_t> read_more(std::span<char> into) override;
  void wait_for_more(std::chrono::milliseconds timeout) override { is_ready(timeout); }
  bool is_ready(std::chrono::milliseconds timeout) const;

  std::string name_;
  int descriptor_;
  bool owned_;
  bool regular_ = false;
  bool widened_ = false;
  std::uint64_t start_ = 0;
  std::optional<std::uint64_t> end_;  ///< Set for a file that is read at offsets.
};

}  // namespace jsonata::cli
