#include "cli/input/file.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "cli/platform.hpp"
#include "cli/report/report.hpp"

namespace jsonata::cli {
namespace {

/// Smaller files are read in order to their end, since those of /proc and /sys misstate their size.
constexpr off_t smallest_sized_file = off_t{64} << 10;

constexpr std::size_t default_pipe_size = std::size_t{64} << 10;

}  // namespace

std::string input_name(const std::string& path) { return path == "-" ? "<stdin>" : path; }

std::optional<std::uint64_t> regular_file_size(const std::string& path) {
  struct stat status {};
  if (path == "-" || stat(path.c_str(), &status) != 0 || !S_ISREG(status.st_mode)) return std::nullopt;
  return static_cast<std::uint64_t>(status.st_size);
}

File::File(const std::string& path)
    : name_(input_name(path)),
      descriptor_(path == "-" ? STDIN_FILENO : open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NOCTTY)),
      owned_(path != "-") {
  if (descriptor_ < 0) throw io_error("open", name_);
  struct stat status {};
  regular_ = fstat(descriptor_, &status) == 0 && S_ISREG(status.st_mode);
  if (!regular_ || status.st_size < smallest_sized_file) return;
  // Standard input may have been read in part already.
  const off_t start = lseek(descriptor_, 0, SEEK_CUR);
  if (start < 0 || start > status.st_size) return;
  start_ = static_cast<std::uint64_t>(start);
  end_ = static_cast<std::uint64_t>(status.st_size);
}

File::~File() {
  if (owned_) {
    close(descriptor_);
  } else if (end_) {
    lseek(descriptor_, static_cast<off_t>(*end_), SEEK_SET);
  }
}

std::optional<std::uint64_t> File::size() const {
  return end_ ? std::optional(*end_ - std::min(*end_, start_ + skipped())) : std::nullopt;
}

void File::read_at(std::uint64_t offset, std::span<char> into) const {
  while (!into.empty()) {
    const ssize_t count = pread(descriptor_, into.data(), into.size(), static_cast<off_t>(start_ + skipped() + offset));
    if (count < 0 && errno == EINTR) continue;
    if (count < 0) throw io_error("read", name_);
    if (count == 0) throw io_error("read", name_, "it became shorter while it was being read");
    into = into.subspan(static_cast<std::size_t>(count));
    offset += static_cast<std::uint64_t>(count);
  }
}

bool File::is_ready(std::chrono::milliseconds timeout) const {
  pollfd request{descriptor_, POLLIN, 0};
  return regular_ || poll(&request, 1, static_cast<int>(timeout.count())) > 0;
}

std::optional<std::size_t> File::read_more(std::span<char> into) {
  if (!is_ready({})) return std::nullopt;
  const ssize_t count = ::read(descriptor_, into.data(), into.size());
  if (count < 0 && (errno == EINTR || errno == EAGAIN)) return std::nullopt;
  if (count < 0) throw io_error("read", name_);
  if (!regular_ && !widened_ && static_cast<std::size_t>(count) >= default_pipe_size / 2) {
    platform::widen_pipe(descriptor_);
    widened_ = true;
  }
  return static_cast<std::size_t>(count);
}

}  // namespace jsonata::cli
