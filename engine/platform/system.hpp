// What the engine needs from the operating system that C++ and POSIX do not give everywhere.
//
// `linux.cpp` implements it with Linux's own calls. `portable.cpp` is built on any other system, and on Linux with
// Meson's `-Dportable=true`, which is how it is tested.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

namespace jsonata::engine::platform {

struct AddressRange {
  std::uintptr_t low = 0;
  std::uintptr_t high = 0;

  bool contains(std::uintptr_t address) const { return address >= low && address < high; }
};

/// The stack that the system gave the calling thread, or an empty range if that cannot be found out.
AddressRange thread_stack();

/// Nothing if the system refuses, as a sandbox may.
std::optional<std::uint64_t> random_bits();

/// Fresh memory, in huge pages where the system has them. These give null if it refuses, and then change nothing.
void* map_pages(std::size_t bytes);
void* remap_pages(void* memory, std::size_t old_bytes, std::size_t new_bytes);
void unmap_pages(void* memory, std::size_t bytes);

/// The flag for `dlopen` that makes a library call its own functions, even where the program has others of the same
/// names. Nothing if there is no way to have that.
std::optional<int> own_symbols_first();

}  // namespace jsonata::engine::platform
