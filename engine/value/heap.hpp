// Memory for the values that one evaluation makes.
//
// Small blocks come from free lists, one for each size, and large ones from the system. A heap belongs to one
// thread, so nothing here is atomic, and it is current on that thread while its evaluation runs. When the evaluation
// ends the heap is reset whole, which also frees closures that refer to each other. For that to be enough, nothing
// that lives in a heap may own memory outside it. Under AddressSanitizer every block is an allocation of its own.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <unordered_map>
#include <utility>
#include <vector>

#include "engine/value/arena.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/optimisation.hpp"
#include "engine/value/sanitizer.hpp"
#include "engine/value/thread_state.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {

class SharedCopies;

/// Stands just before the bytes, items or fields of every counted value.
struct Block {
  std::uint32_t references;
  std::uint32_t generation;  ///< When it was made; see `Heap::begin_generation`.
  std::uint32_t used;        ///< The bytes of a string or items of an array that have been written.
  std::uint32_t units;       ///< The size of the allocation, this header included, in sixteens.

  static Block& of(const void* payload) {
    // NOLINTNEXTLINE(performance-no-int-to-ptr): by address, since a compiler cannot tell that a header is there.
    return *reinterpret_cast<Block*>(reinterpret_cast<std::uintptr_t>(payload) - sizeof(Block));
  }
  void* payload() { return this + 1; }
  std::size_t bytes() const { return std::size_t{units} * 16; }
  std::size_t capacity() const { return bytes() - sizeof(Block); }
};

class Heap {
 public:
  static constexpr std::size_t unlimited = std::numeric_limits<std::size_t>::max();

  /// Makes a heap the current one for its own lifetime, and resets it afterwards.
  class Use {
   public:
    explicit Use(Heap& heap) : outer_(std::exchange(thread_state.running.heap, &heap)) {
      heap.generation_ = 0;
      heap.marks_given = 0;
      heap.taken = {};
    }
    ~Use() {
      if (current().footprint_ != 0) current().reset();
      thread_state.running.heap = outer_;
    }
    Use(const Use&) = delete;
    Use& operator=(const Use&) = delete;

   private:
    Heap* outer_;
  };

  Heap() = default;
  Heap(const Heap&) = delete;
  Heap& operator=(const Heap&) = delete;
  ~Heap() { reset(); }

  static Heap& current() { return *thread_state.running.heap; }

  /// Aligned to 8 bytes. Throws X2003 past the memory limit.
  [[gnu::always_inline]] void* allocate(std::size_t bytes) {
    if (address_sanitizer || bytes > largest_small) return allocate_large(bytes);
    FreeBlock*& list = free_lists_[units(bytes)];
    if (FreeBlock* block = list) {
      list = block->next;
      return block;
    }
    charge(units(bytes) * 16);
    return small_.allocate(units(bytes) * 16);
  }

  void release(void* memory, std::size_t bytes) noexcept {
    if (address_sanitizer || bytes > largest_small) return release_large(memory);
    FreeBlock*& list = free_lists_[units(bytes)];
    list = new (memory) FreeBlock{list};
  }

  /// A block with one reference and room for at least `bytes` after its header.
  [[gnu::always_inline]] Block& allocate_block(std::size_t bytes) {
    const std::size_t size = units(bytes) + 1;
    return *new (allocate(size * 16)) Block{1, generation_, 0, static_cast<std::uint32_t>(size)};
  }
  /// Enlarges a block that has one owner; it may move.
  Block& grow_block(Block& block, std::size_t bytes);
  void release_block(Block& block) noexcept { release(&block, block.bytes()); }

  /// Throws X2003 unless this much more would be within the limit.
  void check_room(std::size_t bytes) const {
    if (checks_limits && bytes > max_memory - footprint_) fail_memory_limit();
  }
  /// Counts memory held elsewhere against the limit, and gives it back.
  void charge(std::size_t bytes) {
    check_room(bytes);
    footprint_ += bytes;
  }
  void refund(std::size_t bytes) noexcept { footprint_ -= bytes; }
  std::size_t footprint() const { return footprint_; }

  /// Throws D2015 if a sequence may not be this long.
  void check_sequence(std::size_t size) const {
    if (checks_limits && size > max_sequence) fail_sequence_limit();
  }

  /// Gives a number that every block made from now on has at least, and no earlier one has. That tells what a transform
  /// has copied, or what an expression has built. Throws X2003 once the numbers have run out.
  std::uint32_t begin_generation();
  /// Half of the numbers are kept for transforms, which cannot do without.
  bool has_spare_generations() const { return generation_ < threshold(std::size_t{1} << 31, 100); }

  std::size_t max_memory = unlimited;
  std::size_t max_sequence = unlimited;
  Optimisations allowed{~0U};
  Optimisations taken;  ///< Those that have saved work at run time, for the tests.

  // For `identity.hpp`.
  std::uint64_t marks_given = 0;
  SharedCopies* shared_copies = nullptr;

  /// Dead containers whose contents are still to be released, so that freeing never recurses.
  std::uintptr_t dying = 0;
  bool is_freeing = false;

 private:
  struct FreeBlock {
    FreeBlock* next;
  };
  struct LargeBlock;
  static constexpr std::size_t largest_small = 1024;
  static std::size_t units(std::size_t bytes) { return (bytes + 15) / 16; }

  void* allocate_large(std::size_t bytes);
  void release_large(void* memory) noexcept;
  void reset() noexcept;
  [[noreturn, gnu::cold]] void fail_memory_limit() const;
  [[noreturn, gnu::cold]] void fail_sequence_limit() const;

  std::array<FreeBlock*, largest_small / 16 + 1> free_lists_{};
  Arena small_;
  LargeBlock* large_ = nullptr;
  std::size_t footprint_ = 0;
  std::uint32_t generation_ = 0;
};

/// Lets a standard container draw on the current heap, so that it counts against the memory limit, and lets the time
/// limit interrupt it while it fills, grows or is destroyed. Like all in a heap, `T` must own no memory outside it.
template <typename T>
struct HeapAllocator {
  using value_type = T;

  HeapAllocator() = default;
  template <typename Other>
  HeapAllocator(const HeapAllocator<Other>&) {}

  T* allocate(std::size_t count) { return static_cast<T*>(Heap::current().allocate(size_of(count))); }
  void deallocate(T* memory, std::size_t count) noexcept { Heap::current().release(memory, size_of(count)); }

  template <typename Item, typename... Fields>
  void construct(Item* place, Fields&&... fields) {
    spend();
    new (place) Item(std::forward<Fields>(fields)...);
  }
  template <typename Item>
  void destroy(Item* item) noexcept {
    if (!std::is_trivially_destructible_v<Item> && spend_on_freeing()) item->~Item();
  }

  bool operator==(const HeapAllocator&) const = default;

 private:
  // NOLINTNEXTLINE(bugprone-sizeof-expression): T may well be a pointer.
  static std::size_t size_of(std::size_t count) { return count * sizeof(T); }
};

/// Working storage within an evaluation.
template <typename T>
using Scratch = std::vector<T, HeapAllocator<T>>;
template <typename Key, typename T, typename Hash = std::hash<Key>>
using ScratchMap = std::unordered_map<Key, T, Hash, std::equal_to<>, HeapAllocator<std::pair<const Key, T>>>;

}  // namespace jsonata::engine
