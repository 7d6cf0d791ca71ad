#include "cli/output/output.hpp"

#include <poll.h>
#include <unistd.h>

#include <cerrno>

namespace jsonata::cli {
namespace {

constexpr std::size_t batch_size = std::size_t{64} << 10;
constexpr std::chrono::milliseconds longest_delay{20};

}  // namespace

void Output::write(std::string_view text) {
  if (text.size() >= batch_size / 2) {
    flush();
    write_through(text);
    return;
  }
  pending_ += text;
  if (pending_.size() >= batch_size || (!pending_.empty() && Clock::now() - flushed_ > longest_delay)) flush();
}

void Output::flush() {
  write_through(pending_);
  pending_.clear();
  flushed_ = Clock::now();
}

void Output::write_through(std::string_view text) {
  while (!text.empty()) {
    const ssize_t count = ::write(descriptor_, text.data(), text.size());
    if (count >= 0) {
      text.remove_prefix(static_cast<std::size_t>(count));
    } else if (errno == EAGAIN) {
      pollfd request{descriptor_, POLLOUT, 0};
      poll(&request, 1, -1);
    } else if (errno != EINTR) {
      pending_.clear();
      if (errno == EPIPE) throw OutputClosed();
      Fatal fatal = io_error("write", name_);
      fatal.ends_the_command = true;
      throw std::move(fatal);
    }
  }
}

}  // namespace jsonata::cli
