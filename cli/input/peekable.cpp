#include "cli/input/peekable.hpp"

namespace jsonata::cli {

std::string_view Peekable::peek(std::size_t count) {
  while (peeked_.size() < count && !ended_) {
    std::string more(count - peeked_.size(), '\0');
    const auto size = fetch(more);
    if (!size) wait_for_more(forever);
    peeked_.append(more, 0, size.value_or(0));
  }
  return std::string_view(peeked_).substr(0, count);
}

bool Peekable::starts_with(std::string_view prefix) {
  for (std::size_t size = 1; size <= prefix.size(); ++size) {
    if (peek(size) != prefix.substr(0, size)) return false;
  }
  return true;
}

void Peekable::skip(std::size_t count) {
  peeked_.erase(0, count);
  skipped_ += count;
}

std::optional<std::size_t> Peekable::read(std::span<char> into) {
  if (peeked_.empty()) return fetch(into);
  const std::size_t count = peeked_.copy(into.data(), into.size());
  peeked_.erase(0, count);
  return count;
}

void Peekable::wait(std::chrono::milliseconds timeout) {
  if (peeked_.empty() && !ended_) wait_for_more(timeout);
}

std::optional<std::size_t> Peekable::fetch(std::span<char> into) {
  if (ended_) return 0;  // A terminal would wait for more after Ctrl-D.
  const auto count = read_more(into);
  ended_ = count == 0U;
  return count;
}

}  // namespace jsonata::cli
