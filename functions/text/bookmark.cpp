#include "functions/text/bookmark.hpp"

#include <algorithm>
#include <optional>

#include "engine/value/threshold.hpp"
#include "functions/text/passes.hpp"

namespace jsonata::engine {
namespace {

/// A shorter string is as quickly read again.
constexpr std::size_t fewest_bytes = threshold(256, 3);

struct Bookmark final : Evaluation::Attachment {
  Value text;  ///< Held, so that no other string can come to have its address.
  std::optional<std::size_t> length;
  std::size_t index = 0;
  std::size_t offset = 0;
};

Bookmark* bookmark_in(Evaluation& run, String text) {
  Heap& heap = Heap::current();
  if (text.is_ascii() || text.size() < fewest_bytes || !heap.allowed.has(Optimisation::RememberWalks)) return nullptr;
  Bookmark& bookmark = run.attachment<Bookmark>(run.text_bookmark);
  if (bookmark.text.storage() == text.value().storage() && bookmark.text.size() == text.size()) {
    heap.taken.add(Optimisation::RememberWalks);
  } else {
    bookmark.text = text.value();
    bookmark.length.reset();
    bookmark.index = bookmark.offset = 0;
  }
  return &bookmark;
}

}  // namespace

std::size_t remembered_length(Evaluation& run, String text) {
  Bookmark* bookmark = bookmark_in(run, text);
  if (bookmark == nullptr) return length_of(text);
  if (!bookmark->length) bookmark->length = length_of(text);
  return *bookmark->length;
}

std::size_t remembered_offset(Evaluation& run, String text, std::size_t index) {
  Bookmark* bookmark = bookmark_in(run, text);
  if (bookmark == nullptr) return std::min(advance(text, 0, index), text.size());
  std::size_t offset = bookmark->offset;
  if (index >= bookmark->index) {
    offset = advance(text, offset, index - bookmark->index);
  } else if (index < bookmark->index / 2) {
    offset = advance(text, 0, index);
  } else {
    for (std::size_t back = bookmark->index - index; back > 0; --back) {
      spend();
      offset = previous_offset(text.text(), offset);
    }
  }
  if (offset == not_found) return text.size();
  bookmark->index = index;
  bookmark->offset = offset;
  return offset;
}

}  // namespace jsonata::engine
