// Between the public classes and the engine's.
#pragma once

#include <atomic>
#include <jsonata/jsonata.hpp>
#include <memory>
#include <new>
#include <stdexcept>
#include <vector>

#include "engine/value/error.hpp"
#include "engine/value/thread_state.hpp"
#include "engine/value/value.hpp"

namespace jsonata {

namespace engine {
class LastingWork;
}

/// What a public string, long integer, array or object owns.
struct Storage {
  Storage() {}  // NOLINT(modernize-use-equals-default): that would fill it with zeros first.
  ~Storage();
  Storage(const Storage&) = delete;
  Storage& operator=(const Storage&) = delete;

  /// The indexes and results that evaluations have kept for the data in `arena`. Null until one needs to.
  engine::LastingWork* lasting_work() const { return lasting_work_.load(std::memory_order_acquire); }
  engine::LastingWork* start_lasting_work() const;

  engine::Arena arena;
  bool may_grow = false;  ///< A stream goes on adding to it, so other threads must not ask what it contains.
  // What the values in `arena` point into, if they are a result. None of it is such a result itself, so feeding results
  // back as inputs builds no chain.
  std::shared_ptr<const void> expression;
  std::shared_ptr<const void> input;
  std::vector<std::shared_ptr<const void>> bindings;

 private:
  mutable std::atomic<engine::LastingWork*> lasting_work_ = nullptr;
};

struct Bridge {
  static Error publish(const engine::Error& error);
  static Error out_of_memory();
  /// The error as the engine would throw it.
  static engine::Error unpublish(const Error& error);

  /// A borrowed value, valid while `value` lives.
  static engine::Value view(const Value& value) {
    return engine::Value::from_words(value.payload_, value.description_);
  }
  static const std::shared_ptr<const void>& owner(const Value& value) { return value.owner_; }
  /// `value` is not counted, and `owner` keeps what it points to alive: a `Storage`, unless it is a function.
  static Value publish(const engine::Value& value, std::shared_ptr<const void> owner) {
    Value published;
    std::tie(published.payload_, published.description_) = value.words();
    if (value.kind() >= engine::Kind::LongInteger) published.owner_ = std::move(owner);
    return published;
  }
  /// A copy that shares nothing. Needs a current heap.
  static Value publish_copy(const engine::Value& value);

  using Compiled = Expression::Compiled;
  static Expression publish(std::shared_ptr<const Compiled> compiled) { return Expression(std::move(compiled)); }
  static const std::shared_ptr<const Compiled>& compiled(const Expression& expression) { return expression.compiled_; }
};

/// Runs `action`, and throws what it throws as a public `Error`.
template <typename Action>
auto publishing_errors(Action action) {
  engine::enter_engine();
  try {
    return action();
  } catch (const engine::Error& error) {
    throw Bridge::publish(error);
  } catch (const std::bad_alloc&) {
    throw Bridge::out_of_memory();
  } catch (const std::length_error&) {
    throw Bridge::out_of_memory();
  }
}

}  // namespace jsonata
