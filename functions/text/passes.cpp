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

/// Knuth, Morris and Pratt's search, which takes linear time however long the part is, can be interrupted, and runs
/// in either direction. Gives how many bytes come before the part, which is not empty.
template <typename Iterator>
std::size_t search_bytewise(Iterator text, Iterator text_end, Iterator part, Iterator part_end) {
  // For each start of the part, the size of the longest shorter one that it ends with.
  Scratch<std::uint32_t> borders{0};
  const auto extend = [&](std::uint32_t matched, char byte) {
    spend();
    for (; matched > 0 && part[matched] != byte; spend()) matched = borders[matched - 1];
    return matched + (part[matched] == byte ? 1 : 0);
  };
  borders.reserve(static_cast<std::size_t>(part_end - part));
  for (Iterator next = part + 1; next != part_end; ++next) borders.push_back(extend(borders.back(), *next));

  std::uint32_t matched = 0;
  for (Iterator next = text; next != text_end;) {
    matched = extend(matched, *next++);
    if (matched == borders.size()) return static_cast<std::size_t>(next - text) - matched;
  }
  return not_found;
}

}  // namespace

std::size_t index_at(String text, std::size_t offset) {
  return text.is_ascii() ? offset : count_code_points(text.text().substr(0, offset));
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

// Windows overlap by the size of the part.
std::size_t find_first(std::string_view text, std::string_view part, std::size_t from) {
  if (part.size() > text.size() - from) return not_found;
  if (part.empty()) return from;
  if (part.size() > slice_bytes) {
    const std::size_t before = search_bytewise(text.begin() + from, text.end(), part.begin(), part.end());
    return before == not_found ? not_found : from + before;
  }
  for (; from < text.size(); from += slice_bytes) {
    const std::string_view window = text.substr(from, slice_bytes + part.size());
    const std::size_t found = first_in_window(window, part);
    spend_bytes(found == not_found ? window.size() : found + part.size());
    if (found != not_found) return from + found;
  }
  return not_found;
}

std::size_t find_last(std::string_view text, std::string_view part) {
  if (part.size() > text.size()) return not_found;
  if (part.size() >= short_size) {
    const std::size_t after = search_bytewise(text.rbegin(), text.rend(), part.rbegin(), part.rend());
    return after == not_found ? not_found : text.size() - after - part.size();
  }
  for (std::size_t end = text.size();; end -= slice_bytes) {
    const std::size_t begin = end - std::min(end, slice_bytes + part.size());
    spend_bytes(end - begin);
    const std::size_t found = text.substr(begin, end - begin).rfind(part);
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
