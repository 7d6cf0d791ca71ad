#include "engine/value/arena.hpp"

#include <algorithm>
#include <bit>
#include <cstdint>
#include <new>

#include "engine/value/bytes.hpp"
#include "engine/value/pages.hpp"

namespace jsonata::engine {

struct Arena::Chunk {
  Chunk* older;
  std::size_t bytes;

  char* begin() { return reinterpret_cast<char*>(this + 1); }
  char* end() { return reinterpret_cast<char*>(this) + bytes; }
};

namespace {
constexpr std::size_t smallest_chunk = 512;
constexpr std::size_t largest_chunk = 16 * huge_page_size;
constexpr std::size_t largest_kept_chunk = 2 * huge_page_size;
}  // namespace

void Arena::reset() noexcept {
  clear();
  if (chunks_ != nullptr) free_pages(chunks_, chunks_->bytes);
  chunks_ = nullptr;
  next_ = end_ = nullptr;
  footprint_ = 0;
}

void Arena::start_with(std::size_t bytes) {
  if (!address_sanitizer) next_ = static_cast<char*>(allocate_in_new_chunk(bytes));
}

std::string_view Arena::copy(std::string_view text) {
  if (text.empty()) return "";
  auto* const start = static_cast<char*>(allocate(text.size()));
  return {start, copy_bytes(start, text)};
}

void* Arena::allocate_in_new_chunk(std::size_t bytes) {
  // A huge page costs about as much as a hundred small ones, so the step up to them comes early.
  const std::size_t least = footprint_ < huge_page_size / 8 ? smallest_chunk : huge_page_size;
  const std::size_t usual = std::clamp(std::bit_floor(2 * footprint_), least, largest_chunk);
  const std::size_t size = address_sanitizer ? sizeof(Chunk) + bytes : std::max(usual, sizeof(Chunk) + bytes);
  chunks_ = new (allocate_pages(size)) Chunk{chunks_, size};
  footprint_ += size;
  next_ = chunks_->begin() + bytes;
  end_ = chunks_->end();
  return chunks_->begin();
}

void Arena::clear() noexcept {
  Chunk* kept = nullptr;
  while (Chunk* chunk = chunks_) {
    chunks_ = chunk->older;
    if (!address_sanitizer && kept == nullptr && chunk->bytes <= largest_kept_chunk) {
      kept = chunk;
      kept->older = nullptr;
    } else {
      free_pages(chunk, chunk->bytes);
    }
  }
  chunks_ = kept;
  next_ = kept != nullptr ? kept->begin() : nullptr;
  end_ = kept != nullptr ? kept->end() : nullptr;
  footprint_ = kept != nullptr ? kept->bytes : 0;
}

bool Arena::contains(const void* address) const {
  for (const Chunk* chunk = chunks_; chunk != nullptr; chunk = chunk->older) {
    if (reinterpret_cast<std::uintptr_t>(address) - reinterpret_cast<std::uintptr_t>(chunk) < chunk->bytes) return true;
  }
  return false;
}

}  // namespace jsonata::engine
