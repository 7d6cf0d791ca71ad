#include "engine/value/pages.hpp"

#include <algorithm>
#include <cstdlib>
#include <cstring>

#include "engine/platform/system.hpp"
#include "engine/value/error.hpp"
#include "engine/value/sanitizer.hpp"

namespace jsonata::engine {
namespace {

bool is_mapped(std::size_t bytes) { return !address_sanitizer && bytes >= huge_page_size / 2; }
std::size_t mapped_size(std::size_t bytes) { return (bytes + huge_page_size - 1) & ~(huge_page_size - 1); }

}  // namespace

void* allocate_pages(std::size_t bytes) {
  void* memory = is_mapped(bytes) ? platform::map_pages(mapped_size(bytes)) : std::malloc(bytes);
  if (memory == nullptr) fail_out_of_memory();
  return memory;
}

void* resize_pages(void* memory, std::size_t old_bytes, std::size_t new_bytes) {
  if (is_mapped(old_bytes) && is_mapped(new_bytes)) {
    void* moved = platform::remap_pages(memory, mapped_size(old_bytes), mapped_size(new_bytes));
    if (moved == nullptr) fail_out_of_memory();
    return moved;
  }
  void* moved = allocate_pages(new_bytes);
  if (memory != nullptr) std::memcpy(moved, memory, std::min(old_bytes, new_bytes));
  free_pages(memory, old_bytes);
  return moved;
}

void free_pages(void* memory, std::size_t bytes) noexcept {
  if (is_mapped(bytes)) {
    platform::unmap_pages(memory, mapped_size(bytes));
  } else {
    std::free(memory);
  }
}

void fail_out_of_memory() { fail("X2003", "out of memory"); }

}  // namespace jsonata::engine
