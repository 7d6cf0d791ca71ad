#include "engine/value/copy.hpp"

#include <algorithm>
#include <cmath>

#include "engine/value/array.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/error.hpp"
#include "engine/value/function.hpp"
#include "engine/value/host_object.hpp"
#include "engine/value/identity.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/string.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

class Freezer {
 public:
  Freezer(Arena& arena, CopyKeeper* keeper, bool copies_borrowed)
      : arena_(arena),
        keeper_(keeper),
        copies_borrowed_(copies_borrowed),
        charged_(arena.footprint()),
        uncharged_(charged_) {}
  // The copy counts against the memory limit while it is made. After that it is not the evaluation's.
  ~Freezer() { Heap::current().refund(charged_ - uncharged_); }
  Freezer(const Freezer&) = delete;
  Freezer& operator=(const Freezer&) = delete;

  [[gnu::always_inline]] Value freeze(const Value& value, unsigned depth) {
    if (stays(value)) return value;
    if (value.has(Value::counted) && value.is_string() && value.size() <= longest_unshared_text)
      return copy_text(value);
    if (value.is_unique() && value.is_object()) return copy_object(value.object(), depth);
    return value.is_unique() && value.is_array() ? copy_array(value.items(), depth) : freeze_any(value, depth);
  }

 private:
  struct Original {
    const void* storage;
    std::size_t size;
    Kind kind;
    bool operator==(const Original&) const = default;
  };
  struct HashOriginal {
    std::size_t operator()(const Original& original) const {
      return reinterpret_cast<std::uintptr_t>(original.storage) + 1021 * original.size;
    }
  };
  struct Frozen {
    Value value;
    unsigned height = 0;
  };

  static constexpr unsigned bit_of(Kind kind) { return 1U << static_cast<unsigned>(kind); }

  [[gnu::always_inline]] bool stays(const Value& value) const {
    return !value.has(Value::counted) &&
           ((staying_kinds_ >> static_cast<unsigned>(value.kind()) & 1) != 0 || (value.is_double() && !is_nan(value)));
  }

  [[gnu::noinline]] Value freeze_any(const Value& value, unsigned depth) {
    if (value.is_function() && keeper_ != nullptr) return keeper_->pass_on(value);
    if (value.is_function() || (value.is_double() && (keeper_ == nullptr || !keeper_->allows_nan)))
      check_showable(value);
    if (value.is_function()) return {};
    if (const HostObject* object = copies_borrowed_ ? as_host_object(value) : nullptr) {
      keeper_->keep(*object);
      return value;
    }
    if (value.kind() < Kind::LongInteger || !(copies_borrowed_ || value.has(Value::counted) || is_slice(value))) {
      Value shared = value;
      if (shared.is_array()) shared.remove_flags(shared.flags());
      return shared;
    }
    spend();
    if (value.is_unique() || (!value.has(Value::counted) && !is_slice(value) && is_within_trust(value)) ||
        (!value.is_container() && value.size() <= longest_unshared_text))
      return copy(value, depth);
    // Sharing can be exponential, so it is kept. The height of what is shared still counts towards nesting.
    const Original original{value.storage(), value.size(), value.kind()};
    if (const auto found = shared_.find(original); found != shared_.end()) {
      deepest_ = std::max(deepest_, depth + found->second.height);
      if (value.is_container()) check_nesting(depth + found->second.height);
      return found->second.value;
    }
    const unsigned outer_deepest = std::exchange(deepest_, depth);
    Value frozen = copy(value, depth);
    shared_[original] = {frozen, deepest_ - depth};
    deepest_ = std::max(deepest_, outer_deepest);
    return frozen;
  }

  bool is_within_trust(const Value& value) {
    borrowed_copies_ += 1 + (value.is_object()  ? value.object().size()
                             : value.is_array() ? value.size()
                                                : value.size() / sizeof(Value));
    return borrowed_copies_ < trusted_copies;
  }

  Value copy(const Value& value, unsigned depth) {
    if (value.is_array()) return copy_array(value.items(), depth);
    if (value.is_object()) return copy_object(value.object(), depth);
    charge_for(value.size());
    return copy_text(value);
  }

  [[gnu::always_inline]] void charge_for(std::size_t bytes) {
    if (const std::size_t expected = arena_.footprint() + bytes; expected > charged_) [[unlikely]] {
      Heap::current().charge(expected - charged_);
      charged_ = expected;
    }
  }

  [[gnu::always_inline]] void enter(unsigned depth, std::size_t bytes) {
    charge_for(bytes);
    check_nesting(depth);
    deepest_ = std::max(deepest_, depth);
  }

