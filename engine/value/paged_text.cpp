#include "engine/value/paged_text.hpp"

#include <algorithm>
#include <utility>

#include "engine/value/pages.hpp"

namespace jsonata::engine {

PagedText::~PagedText() { free_pages(memory_, capacity_); }

void PagedText::clear() noexcept {
  truncate(0);
  if (capacity_ <= 2 * huge_page_size) return;
  free_pages(std::exchange(memory_, nullptr), std::exchange(capacity_, 0));
  moved_to(nullptr, 0);
}

void PagedText::grow(std::size_t bytes) { grow_within(bytes, 2 * max_string_size); }

void PagedText::grow_within(std::size_t bytes, std::size_t enough) {
  const std::size_t needed = size() + bytes;
  const std::size_t usual = needed < huge_page_size / 8 ? 1024 : huge_page_size;
  const std::size_t capacity = std::max({needed, usual, std::min(2 * capacity_, enough)});
  memory_ = resize_pages(memory_, capacity_, capacity);
  capacity_ = capacity;
  moved_to(memory_, capacity_);
}

}  // namespace jsonata::engine
