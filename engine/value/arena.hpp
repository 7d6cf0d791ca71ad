// Memory for what is built once and then only read: documents, constants and results.
#pragma once

#include <cstddef>
#include <string_view>

#include "engine/value/sanitizer.hpp"

namespace jsonata::engine {

/// Hands out memory in order and frees it all at once. No destructor is run. Under AddressSanitizer every request
/// is an allocation of its own.
class Arena {
 public:
  Arena() = default;
  Arena(const Arena&) = delete;
  Arena& operator=(const Arena&) = delete;
  ~Arena() { reset(); }

  /// Aligned to 8 bytes. Throws X2003.
  [[gnu::always_inline]] void* allocate(std::size_t bytes) {
    bytes = (bytes + 7) & ~std::size_t{7};
    if (address_sanitizer || bytes > static_cast<std::size_t>(end_ - next_)) return allocate_in_new_chunk(bytes);
    char* memory = next_;
    next_ += bytes;
    return memory;
  }

  /// For an arena that has no memory yet: takes this much at once.
  void start_with(std::size_t bytes);

  std::string_view copy(std::string_view text);

  /// Forgets everything, but keeps one chunk of modest size to be used again.
  void clear() noexcept;
  /// Frees everything.
  void reset() noexcept;

  std::size_t footprint() const { return footprint_; }
  bool contains(const void* address) const;

 private:
  struct Chunk;
  void* allocate_in_new_chunk(std::size_t bytes);

  char* next_ = nullptr;
  char* end_ = nullptr;
  Chunk* chunks_ = nullptr;  ///< The newest first.
  std::size_t footprint_ = 0;
};

}  // namespace jsonata::engine
