// Text of any length that belongs to no evaluation. It grows by moving its pages, so never has to copy much.
#pragma once

#include <cstddef>

#include "engine/value/text_buffer.hpp"

namespace jsonata::engine {

class PagedText : public TextBuffer {
 public:
  PagedText() = default;
  virtual ~PagedText();

  /// Empties it, and gives back the memory if there is a lot.
  void clear() noexcept;

 protected:
  void grow(std::size_t bytes) override;
  /// As `grow`, but it takes no spare room past a size of `enough`.
  void grow_within(std::size_t bytes, std::size_t enough);

 private:
  void* memory_ = nullptr;
  std::size_t capacity_ = 0;
};

}  // namespace jsonata::engine
