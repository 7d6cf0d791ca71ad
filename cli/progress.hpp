// One line on standard error that says how far a long run over files has come.
#pragma once

#include <chrono>
#include <cstdint>
#include <string>
#include <vector>

namespace jsonata::cli {

class Progress {
 public:
  /// Shows nothing unless `files` are all regular files, whose sizes are known.
  explicit Progress(const std::vector<std::string>& files);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress() { erase(); }

  /// `bytes` of the current file are done with. A short run stays silent.
  void update(std::uint64_t bytes);
  void next_file();
  /// Makes way for a message.
  void erase();

 private:
  using Clock = std::chrono::steady_clock;

  std::vector<std::uint64_t> starts_;  ///< The sum of the sizes before each file, then the total.
  std::size_t file_ = 0;
  Clock::time_point began_ = Clock::now();
  Clock::time_point due_;
  bool shown_ = false;
};

}  // namespace jsonata::cli
