#include "api/workspace.hpp"

#include <algorithm>

#include "engine/value/error.hpp"
#include "engine/value/pages.hpp"

namespace jsonata {

OutputBuffer::~OutputBuffer() { engine::free_pages(memory_, capacity_); }

void OutputBuffer::clear() noexcept {
  truncate(0);
  if (capacity_ <= 2 * engine::huge_page_size) return;
  engine::free_pages(std::exchange(memory_, nullptr), std::exchange(capacity_, 0));
  moved_to(nullptr, 0);
}

void OutputBuffer::grow(std::size_t bytes) {
  // A writer may ask for a little more than it uses.
  constexpr std::size_t slack = 64;
  const std::size_t needed = size() + bytes;
  check(needed - std::min(needed, slack));
  const std::size_t usual = needed < engine::huge_page_size / 8 ? 1024 : engine::huge_page_size;
  const std::size_t capacity = std::max({needed, usual, std::min(2 * capacity_, limit_ + slack)});
  memory_ = engine::resize_pages(memory_, capacity_, capacity);
  capacity_ = capacity;
  moved_to(memory_, capacity_);
}

void OutputBuffer::check(std::size_t size) const {
  if (size > limit_) engine::fail("X2003", "the result's text is longer than the memory limit, or than 2 GB");
}

constinit thread_local Workspace* WorkspaceLease::idle_ = nullptr;
constinit thread_local bool WorkspaceLease::is_open_ = true;

Workspace* WorkspaceLease::create() {
  struct AtThreadExit {
    ~AtThreadExit() {
      delete std::exchange(idle_, nullptr);
      is_open_ = false;
    }
  };
  thread_local const AtThreadExit at_thread_exit;
  return new Workspace;
}

}  // namespace jsonata
