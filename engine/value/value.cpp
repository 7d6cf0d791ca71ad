#include "engine/value/value.hpp"

#include <cstring>

#include "engine/value/function.hpp"
#include "engine/value/number.hpp"
#include "engine/value/object.hpp"

namespace jsonata::engine {
namespace {

void release_contents(Block& block, Kind kind) {
  if (kind == Kind::Array) {
    release_values({static_cast<const Value*>(block.payload()), block.used});
  } else if (kind == Kind::Object) {
    static_cast<Object*>(block.payload())->release_contents();
  } else {
    static_cast<Function*>(block.payload())->~Function();
  }
}

// A dead block no longer needs its first eight bytes, so they link it into `Heap::dying`. The low bits of a link say
// what kind of block it points to.
constexpr std::uintptr_t kind_bits = 3;
constexpr auto first_container = static_cast<std::uintptr_t>(Kind::Array);

}  // namespace

double Value::nearest_double() const {
  // With this many digits it is infinite already, so the others need not be read.
  return parse_double(text().substr(0, 320));
}

void Value::destroy(Block& block, Kind kind) noexcept {
  Heap& heap = Heap::current();
  if (kind < Kind::Array) return heap.release_block(block);
  if (heap.is_freeing) {
    std::memcpy(&block, &heap.dying, sizeof heap.dying);
    heap.dying = reinterpret_cast<std::uintptr_t>(&block) | (static_cast<std::uintptr_t>(kind) - first_container);
    return;
  }
  heap.is_freeing = true;
  release_contents(block, kind);
  heap.release_block(block);
  while (const std::uintptr_t link = std::exchange(heap.dying, 0)) {
    if (!spend_on_freeing()) break;
    Block& dead = *reinterpret_cast<Block*>(link & ~kind_bits);  // NOLINT(performance-no-int-to-ptr)
    std::memcpy(&heap.dying, &dead, sizeof heap.dying);
    release_contents(dead, static_cast<Kind>((link & kind_bits) + first_container));
    heap.release_block(dead);
  }
  heap.is_freeing = false;
}

}  // namespace jsonata::engine
