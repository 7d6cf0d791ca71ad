#include "api/workspace.hpp"

#include <algorithm>

#include "engine/value/error.hpp"

namespace jsonata {

void OutputBuffer::grow(std::size_t bytes) {
  // A writer may ask for a little more than it uses.
  constexpr std::size_t slack = 64;
  const std::size_t needed = size() + bytes;
  check(needed - std::min(needed, slack));
  grow_within(bytes, limit_ + slack);
}

void OutputBuffer::check(std::size_t size) const {
  if (size > limit_) engine::fail("X2003", "the result's text is longer than the memory limit, or than 2 GB");
}

}  // namespace jsonata
