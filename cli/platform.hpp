// All that the command asks of Linux beyond POSIX. Each function has a fallback, which other systems get, and Linux
// too if JSONATA_PORTABLE is defined.
#pragma once

#include <sys/types.h>

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

namespace jsonata::cli::platform {

// Memory and threads.

/// Makes an anonymous mapping larger, or makes one if `pages` is null. Keeps the contents. Gives null if it cannot.
void* grow_pages(void* pages, std::size_t old_size, std::size_t new_size);
void prefer_huge_pages(void* pages, std::size_t size);
/// Stops `malloc` from reserving address space for each thread.
void share_one_malloc_arena();
/// Lets the main thread's stack grow to `size`, if that can be done after the start.
bool grow_main_stack(std::size_t size);
std::size_t usable_cores();
/// These are in bytes. The fallbacks know of no container and no swap space, and give the peak for what is resident.
std::optional<std::uint64_t> container_memory();
std::uint64_t swap_space();
std::uint64_t resident_memory();

// Reading.

/// Lets a fast writer run ahead of us, instead of waking for each read.
void widen_pipe(int descriptor);
/// As `text.rfind(byte)`, but quick on long text.
std::size_t find_last(std::string_view text, char byte);

// Replacing files.

/// Opens a new file in `folder` that has no name, and so vanishes with the process. Gives -1 if it cannot.
int open_unnamed(const std::string& folder, mode_t mode);
/// Names such a file. Gives false, with `errno` set, if it cannot.
bool give_name(int descriptor, const char* name);

bool has_access_list(const std::string& path);
/// Gives the open file the extended attributes and the access control list of the file at `from`, and takes away a
/// list that it inherited from its folder. Gives false, with `errno` set, if it cannot. The fallback copies nothing.
bool copy_attributes(const std::string& from, int descriptor);

}  // namespace jsonata::cli::platform
