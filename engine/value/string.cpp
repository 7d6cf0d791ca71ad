#include "engine/value/string.hpp"

#include <algorithm>

#include "engine/value/budget.hpp"

namespace jsonata::engine {
namespace {

constexpr Value::Flags text_flags = Value::ascii | Value::plain;

Value empty_string() { return Value::pointing_to(Kind::String, "", 0, text_flags); }

Value adopt(Kind kind, Block& block, std::size_t size, Value::Flags flags) {
  block.used = static_cast<std::uint32_t>(size);
  return Value::pointing_to(kind, block.payload(), size, flags | Value::counted);
}

Value copy_text(Kind kind, std::string_view text, Value::Flags flags) {
  check_string_size(text.size());
  Block& block = Heap::current().allocate_block(text.size());
  copy_bytes(static_cast<char*>(block.payload()), text);
  return adopt(kind, block, text.size(), flags);
}

Value::Flags with_ascii(std::string_view text, Value::Flags known) {
  return (known & Value::ascii) != 0 || is_ascii(text) ? known | Value::ascii : known;
}

}  // namespace

Value make_string(std::string_view text, Value::Flags known) {
  return text.empty() ? empty_string() : copy_text(Kind::String, text, with_ascii(text, known));
}

Value make_long_integer(std::string_view digits) { return copy_text(Kind::LongInteger, digits, 0); }

Value slice(const Value& string, std::size_t begin, std::size_t end) {
  if (end - begin == string.size()) return string;
  const std::string_view text(string.text().data() + begin, end - begin);
  const Value::Flags known = string.flags() & text_flags;
  if (string.has(Value::counted)) return make_string(text, known);
  return Value::pointing_to(Kind::String, text.data(), text.size(), with_ascii(text, known));
}

Value concatenate(Value left, const Value& right) {
  if (right.size() == 0) return left;
  if (left.size() == 0) return right;
  if (joins_surrogates(left.text(), right.text())) {
    StringBuilder joined;
    joined.append(left.text());
    joined.append(right.text());
    return joined.finish();
  }
  const std::size_t size = left.size() + right.size();
  const Value::Flags flags = left.flags() & right.flags() & text_flags;
  Heap& heap = Heap::current();
  const bool extends =
      left.has(Value::counted) && left.block().used == left.size() && heap.allowed.has(Optimisation::UpdatesInPlace);
  check_string_size(size);
  if (extends && size <= left.block().capacity()) {
    heap.taken.add(Optimisation::UpdatesInPlace);
    Block& block = left.block();
    copy_bytes(static_cast<char*>(block.payload()) + left.size(), right.text());
    left.abandon();
    return adopt(Kind::String, block, size, flags);
  }
  // What has been extended once is likely to be extended again.
  Block& block = heap.allocate_block(size + (extends ? std::max<std::size_t>(size / 2, 32) : 16));
  copy_bytes(copy_bytes(static_cast<char*>(block.payload()), left.text()), right.text());
  return adopt(Kind::String, block, size, flags);
}

bool is_plain(std::string_view text) {
  return std::none_of(text.begin(), text.end(), spending([](char byte) {
                        return static_cast<unsigned char>(byte) < 0x20 || byte == '"' || byte == '\\' || byte == '\xED';
                      }));
}

Value StringBuilder::finish(Value::Flags known) {
  const std::string_view text = view();
  if (text.empty()) return empty_string();
  check_string_size(text.size());
  truncate(0);
  moved_to(nullptr, 0);
  return adopt(Kind::String, *std::exchange(block_, nullptr), text.size(), with_ascii(text, known));
}

void StringBuilder::grow(std::size_t bytes) {
  check_string_size(std::max(bytes, size() + bytes));
  const std::size_t capacity = std::max({size() + bytes, std::min(2 * size(), max_string_size), std::size_t{32}});
  Heap& heap = Heap::current();
  block_ = block_ == nullptr ? &heap.allocate_block(capacity) : &heap.grow_block(*block_, capacity);
  moved_to(block_->payload(), block_->capacity());
}

}  // namespace jsonata::engine
