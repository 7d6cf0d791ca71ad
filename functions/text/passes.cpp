#include "functions/text/passes.hpp"

#include <algorithm>
#include <cstring>

namespace jsonata::engine {
namespace {

constexpr std::size_t slice_bytes = 65536;

/// The standard searches take the product of both sizes at worst, which is harmless while either is below this.
constexpr std::size_t short_size = 16;

std::size_t first_in_window(std::string_view window, std::string_view part) {
  if (part.size() == 1 || window.size() < 4 * short_size) return window.find(part);
  const void* found = memmem(window.data(), window.size(), part.data(), part.size());
  return found == nullptr ? not_found : static_cast<std::size_t>(static_cast<const char*>(found) - window.data());
}

std::size_t last_in_window(std::string_view window, std::string_view part) {
  if (part.size() < short_size) return window.rfind(part);
  const Scratch<char> reversed_window(window.rbegin(), window.rend());
  const Scratch<char> reversed_part(part.rbegin(), part.rend());
  const std::size_t found =
      first_in_window({reversed_window.data(), window.size()}, {reversed_part.data(), part.size()});
  return found == not_found ? not_found : window.size() - found - part.size();
}

}  // namespace

std::size_t index_at(String text, std::size_t offset) {
  if (text.is_ascii()) return offset;
  std::size_t count = 0;
  for_each_slice(text.text().substr(0, offset), [&](std::string_view slice) { count += count_code_points(slice); });
  return count;
}

std::size_t advance(String text, std::size_t from, std::size_t count) {
  if (count > text.size() - from) return not_found;
  if (text.is_ascii()) return from + count;
  while (count > 0) {
    if (from == text.size()) return not_found;
    const std::size_t step = std::min(count, slice_bytes);
    spend(step / 4);
    // Stops on the step's last code point, to tell the end of the text from a place beyond it.
    from += code_point_offset(text.text().substr(from), step - 1);
    if (from == text.size()) return not_found;
    next_code_point(text.text(), from);
    count -= step;
  }
  return from;
}

// Windows overlap by the size of the part, and are at least twice that size.
std::size_t find_first(std::string_view text, std::string_view part, std::size_t from) {
  if (part.size() > text.size() - from) return not_found;
  if (part.empty()) return from;
  const std::size_t stride = std::max(slice_bytes, part.size());
  for (; from < text.size(); from += stride) {
    const std::string_view window = text.substr(from, stride + part.size());
    const std::size_t found = first_in_window(window, part);
    spend_bytes(found == not_found ? window.size() : found + part.size());
    if (found != not_found) return from + found;
  }
  return not_found;
}

std::size_t find_last(std::string_view text, std::string_view part) {
  if (part.size() > text.size()) return not_found;
  const std::size_t stride = std::max(slice_bytes, part.size());
  for (std::size_t end = text.size();; end -= stride) {
    const std::size_t begin = end - std::min(end, stride + part.size());
    spend_bytes(end - begin);
    const std::size_t found = last_in_window(text.substr(begin, end - begin), part);
    if (found != not_found) return begin + found;
    if (begin == 0) return not_found;
  }
}

bool Pieces::next() {
  if (next_ == not_found) return false;
  spend();
  end_ = begin_ = next_;
  if (separator_.empty()) {
    next_code_point(text_.text(), end_);
    next_ = end_ < text_.size() ? end_ : not_found;
  } else {
    const std::size_t found = find_first(text_.text(), separator_, begin_);
    end_ = std::min(found, text_.size());
    next_ = found == not_found ? not_found : found + separator_.size();
  }
  return true;
}

}  // namespace jsonata::engine
