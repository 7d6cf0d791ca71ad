// A fibre for tests: a function on a stack of its own, between two pages that may not be touched.
#pragma once

#include <doctest/doctest.h>
#include <sys/mman.h>
#include <ucontext.h>

#include <cstddef>
#include <functional>
#include <span>
#include <utility>

#include "engine/value/sanitizer.hpp"

// Declared here because only a build with AddressSanitizer is sure to have their header.
// NOLINTBEGIN(clang-diagnostic-reserved-identifier)
extern "C" void __sanitizer_start_switch_fiber(void** saved, const void* bottom, std::size_t size);
extern "C" void __sanitizer_finish_switch_fiber(void* saved, const void** old_bottom, std::size_t* old_size);
// NOLINTEND(clang-diagnostic-reserved-identifier)

namespace jsonata::checks {

class GuardedStack {
 public:
  explicit GuardedStack(std::size_t bytes)
      : bytes_(bytes), all_(mmap(nullptr, bytes + 2 * guard, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) {
    REQUIRE(mprotect(memory().data(), bytes, PROT_READ | PROT_WRITE) == 0);
  }
  ~GuardedStack() { munmap(all_, bytes_ + 2 * guard); }
  GuardedStack(const GuardedStack&) = delete;
  GuardedStack& operator=(const GuardedStack&) = delete;

  std::span<char> memory() const { return {static_cast<char*>(all_) + guard, bytes_}; }

 private:
  static constexpr std::size_t guard = 65536;
  std::size_t bytes_;
  void* all_;
};

class Fibre {
 public:
  Fibre(std::span<char> stack, std::function<void(Fibre&)> body) : stack_(stack), body_(std::move(body)) {
    getcontext(&own_);
    own_.uc_stack.ss_sp = stack.data();
    own_.uc_stack.ss_size = stack.size();
    makecontext(&own_, run, 0);
  }
  Fibre(const Fibre&) = delete;
  Fibre& operator=(const Fibre&) = delete;

  /// Runs it until it yields or ends, and gives whether there is more to run.
  bool resume() {
    if (is_done_) return false;
    starting_ = this;
    void* saved = nullptr;
    leave(&saved, stack_.data(), stack_.size());
    jump(caller_, own_);
    arrive(saved, nullptr, nullptr);
    return !is_done_;
  }

  void yield() {
    void* saved = nullptr;
    leave(is_done_ ? nullptr : &saved, caller_bottom_, caller_size_);
    jump(own_, caller_);
    arrive(saved, &caller_bottom_, &caller_size_);
  }

 private:
  static void run() {
    Fibre& fibre = *starting_;
    arrive(nullptr, &fibre.caller_bottom_, &fibre.caller_size_);
    fibre.body_(fibre);
    fibre.is_done_ = true;
    fibre.yield();
  }

  /// Not `swapcontext`, for which AddressSanitizer has a replacement that only warns of its own mistakes.
  static void jump(ucontext_t& from, const ucontext_t& to) {
    volatile bool is_back = false;
    getcontext(&from);
    if (is_back) return;
    is_back = true;
    setcontext(&to);
  }

  static void leave(void** saved, const void* bottom, std::size_t size) {
    if constexpr (engine::address_sanitizer) __sanitizer_start_switch_fiber(saved, bottom, size);
  }
  static void arrive(void* saved, const void** bottom, std::size_t* size) {
    if constexpr (engine::address_sanitizer) __sanitizer_finish_switch_fiber(saved, bottom, size);
  }

  static inline Fibre* starting_ = nullptr;

  std::span<char> stack_;
  std::function<void(Fibre&)> body_;
  ucontext_t own_{};
  ucontext_t caller_{};
  const void* caller_bottom_ = nullptr;
  std::size_t caller_size_ = 0;
  bool is_done_ = false;
};

}  // namespace jsonata::checks
