#include "engine/value/heap.hpp"

#include <cstring>
#include <string>

#include "engine/value/budget.hpp"
#include "engine/value/error.hpp"
#include "engine/value/pages.hpp"

namespace jsonata::engine {

/// Large blocks are on a list, so that `reset` finds those that a cycle kept alive.
struct Heap::LargeBlock {
  LargeBlock* next;
  LargeBlock** link;  ///< What points to this one.
  std::size_t bytes;

  void relink() {
    *link = this;
    if (next != nullptr) next->link = &next;
  }
};

namespace {
/// Keeps sizes within the 32 bits that values and blocks have for them.
constexpr std::size_t largest_block = std::size_t{1} << 34;
}  // namespace

void* Heap::allocate_large(std::size_t bytes) {
  if (bytes > largest_block) fail_out_of_memory();
  spend_bytes(bytes);
  bytes += sizeof(LargeBlock);
  check_room(bytes);
  auto* block = new (allocate_pages(bytes)) LargeBlock{large_, &large_, bytes};
  footprint_ += bytes;
  block->relink();
  return block + 1;
}

void Heap::release_large(void* memory) noexcept {
  LargeBlock* block = static_cast<LargeBlock*>(memory) - 1;
  *block->link = block->next;
  if (block->next != nullptr) block->next->link = block->link;
  footprint_ -= block->bytes;
  free_pages(block, block->bytes);
}

Block& Heap::grow_block(Block& block, std::size_t bytes) {
  if (address_sanitizer || block.bytes() <= largest_small) {
    Block& grown = allocate_block(bytes);
    std::memcpy(grown.payload(), block.payload(), block.capacity());
    grown.used = block.used;
    release_block(block);
    return grown;
  }
  if (bytes > largest_block) fail_out_of_memory();
  LargeBlock* large = reinterpret_cast<LargeBlock*>(&block) - 1;
  const std::size_t size = units(bytes) + 1;
  const std::size_t added = sizeof(LargeBlock) + size * 16 - large->bytes;
  spend_bytes(added);
  check_room(added);
  large = static_cast<LargeBlock*>(resize_pages(large, large->bytes, large->bytes + added));
  large->bytes += added;
  footprint_ += added;
  large->relink();
  Block& grown = *reinterpret_cast<Block*>(large + 1);
  grown.units = static_cast<std::uint32_t>(size);
  return grown;
}

std::uint32_t Heap::begin_generation() {
  if (generation_ == std::numeric_limits<std::uint32_t>::max()) {
    fail("X2003", "the evaluation has run more than a billion transforms");
  }
  return ++generation_;
}

void Heap::reset() noexcept {
  while (large_ != nullptr) release_large(large_ + 1);
  small_.clear();
  free_lists_.fill(nullptr);
  shared_copies = nullptr;
  footprint_ = 0;
}

void Heap::fail_memory_limit() const {
  if (max_memory == unlimited) fail_out_of_memory();
  fail("X2003", "the evaluation needs more than its memory limit of " + std::to_string(max_memory) + " bytes");
}

void Heap::fail_sequence_limit() const {
  fail("D2015", "a sequence has more than the limit of " + std::to_string(max_sequence) + " items");
}

}  // namespace jsonata::engine
