#include "cli/platform.hpp"

#include <fcntl.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstdlib>
#include <cstring>
#include <optional>
#include <thread>

#if defined(__linux__) && !defined(JSONATA_PORTABLE)
#define JSONATA_USES_LINUX
#include <linux/limits.h>
#include <malloc.h>
#include <sched.h>
#include <sys/sysinfo.h>
#include <sys/xattr.h>
#endif

namespace jsonata::cli::platform {
namespace {

void* map_pages(std::size_t size) {
  void* pages = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  return pages == MAP_FAILED ? nullptr : pages;
}

std::uint64_t peak_memory() {
#ifdef __APPLE__
  constexpr std::uint64_t unit = 1;
#else
  constexpr std::uint64_t unit = 1024;
#endif
  rusage usage{};
  return getrusage(RUSAGE_SELF, &usage) == 0 ? static_cast<std::uint64_t>(usage.ru_maxrss) * unit : 0;
}

std::size_t all_cores() { return std::max(1U, std::thread::hardware_concurrency()); }

}  // namespace

#ifdef JSONATA_USES_LINUX

namespace {

constexpr const char* access_list = "system.posix_acl_access";

std::string path_of(int descriptor) { return "/proc/self/fd/" + std::to_string(descriptor); }

/// What `get(buffer, size)`, a call that reads an attribute or the list of them, gives.
template <typename Get>
std::optional<std::string> attribute_bytes(Get get) {
  std::string bytes(XATTR_SIZE_MAX, '\0');
  const ssize_t size = get(bytes.data(), bytes.size());
  return size < 0 ? std::nullopt : std::optional(bytes.substr(0, static_cast<std::size_t>(size)));
}

bool copy_attribute(const std::string& from, int descriptor, const char* name) {
  const auto old = attribute_bytes([&](char* to, std::size_t size) { return getxattr(from.c_str(), name, to, size); });
  if (!old) return errno == ENODATA;
  // A security label is usually right already, and setting even the same one may be forbidden.
  const auto now = attribute_bytes([&](char* to, std::size_t size) { return fgetxattr(descriptor, name, to, size); });
  return now == old || fsetxattr(descriptor, name, old->data(), old->size(), 0) == 0;
}

/// The number at that position, from 0, in a short file of the kernel.
std::optional<std::uint64_t> number_in(const char* path, int position) {
  std::array<char, 128> text{};
  const int descriptor = open(path, O_RDONLY | O_CLOEXEC);
  if (descriptor < 0) return std::nullopt;
  const ssize_t size = read(descriptor, text.data(), text.size() - 1);
  close(descriptor);
  if (size <= 0 || text[0] < '0' || text[0] > '9') return std::nullopt;
  char* next = text.data();
  for (; position > 0; --position) std::strtoull(next, &next, 10);
  return std::strtoull(next, nullptr, 10);
}

/// The system drops or recomputes these whenever a file is written.
bool vouches_for_contents(std::string_view name) {
  return name == "security.capability" || name == "security.ima" || name == "security.evm";
}

}  // namespace

void* grow_pages(void* pages, std::size_t old_size, std::size_t new_size) {
  if (pages == nullptr) return map_pages(new_size);
  void* moved = mremap(pages, old_size, new_size, MREMAP_MAYMOVE);
  return moved == MAP_FAILED ? nullptr : moved;
}

void prefer_huge_pages(void* pages, std::size_t size) { madvise(pages, size, MADV_HUGEPAGE); }

void share_one_malloc_arena() {
#ifdef M_ARENA_MAX
  mallopt(M_ARENA_MAX, 1);  // Each further arena would reserve 64 MB.
#endif
}

bool grow_main_stack(std::size_t size) {
  // Linux leaves 128 MB free below the main thread's stack, whatever its limit was at the start.
  constexpr std::size_t largest = std::size_t{120} << 20;
  rlimit limit{};
  if (size > largest || getrlimit(RLIMIT_STACK, &limit) != 0) return false;
  limit.rlim_cur = size;
  return setrlimit(RLIMIT_STACK, &limit) == 0;
}

std::size_t usable_cores() {
  cpu_set_t cores;
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? static_cast<std::size_t>(CPU_COUNT(&cores)) : all_cores();
}

std::optional<std::uint64_t> container_memory() {
  const auto limit = number_in("/sys/fs/cgroup/memory.max", 0);
  const auto bytes = limit ? limit : number_in("/sys/fs/cgroup/memory/memory.limit_in_bytes", 0);
  return bytes ? std::optional(*bytes + swap_space()) : std::nullopt;
}

std::uint64_t swap_space() {
  struct sysinfo system {};
  return sysinfo(&system) == 0 ? std::uint64_t{system.totalswap} * system.mem_unit : 0;
}

std::uint64_t resident_memory() {
  // The peak is quicker to learn, but counts that of the process that started this one.
  constexpr std::uint64_t little = std::uint64_t{32} << 20;
  if (const std::uint64_t peak = peak_memory(); peak < little) return peak;
  return number_in("/proc/self/statm", 1).value_or(0) * static_cast<std::uint64_t>(sysconf(_SC_PAGESIZE));
}

void widen_pipe(int descriptor) { fcntl(descriptor, F_SETPIPE_SZ, 1 << 20); }

std::size_t find_last(std::string_view text, char byte) {
  const auto* last = text.empty() ? nullptr : static_cast<const char*>(memrchr(text.data(), byte, text.size()));
  return last == nullptr ? std::string_view::npos : static_cast<std::size_t>(last - text.data());
}

int open_unnamed(const std::string& folder, mode_t mode) {
  const int descriptor = open(folder.c_str(), O_TMPFILE | O_WRONLY | O_CLOEXEC, mode);
  // Naming it later takes /proc.
  if (descriptor < 0 || access(path_of(descriptor).c_str(), F_OK) == 0) return descriptor;
  close(descriptor);
  return -1;
}

bool give_name(int descriptor, const char* name) {
  return linkat(AT_FDCWD, path_of(descriptor).c_str(), AT_FDCWD, name, AT_SYMLINK_FOLLOW) == 0;
}

bool has_access_list(const std::string& path) { return getxattr(path.c_str(), access_list, nullptr, 0) >= 0; }

bool copy_attributes(const std::string& from, int descriptor) {
  const auto names = attribute_bytes([&](char* to, std::size_t size) { return listxattr(from.c_str(), to, size); });
  if (!names) return errno == ENOTSUP;
  if (fgetxattr(descriptor, access_list, nullptr, 0) >= 0 && fremovexattr(descriptor, access_list) != 0) return false;
  for (const char* name = names->c_str(); *name != '\0'; name += std::strlen(name) + 1) {
    if (std::strcmp(name, access_list) == 0 || vouches_for_contents(name)) continue;
    if (!copy_attribute(from, descriptor, name)) return false;
  }
  // The list comes last, since it may take away our own right to set the others.
  return !has_access_list(from) || copy_attribute(from, descriptor, access_list);
}

#else

void* grow_pages(void* pages, std::size_t old_size, std::size_t new_size) {
  void* larger = map_pages(new_size);
  if (larger == nullptr || pages == nullptr) return larger;
  std::memcpy(larger, pages, old_size);
  munmap(pages, old_size);
  return larger;
}

void prefer_huge_pages(void* /*pages*/, std::size_t /*size*/) {}
void share_one_malloc_arena() {}
bool grow_main_stack(std::size_t /*size*/) { return false; }
std::size_t usable_cores() { return all_cores(); }
std::optional<std::uint64_t> container_memory() { return std::nullopt; }
std::uint64_t swap_space() { return 0; }
std::uint64_t resident_memory() { return peak_memory(); }

void widen_pipe(int /*descriptor*/) {}
std::size_t find_last(std::string_view text, char byte) {
  return text.find(byte) == std::string_view::npos ? std::string_view::npos : text.rfind(byte);
}

int open_unnamed(const std::string& /*folder*/, mode_t /*mode*/) { return -1; }
bool give_name(int /*descriptor*/, const char* /*name*/) {
  errno = ENOTSUP;
  return false;
}

bool has_access_list(const std::string& /*path*/) { return false; }
bool copy_attributes(const std::string& /*from*/, int /*descriptor*/) { return true; }

#endif

}  // namespace jsonata::cli::platform
