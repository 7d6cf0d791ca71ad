#include "engine/value/identity.hpp"

#include <array>

#include "engine/value/array.hpp"
#include "engine/value/error.hpp"
#include "engine/value/object.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

/// Anything smaller is simply copied.
constexpr std::size_t fewest_shared = threshold(32, 2);
constexpr std::size_t most_copies = threshold(16, 2);
constexpr std::uint64_t last_mark = threshold(Value::last_container_mark, 4);

Value shallow_copy(const Value& container, std::size_t spare_items) {
  if (container.is_object()) return Object::copy_counted(container.object(), 0);
  ArrayBuilder items(container.size() + spare_items);
  items.push_all(container.items());
  return items.finish(container.flags());
}

}  // namespace

/// The copies that marks are being given on. It lives in the heap, and ends with it.
class SharedCopies {
 public:
  Value marked(const Value& container) {
    Entry* entry = find(container);
    if (entry == nullptr || entry->mark == last_mark) {
      if (entry == nullptr) entry = &make_room();
      // An accumulator that was given nothing this time can still be extended the next.
      *entry = {container, shallow_copy(container, container.size() / 2), extended_mark};
    }
    const Value& copy = entry->copy;
    ++copy.block().references;
    Value result =
        Value::pointing_to(copy.kind(), copy.storage(), container.size(), container.flags() | Value::counted);
    ++Heap::current().marks_given;
    result.set_mark(++entry->mark);
    return result;
  }

 private:
  struct Entry {
    Value original;  ///< Held, so that no other container can come to have its address.
    Value copy;
    std::uint64_t mark = 0;  ///< The latest that was given.
  };

  Entry* find(const Value& container) {
    for (Entry& entry : entries_) {
      const bool is_original =
          entry.original.storage() == container.storage() && entry.original.size() == container.size();
      if (entry.copy.is_container() && (is_original || entry.copy.storage() == container.storage())) return &entry;
    }
    return nullptr;
  }

  /// Also lets go of whatever nothing else holds.
  Entry& make_room() {
    Entry* empty = nullptr;
    for (Entry& entry : entries_) {
      if (entry.original.is_unique() && entry.copy.is_unique()) entry = {};
      if (entry.copy.is_missing()) empty = &entry;
    }
    return empty != nullptr ? *empty : entries_[replaced_++ % entries_.size()];
  }

  std::array<Entry, most_copies> entries_;
  std::size_t replaced_ = 0;
};

Value as_new_container(Value container) {
  assert(container.is_container());
  if (container.is_unique()) return container;  // There is nothing to compare it with.
  Heap& heap = Heap::current();
  const std::size_t size = container.is_array() ? container.size() : container.object().size();
  if (size < fewest_shared || !heap.allowed.has(Optimisation::UpdatesInPlace)) return shallow_copy(container, 0);
  if (heap.shared_copies == nullptr) heap.shared_copies = new (heap.allocate(sizeof(SharedCopies))) SharedCopies;
  return heap.shared_copies->marked(container);
}

void make_function_new(Value& function) {
  const std::uint64_t mark = ++Heap::current().marks_given;
  if (mark > Value::last_function_mark) fail("X2003", "the evaluation has made more than 17 trillion values");
  function.set_mark(mark);
}

}  // namespace jsonata::engine
