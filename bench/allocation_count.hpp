// Counts a program's allocations by standing in front of glibc's allocator, so `new` and plain `malloc` both show.
#pragma once

#include <cstddef>

/// How many times this thread has asked for memory.
std::size_t allocation_count() noexcept;
