#include "cli/progress.hpp"

#include <algorithm>
#include <array>
#include <cstdio>

#include "cli/input/file.hpp"
#include "cli/report/reporter.hpp"

namespace jsonata::cli {

using namespace std::chrono_literals;

Progress::Progress(const std::vector<std::string>& files) : starts_{0}, due_(began_ + 500ms) {
  for (const std::string& file : files) {
    const auto size = regular_file_size(file);
    if (!size) {
      starts_ = {0};
      return;
    }
    starts_.push_back(starts_.back() + *size);
  }
}

void Progress::update(std::uint64_t bytes) {
  if (starts_.back() == 0) return;
  const Clock::time_point now = Clock::now();
  if (now < due_) return;
  due_ = now + 100ms;

  constexpr double megabyte = 1e6;
  const double total = static_cast<double>(starts_.back()) / megabyte;
  const double done = std::min(static_cast<double>(starts_[file_] + bytes) / megabyte, total);
  const double seconds = std::chrono::duration<double>(now - began_).count();
  if (done == 0) return;
  std::array<char, 128> line{};
  std::snprintf(line.data(), line.size(), "\r%3.0f%%  %.1f of %.1f MB  %.1f MB/s  %.0f s left\x1b[K",
                100 * done / total, done, total, done / seconds, seconds * (total - done) / done);
  print_to_standard_error(line.data());
  shown_ = true;
}

void Progress::next_file() { file_ = std::min(file_ + 1, starts_.size() - 1); }

void Progress::erase() {
  if (shown_) print_to_standard_error("\r\x1b[K");
  shown_ = false;
}

}  // namespace jsonata::cli
