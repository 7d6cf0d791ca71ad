// What passes from a caller to a function.
#pragma once

#include <cstddef>
#include <memory>
#include <optional>
#include <span>
#include <string>

#include "engine/value/error.hpp"
#include "engine/value/value.hpp"

namespace jsonata::engine {

class Evaluation;

struct Call {
  Evaluation& run;
  const Value& context;  ///< Stands in for an argument where the signature says `-`.
  const Value& scope;    ///< The caller's variables, for `$eval`.
};

/// A call in the expression, as an error names it.
struct CallSite {
  Place place;
  std::optional<std::string> token;
};

/// The arguments of one call. A few fit on the stack. A closure goes on to use them as its variables' slots.
class Arguments {
 public:
  Arguments() {}  // NOLINT(modernize-use-equals-default): the union is left uninitialised.
  Arguments(const Arguments&) = delete;
  Arguments& operator=(const Arguments&) = delete;
  [[gnu::always_inline]] ~Arguments() {
    shrink(0);
    if (values_ != local_) release_storage();
  }

  void push(Value value) {
    emplace([&] { return std::move(value); });
  }
  /// Adds what `make` gives, made in its place.
  template <typename Make>
  [[gnu::always_inline]] void emplace(Make make) {
    if (size_ == capacity_) reserve(2 * size_);
    new (values_ + size_) Value(make());
    ++size_;
  }

  /// Drops those past `size`.
  [[gnu::always_inline]] void shrink(std::size_t size) {
    while (size_ > size) values_[--size_].~Value();
  }
  /// Adds missing ones up to `size`.
  void extend(std::size_t size) {
    if (size > capacity_) reserve(size);
    while (size_ < size) new (values_ + size_++) Value();
  }

  std::size_t size() const { return size_; }
  Value& operator[](std::size_t index) {
    assert(index < size_);
    return values_[index];
  }
  std::span<Value> all() { return {values_, size_}; }

 private:
  static constexpr std::size_t local_capacity = 7;
  void reserve(std::size_t capacity);
  void release_storage();

  Value* values_ = local_;
  std::size_t size_ = 0;
  std::size_t capacity_ = local_capacity;
  union {
    Value local_[local_capacity];
  };
};

}  // namespace jsonata::engine
