#include "engine/value/array.hpp"

#include <algorithm>

#include "engine/value/budget.hpp"
#include "engine/value/error.hpp"
#include "engine/value/identity.hpp"
#include "engine/value/number.hpp"

namespace jsonata::engine {

void ArrayBuilder::grow(std::size_t more) {
  Heap& heap = Heap::current();
  const std::size_t count = size();
  Block& block = begin_ == nullptr
                     ? heap.allocate_block(first_capacity(more) * sizeof(Value))
                     : heap.grow_block(Block::of(begin_), std::max(count + more, 2 * count + 1) * sizeof(Value));
  use(block, count);
}

void ArrayBuilder::push_all(Items items) {
  reserve(items.size());
  for_each_part(items, [&](Items part) { next_ = std::uninitialized_copy(part.begin(), part.end(), next_); });
}

Value make_range(double first, double step, double count) {
  if (count > longest_range) fail("D2014", "a range may have 10,000,000 items, but this has " + number_to_text(count));
  const auto size = static_cast<std::size_t>(count);
  Heap::current().check_sequence(size);
  ArrayBuilder numbers(size);
  for (std::size_t position = 0; position < size; ++position) {
    spend();
    numbers.push(Value::number(first + static_cast<double>(position) * step));
  }
  return numbers.finish();
}

Value append(Value left, const Value& right) {
  if (left.is_missing()) return right;
  if (right.is_missing()) return left;
  const Items added = right.as_items();
  const std::size_t size = left.as_items().size() + added.size();
  Heap& heap = Heap::current();
  heap.check_sequence(size);
  if (added.empty() && left.is_array()) {
    left.remove_flags(left.flags() & ~Value::counted);
    return as_new_container(std::move(left));
  }
  const bool extends = left.is_array() && left.has(Value::counted) && left.block().used == left.size() &&
                       heap.allowed.has(Optimisation::UpdatesInPlace);
  if (extends && size * sizeof(Value) <= left.block().capacity()) {
    heap.taken.add(Optimisation::UpdatesInPlace);
    Block& block = left.block();
    for_each_part(added, [&](Items part) {
      std::uninitialized_copy(part.begin(), part.end(), static_cast<Value*>(block.payload()) + block.used);
      block.used += static_cast<std::uint32_t>(part.size());
    });
    left.abandon();
    Value extended = Value::pointing_to(Kind::Array, block.payload(), size, Value::counted);
    mark_as_extended(extended);
    return extended;
  }
  ArrayBuilder joined(extends ? size + size / 2 : size);
  joined.push_all(left.as_items());
  joined.push_all(added);
  return joined.finish();
}

void collapse_short_sequence(Value& sequence) {
  if (sequence.has(Value::tuples)) return;
  if (sequence.size() == 0) {
    sequence = Value();
  } else if (!sequence.has(Value::keep_singleton)) {
    sequence = sequence.items()[0];
  }
}

}  // namespace jsonata::engine
