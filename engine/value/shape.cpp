#include "engine/value/shape.hpp"

#include <algorithm>
#include <bit>
#include <charconv>
#include <functional>
#include <mutex>
#include <numeric>

#include "engine/value/budget.hpp"
#include "engine/value/string.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

/// Up to here, searching in order beats hashing.
constexpr std::size_t most_unindexed_keys = threshold(12, 2);

std::size_t index_size(std::size_t capacity) {
  return capacity > most_unindexed_keys ? std::bit_ceil(capacity + capacity / 2) : 0;
}

}  // namespace

static_assert(sizeof(Shape) % alignof(Value) == 0);

std::optional<std::uint32_t> integer_key(std::string_view key) {
  if (key.empty() || key[0] < '0' || key[0] > '9' || key.size() > 10 || (key[0] == '0' && key.size() > 1)) return {};
  std::uint32_t number = 0;
  const auto [end, error] = std::from_chars(key.data(), key.data() + key.size(), number);
  if (error != std::errc{} || end != key.data() + key.size() || number == ~std::uint32_t{0}) return {};
  return number;
}

const Shape& Shape::empty() {
  alignas(Value) static constexpr Shape shape;
  return shape;
}

std::size_t Shape::bytes_for(std::size_t capacity) {
  return sizeof(Shape) + capacity * sizeof(Value) + index_size(capacity) * sizeof(std::uint32_t);
}

Shape::Shape(std::size_t capacity, bool counted)
    : capacity_(static_cast<std::uint32_t>(capacity)), is_counted_(counted) {
  if (const std::size_t slots = index_size(capacity); slots != 0) {
    index_mask_ = static_cast<std::uint32_t>(slots - 1);
    std::fill_n(index(), slots, 0);
  }
}

Shape& Shape::create(Arena& arena, std::size_t capacity) {
  return *new (arena.allocate(bytes_for(capacity))) Shape(capacity, false);
}

Shape& Shape::create_counted(std::size_t capacity) {
  return *new (Heap::current().allocate_block(bytes_for(capacity)).payload()) Shape(capacity, true);
}

/// Open addressing. A slot holds a key's position plus one, or zero.
std::uint32_t* Shape::index() const {
  return reinterpret_cast<std::uint32_t*>(const_cast<Value*>(keys().data() + capacity_));
}

std::size_t Shape::find_in_index(std::string_view key) const {
  const std::uint32_t* slots = index();
  for (std::size_t slot = hash_text(key) & index_mask_; slots[slot] != 0; slot = (slot + 1) & index_mask_) {
    if (same_text(keys()[slots[slot] - 1].text(), key)) return slots[slot] - 1;
  }
  return not_found;
}

void Shape::add(Value key) {
  assert(!is_full() && key.is_string() && (is_counted_ || !key.has(Value::counted)));
  assert(find(key.text()) == not_found);
  spend();
  if (const auto number = integer_key(key.text())) {
    if (has_name_ || (size_ > 0 && integer_key(keys().back().text()) > number)) is_ordered_ = false;
  } else {
    has_name_ = true;
  }
  if (index_mask_ != 0) {
    std::uint32_t* slots = index();
    std::size_t slot = hash_text(key.text()) & index_mask_;
    while (slots[slot] != 0) slot = (slot + 1) & index_mask_;
    slots[slot] = size_ + 1;
  }
  new (const_cast<Value*>(keys().data() + size_)) Value(std::move(key));
  ++size_;
}

void Shape::sort_positions(std::span<std::uint32_t> positions) const {
  std::vector<std::uint64_t> integers;
  integers.reserve(size_);
  std::size_t names_from = positions.size();
  for (std::uint32_t position = size_; position-- > 0;) {
    spend();
    if (const auto number = integer_key(keys()[position].text())) {
      integers.push_back(std::uint64_t{*number} << 32 | position);
    } else {
      positions[--names_from] = position;
    }
  }
  std::sort(integers.begin(), integers.end(), spending(std::less()));
  std::transform(integers.begin(), integers.end(), positions.begin(),
                 [](std::uint64_t entry) { return static_cast<std::uint32_t>(entry); });
}

std::vector<std::uint32_t> Shape::positions_by_code_point() const {
  std::vector<std::uint32_t> positions(size_);
  std::iota(positions.begin(), positions.end(), 0);
  std::sort(positions.begin(), positions.end(), spending([&](std::uint32_t left, std::uint32_t right) {
              return compare_bytes(keys()[left].text(), keys()[right].text()) < 0;
            }));
  return positions;
}

const Shape& fixed_shape(std::initializer_list<std::string_view> keys) {
  // Never freed: another thread may outlast this one's static objects.
  static auto& mutex = *new std::mutex;
  static auto* const arena = new Arena;
  const std::lock_guard lock(mutex);
  Shape& shape = Shape::create(*arena, keys.size());
  for (const std::string_view key : keys) shape.add(borrow_string(key));
  return shape;
}

void Shape::destroy() const {
  release_values(keys());
  Heap::current().release_block(Block::of(this));
}

}  // namespace jsonata::engine
