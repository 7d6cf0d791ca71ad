#include "cli/input/source.hpp"

#include <algorithm>
#include <cstring>

#include "cli/report/report.hpp"

namespace jsonata::cli {
namespace {

/// Room for many chunks, since the workers all stop each time that the window is full.
constexpr std::size_t shared_window = std::size_t{8} << 20;
constexpr std::uint64_t counting_step = std::uint64_t{256} << 10;

}  // namespace

void Source::settle(std::uint64_t offset) {
  if (size_) return;
  needed_from_ = offset - std::min<std::uint64_t>(offset - window_begin_, excerpt_context);
  // Going back to the start keeps the window in the cache; it is worth that while little has to be moved.
  if (was_full_ || (window_end_ - needed_from_) * 4 < needed_from_ - window_begin_) slide();
  if (was_full_) window_.reserve(shared_window);
  was_full_ = false;
}

void Source::gather(std::uint64_t offset, std::uint64_t limit) {
  if (!size_) return;
  if (offset != window_begin_) window_begin_ = window_end_ = needed_from_ = offset;
  window_.reserve(std::min(limit, *size_) - offset);
  gathering_ = true;
}

Source::View Source::look(std::uint64_t offset, std::size_t count, bool idle) {
  if (size_ && !gathering_) {
    const bool ends = offset + count >= *size_;
    return {load(std::min(offset, *size_), std::min(offset + count, *size_), probe_),
            ends ? Shortfall::End : Shortfall::None};
  }
  const Shortfall shortfall = fill(offset + count, idle);
  return {in_window(std::min(offset, window_end_), std::min(offset + count, window_end_)), shortfall};
}

std::optional<std::string_view> Source::held(std::uint64_t begin, std::uint64_t end) {
  const bool in_memory = !size_ || gathering_;
  gathering_ = false;
  return in_memory ? std::optional(in_window(begin, end)) : std::nullopt;
}

std::string_view Source::load(std::uint64_t begin, std::uint64_t end, Buffer& scratch) const {
  if (!size_) return in_window(begin, end);
  scratch.reserve(end - begin);
  reader_.read_at(begin, {scratch.data(), end - begin});
  return {scratch.data(), end - begin};
}

Position Source::position_of(std::uint64_t offset, std::uint64_t from) {
  if (offset < counted_) return kept_position_;
  from = std::max(from, counted_);
  counted_position_ = count(counted_position_, counted_, from);
  counted_ = from;
  return count(counted_position_, from, offset);
}

void Source::release(std::uint64_t offset, std::optional<std::uint64_t> kept) {
  if (size_) return;
  if (kept) kept_position_ = position_of(*kept, *kept);
  position_of(offset, offset);
}

std::string_view Source::in_window(std::uint64_t begin, std::uint64_t end) const {
  return {window_.data() + (begin - window_begin_), end - begin};
}

Source::Shortfall Source::fill(std::uint64_t end, bool idle) {
  if (size_) end = std::min(end, *size_);
  if (end - window_begin_ > window_.capacity() && idle) {
    slide();
    window_.reserve(end - window_begin_);
  }
  if (end - window_begin_ > window_.capacity()) {
    was_full_ = true;
    return Shortfall::Full;
  }
  while (window_end_ < end) {
    const std::span<char> room(window_.data() + (window_end_ - window_begin_), end - window_end_);
    if (size_) reader_.read_at(window_end_, room);
    const std::optional<std::size_t> count = size_ ? room.size() : read(room);
    if (!count) return breakage_ ? Shortfall::Broken : Shortfall::Dry;
    if (*count == 0) return Shortfall::End;
    window_end_ += *count;
  }
  return end == size_ ? Shortfall::End : Shortfall::None;
}

/// Puts a failure off, so that the documents before it are mapped first.
std::optional<std::size_t> Source::read(std::span<char> room) {
  try {
    if (!breakage_) return reader_.read(room);
  } catch (const Fatal&) {
    breakage_ = std::current_exception();
  }
  return std::nullopt;
}

void Source::slide() {
  if (needed_from_ == window_begin_) return;
  std::memmove(window_.data(), window_.data() + (needed_from_ - window_begin_), window_end_ - needed_from_);
  window_begin_ = needed_from_;
}

Position Source::count(Position position, std::uint64_t begin, std::uint64_t end) {
  for (; begin < end; begin += counting_step) {
    position = position.after(load(begin, std::min(end, begin + counting_step), counting_));
  }
  return position;
}

}  // namespace jsonata::cli
