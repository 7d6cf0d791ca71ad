// Memory from the system, for the engine's own allocators.
//
// Touching a fresh page costs more than filling it, so large requests are mapped and backed by huge pages.
#pragma once

#include <cstddef>

namespace jsonata::engine {

inline constexpr std::size_t huge_page_size = std::size_t{2} << 20;

/// Aligned to 16 bytes. These throw X2003, and then change nothing.
void* allocate_pages(std::size_t bytes);
void* resize_pages(void* memory, std::size_t old_bytes, std::size_t new_bytes);
void free_pages(void* memory, std::size_t bytes) noexcept;

[[noreturn, gnu::cold]] void fail_out_of_memory();

}  // namespace jsonata::engine