  Value copy_text(const Value& value) {
    auto* const text = static_cast<char*>(arena_.allocate(std::max<std::size_t>(value.size(), 1)));
    copy_bytes(text, value.text());
    return Value::pointing_to(value.kind(), text, value.size(), value.flags() & ~Value::counted);
  }

  [[gnu::noinline]] Value copy_array(Items items, unsigned depth) {
    enter(depth, items.size_bytes());
    // An empty array still needs an address of its own.
    auto* const copies = static_cast<Value*>(arena_.allocate(std::max<std::size_t>(items.size_bytes(), 1)));
    Value* next = copies;
    for (const Value& item : items) {
      spend();
      if ((new (next++) Value(freeze(item, depth + 1)))->is_missing()) new (next - 1) Value(Value::null());
    }
    return Value::pointing_to(Kind::Array, copies, items.size(), 0);
  }

  [[gnu::noinline]] Value copy_object(const Object& object, unsigned depth) {
    enter(depth, 0);
    const Items values = object.values();
    const Shape& shape = object.shape();
    Object& frozen = Object::create_unshaped(arena_, shape.size());
    Value* next = frozen.slots();
    bool is_complete = true;
    for (const Value& value : values) {
      spend();
      if ((new (next++) Value(freeze(value, depth + 1)))->is_missing()) is_complete = false;
    }
    const bool shares_shape = !copies_borrowed_ && !shape.is_counted() && is_complete;
    frozen.give_shape(shares_shape ? shape : copy_shape(shape, frozen.slots()));
    return Value::pointing_to(Kind::Object, &frozen, 0, 0);
  }

  /// Leaves out the keys whose values are missing, and closes up the values.
  [[gnu::noinline]] const Shape& copy_shape(const Shape& shape, Value* values) {
    Shape& own = Shape::create(arena_, shape.size());
    for (std::size_t position = 0; position < shape.size(); ++position) {
      spend();
      if (values[position].is_missing()) continue;
      values[own.size()] = values[position];
      own.add(freeze(shape.keys()[position], 1));
    }
    return own;
  }

  static constexpr std::size_t longest_unshared_text = 64;
  /// Whether a borrowed value is shared cannot be told, and it seldom is: it is looked for only in a large copy.
  static constexpr std::size_t trusted_copies = threshold(1 << 20, 4);

  Arena& arena_;
  CopyKeeper* keeper_;
  bool copies_borrowed_;
  /// The kinds that, unless they are counted, are their own copies.
  unsigned staying_kinds_ =
      bit_of(Kind::Null) | bit_of(Kind::Boolean) | (copies_borrowed_ ? 0 : bit_of(Kind::String) | bit_of(Kind::Object));
  std::size_t borrowed_copies_ = 0;
  std::size_t charged_;
  const std::size_t uncharged_;
  unsigned deepest_ = 0;
  ScratchMap<Original, Frozen, HashOriginal> shared_;
};

Value thaw_at(const Value& value, CopyKeeper* keeper, unsigned depth) {
  spend();
  if (value.is_string()) return make_string(value.text(), value.flags() & ~Value::counted);
  if (value.kind() == Kind::LongInteger) return make_long_integer(value.text());
  if (keeper != nullptr && value.is_function()) return keeper->pass_on(value);
  if (!value.is_container()) return value;
  if (const HostObject* object = keeper != nullptr ? as_host_object(value) : nullptr) {
    keeper->keep(*object);
    return value;
  }
  check_nesting(depth);
  if (value.is_array()) {
    ArrayBuilder array(value.size());
    for (const Value& item : value.items()) array.push(thaw_at(item, keeper, depth + 1));
    return array.finish();
  }
  const Object& original = value.object();
  ObjectBuilder object(original.size());
  for (std::size_t position = 0; position < original.size(); ++position) {
    object.set(thaw_at(original.keys()[position], keeper, depth),
               thaw_at(original.values()[position], keeper, depth + 1));
  }
  return object.finish();
}

}  // namespace

Value freeze(const Value& value, Arena& arena, CopyKeeper* keeper) {
  return Freezer(arena, keeper, false).freeze(value, 1);
}
Value freeze_all(const Value& value, Arena& arena, CopyKeeper& keeper) {
  return Freezer(arena, &keeper, true).freeze(value, 1);
}

Value thaw(const Value& value, CopyKeeper* keeper) { return thaw_at(value, keeper, 1); }

void check_showable(const Value& value) {
  if (value.is_double() && std::isnan(value.as_double())) {
    fail("D1001", "the result holds a number that is undefined, such as 0 / 0");
  }
  if (value.is_function() && !value.has(Value::passed) && value.function().kind != FunctionKind::Regex &&
      value.function().kind != FunctionKind::Continuation) {
    throw Error("X1002", "the result holds a function, which JSON cannot show").with_hint("call it, as in $f(...)");
  }
}

}  // namespace jsonata::engine
