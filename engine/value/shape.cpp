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

constexpr std::size_t most_small_keys = threshold(64, 3);

std::size_t small_slots(std::size_t capacity) {
  return capacity > most_small_keys || capacity <= 2 ? 8 : std::bit_ceil(3 * capacity);
}
std::size_t large_slots(std::size_t capacity) {
  return capacity > most_small_keys ? std::bit_ceil(capacity + capacity / 2) : 0;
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
  static constexpr struct {
    Shape shape;
    std::uint64_t table = 0;
  } empty;
  return empty.shape;
}

std::size_t Shape::bytes_for(std::size_t capacity) {
  const std::size_t after_keys =
      capacity > most_small_keys ? large_slots(capacity) * sizeof(std::uint32_t) : capacity * sizeof(KeyEnds);
  return sizeof(Shape) + small_slots(capacity) + capacity * sizeof(Value) + after_keys;
}

Shape::Shape(std::size_t capacity, bool counted)
    : capacity_(static_cast<std::uint32_t>(capacity)), is_counted_(counted) {
  const std::size_t slots = small_slots(capacity);
  small_mask_ = static_cast<std::uint32_t>(slots - 1);
  keys_offset_ = static_cast<std::uint16_t>(sizeof(Shape) + slots);
  std::fill_n(small_table(), 8, 0);
  if (slots > 8) std::fill_n(small_table(), slots, 0);
  if (capacity <= most_small_keys) {
    ends_offset_ = static_cast<std::uint16_t>(keys_offset_ + capacity * sizeof(Value));
  } else {
    large_mask_ = static_cast<std::uint32_t>(large_slots(capacity) - 1);
    std::fill_n(large_table(), large_slots(capacity), 0);
  }
}

Shape& Shape::create(Arena& arena, std::size_t capacity) {
  return *new (arena.allocate(bytes_for(capacity))) Shape(capacity, false);
}

Shape& Shape::create_counted(std::size_t capacity) {
  return *new (Heap::current().allocate_block(bytes_for(capacity)).payload()) Shape(capacity, true);
}

[[gnu::always_inline]] inline std::size_t Shape::find_in_small(std::string_view key) const {
  const KeyEnds wanted(key);
  for (std::uint32_t slot = wanted.quick_hash();; ++slot) {
    const std::size_t entry = small_table()[slot & small_mask_];
    if (entry == 0) return not_found;
    if (ends()[entry - 1] != wanted) continue;
    if (key.size() <= KeyEnds::longest_whole || same_text(keys()[entry - 1].text(), key)) return entry - 1;
  }
}

std::size_t Shape::find_in_large(std::string_view key, std::uint32_t hash) const {
  const std::uint32_t* slots = large_table();
  for (std::uint32_t slot = hash & large_mask_; slots[slot] != 0; slot = (slot + 1) & large_mask_) {
    if (same_text(keys()[slots[slot] - 1].text(), key)) return slots[slot] - 1;
  }
  return not_found;
}

std::size_t Shape::find_by_hash(std::string_view key) const {
  return is_small() ? find_in_small(key) : find_in_large(key, static_cast<std::uint32_t>(hash_text(key)));
}

std::size_t Shape::find_surely(const FieldName& name) const {
  return is_small() ? find_in_small(name.text()) : find_in_large(name.text(), name.hash);
}

void Shape::add(Value key) {
  assert(!is_full() && key.is_string() && (is_counted_ || !key.has(Value::counted)));
  assert(find(key.text()) == not_found);
  spend();
  const bool starts_with_digit = key.size() > 0 && key.text()[0] >= '0' && key.text()[0] <= '9';
  if (const auto number = starts_with_digit ? integer_key(key.text()) : std::nullopt) {
    if (has_name_ || (size_ > 0 && integer_key(keys().back().text()) > number)) is_ordered_ = false;
  } else {
    has_name_ = true;
  }
  if (is_small()) {
    std::uint32_t slot = (new (ends() + size_) KeyEnds(key.text()))->quick_hash();
    while (small_table()[slot & small_mask_] != 0) ++slot;
    small_table()[slot & small_mask_] = static_cast<std::uint8_t>(size_ + 1);
  } else {
    auto slot = static_cast<std::uint32_t>(hash_text(key.text()));
    while (large_table()[slot & large_mask_] != 0) ++slot;
    large_table()[slot & large_mask_] = size_ + 1;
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
