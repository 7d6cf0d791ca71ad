// The stacks of fibres.
#pragma once

#include <sys/mman.h>
#include <unistd.h>

#include <boost/context/stack_context.hpp>
#include <cstddef>
#include <new>
#include <vector>

namespace jsonata::node {

/// One thread's. A stack takes memory only as far as it is used, so a waiting evaluation costs a few pages.
class Stacks {
 public:
  /// Enough for the 10,000 nested calls that the library allows by default.
  static constexpr std::size_t size = std::size_t{16} << 20;

  /// What Boost.Context wants.
  struct Allocator {
    boost::context::stack_context allocate() const {
      boost::context::stack_context context;
      context.size = size;
      context.sp = stacks->take() + size;
      return context;
    }
    void deallocate(boost::context::stack_context& context) const noexcept {
      stacks->give_back(static_cast<char*>(context.sp) - size);
    }
    Stacks* stacks;
  };

  Stacks() { idle_.reserve(most_idle); }
  ~Stacks() {
    for (char* stack : idle_) munmap(stack, size);
  }
  Stacks(const Stacks&) = delete;
  Stacks& operator=(const Stacks&) = delete;

 private:
  static constexpr std::size_t most_idle = 16;
  /// A guard page splits a mapping, and Linux allows a process some 65,000. The library watches the stack itself, so
  /// the guard is only a second line of defence.
  static constexpr std::size_t most_guarded = 4096;

  char* take() {
    if (!idle_.empty()) {
      char* stack = idle_.back();
      idle_.pop_back();
      return stack;
    }
    void* stack = mmap(nullptr, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (stack == MAP_FAILED) throw std::bad_alloc();
#ifdef MADV_NOHUGEPAGE
    madvise(stack, size, MADV_NOHUGEPAGE);
#endif
    if (++mapped_ <= most_guarded) mprotect(stack, static_cast<std::size_t>(sysconf(_SC_PAGESIZE)), PROT_NONE);
    return static_cast<char*>(stack);
  }

  void give_back(char* stack) noexcept {
    if (idle_.size() < most_idle) return idle_.push_back(stack);
    munmap(stack, size);
    --mapped_;
  }

  std::vector<char*> idle_;
  std::size_t mapped_ = 0;
};

}  // namespace jsonata::node
