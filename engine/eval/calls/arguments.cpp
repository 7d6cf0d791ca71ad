#include "engine/eval/calls/arguments.hpp"

#include <cstring>

namespace jsonata::engine {

void Arguments::reserve(std::size_t capacity) {
  void* storage = Heap::current().allocate(capacity * sizeof(Value));
  std::memcpy(storage, static_cast<void*>(values_), size_ * sizeof(Value));
  if (values_ != local_) release_storage();
  values_ = static_cast<Value*>(storage);
  capacity_ = capacity;
}

void Arguments::release_storage() { Heap::current().release(values_, capacity_ * sizeof(Value)); }

}  // namespace jsonata::engine
