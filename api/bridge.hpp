// Between the public classes and the engine's.
#pragma once

#include <algorithm>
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

/// What a value may hold that JSON does not have.
struct Extras {
  bool functions = false;
  bool nan = false;

  void add(const Extras& more) {
    functions |= more.functions;
    nan |= more.nan;
  }
};

/// What a public string, long integer, array or object owns.
struct Storage {
  Storage() {}  // NOLINT(modernize-use-equals-default): that would fill it with zeros first.
  ~Storage();
  Storage(const Storage&) = delete;
  Storage& operator=(const Storage&) = delete;

  /// The indexes and results that evaluations have kept for the data in `arena`. Null until one needs to.
  engine::LastingWork* lasting_work() const { return lasting_work_.load(std::memory_order_acquire); }
  engine::LastingWork* start_lasting_work() const;

  /// Keeps what `value` points into alive.
  void share_in(const Value& value);
  void note_sharing_in(const Storage& other) { chain = std::max(chain, other.chain + 1); }

  engine::Arena arena;
  bool may_grow = false;  ///< A stream goes on adding to it, so other threads must not ask what it contains.
  Extras extras;
  /// How many storages lie below it, each kept alive by the one above. A long chain would hold on to data that is no
  /// longer needed, and be freed by recursion. So a result never shares in a result, and a builder copies what is deep.
  unsigned chain = 0;
  // What the values in `arena` point into.
  std::shared_ptr<const void> expression;
  std::shared_ptr<const void> input;
  std::vector<std::shared_ptr<const void>> others;  ///< Bindings, and things of the host's.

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
  static engine::Value view(const View& value) { return engine::Value::from_words(value.payload_, value.description_); }
  /// Null for a function, and for a value that needs none.
  static const Storage* storage(const Value& value) {
    return view(value).is_function() ? nullptr : static_cast<const Storage*>(value.owner_.get());
  }
  static Extras extras(const Value& value) {
    if (const Storage* held = storage(value)) return held->extras;
    return {.functions = view(value).is_function()};
  }
  /// `value` is not counted, and `owner` keeps what it points to alive: a `Storage`, unless it is a function.
  static Value publish(const engine::Value& value, std::shared_ptr<const void> owner) {
    Value published;
    std::tie(published.payload_, published.description_) = value.words();
    if (value.kind() >= engine::Kind::LongInteger) published.owner_ = std::move(owner);
    return published;
  }
  /// A copy that shares nothing but things of the host's. Needs a current heap.
  static Value publish_copy(const engine::Value& value, const Extras& allowed = {});
  /// Such a copy of a value that has a storage, with all of its functions.
  static Value copy_whole(const Value& value);

  using Compiled = Expression::Compiled;
  static Expression publish(std::shared_ptr<const Compiled> compiled) { return Expression(std::move(compiled)); }
  static const std::shared_ptr<const Compiled>& compiled(const Expression& expression) { return expression.compiled_; }
};

inline void Storage::share_in(const Value& value) {
  others.push_back(Bridge::owner(value));
  extras.add(Bridge::extras(value));
  if (const Storage* other = Bridge::storage(value)) note_sharing_in(*other);
}

/// Runs `action`, and throws what it throws as a public `Error`. The thread must have entered the engine before.
template <typename Action>
auto translating_errors(Action action) {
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

/// The same, for the start of a call of the library.
template <typename Action>
auto publishing_errors(Action action) {
  engine::enter_engine();
  return translating_errors(action);
}

/// Throws X1003 unless the text is UTF-8, in which a lone surrogate may stand as three bytes.
void check_text(std::string_view text);

}  // namespace jsonata
