#include <dlfcn.h>
#include <pthread.h>
#include <sys/auxv.h>
#include <sys/mman.h>
#include <sys/random.h>
#include <sys/resource.h>
#include <unistd.h>

#include <algorithm>

#include "engine/platform/system.hpp"

namespace jsonata::engine::platform {
namespace {

/// `pthread_getattr_np` reads /proc for the main thread, which would be a tenth of the command's start-up. The
/// program's name lies in the last page of that thread's stack, and the resource limit gives its size.
AddressRange main_thread_stack() {
  rlimit limit{};
  getrlimit(RLIMIT_STACK, &limit);
  const std::uintptr_t size = std::min<std::uintptr_t>(limit.rlim_cur, std::uintptr_t{512} << 20);
  const std::uintptr_t high = getauxval(AT_EXECFN) + 8192;
  return {high - size, high};
}

}  // namespace

AddressRange thread_stack() {
  if (getpid() == gettid()) {
    // After a fork, the process's first thread may be on the stack of any thread of its parent.
    const AddressRange stack = main_thread_stack();
    if (stack.contains(reinterpret_cast<std::uintptr_t>(__builtin_frame_address(0)))) return stack;
  }
  pthread_attr_t attributes;
  if (pthread_getattr_np(pthread_self(), &attributes) != 0) return {};
  void* low = nullptr;
  std::size_t size = 0;
  pthread_attr_getstack(&attributes, &low, &size);
  pthread_attr_destroy(&attributes);
  return {reinterpret_cast<std::uintptr_t>(low), reinterpret_cast<std::uintptr_t>(low) + size};
}

std::optional<std::uint64_t> random_bits() {
  std::uint64_t bits = 0;
  if (getrandom(&bits, sizeof bits, 0) != sizeof bits) return {};
  return bits;
}

void* map_pages(std::size_t bytes) {
  void* memory = mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED) return nullptr;
  madvise(memory, bytes, MADV_HUGEPAGE);
  return memory;
}

void* remap_pages(void* memory, std::size_t old_bytes, std::size_t new_bytes) {
  void* moved = mremap(memory, old_bytes, new_bytes, MREMAP_MAYMOVE);
  return moved != MAP_FAILED ? moved : nullptr;
}

void unmap_pages(void* memory, std::size_t bytes) { munmap(memory, bytes); }

std::optional<int> own_symbols_first() {
#ifdef RTLD_DEEPBIND
  // A sanitizer's runtime ends the process when it sees this flag.
  if (dlsym(RTLD_DEFAULT, "__sanitizer_get_allocated_size") == nullptr) return RTLD_DEEPBIND;
#endif
  return {};
}

}  // namespace jsonata::engine::platform
