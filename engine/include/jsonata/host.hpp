// Things of another language within JSONata values: its functions, and its objects that are more than data.
//
// The host gives each such thing a *handle*, which is any number that it likes, and puts it in a value with a
// `Builder`. Wherever the thing turns up again, in a result or as an argument, `View::handle` gives that number back.
#pragma once

#include <jsonata/export.h>

#include <chrono>
#include <cstdint>
#include <jsonata/value.hpp>
#include <optional>
#include <span>
#include <string>

namespace jsonata {

/// One call of a host's function. It is valid until that call returns; the values that it gives can be kept.
///
/// They may hold functions of the expression, at any depth. `Value::call` calls those, on this thread, whenever the
/// evaluation is waiting for one of the host's functions: this one or a later one. At any other time it throws X3002.
class JSONATA_API Invocation {
 public:
  /// One for each parameter of the signature, if there is one.
  std::span<const Value> arguments() const noexcept;
  /// The context value at the place of the call. Throws X2002 past the nesting limit.
  Value context() const;
  /// The time that `$now` gives in this evaluation.
  std::chrono::system_clock::time_point now() const;

 private:
  friend class HandledFunction;
  struct State;
  explicit Invocation(const State& state) noexcept : state_(state) {}

  const State& state_;
};

/// Answers for the things behind handles. Values share in their host, so it lives as long as any of them does.
///
/// Its members run on the thread that evaluates, so they must be safe to call from several at once if several use its
/// values. An `Error` from one keeps its code; any other exception becomes X3001.
class Host {
 public:
  Host() = default;
  Host(const Host&) = delete;
  Host& operator=(const Host&) = delete;
  virtual ~Host() = default;

  /// Calls a function. The result may be or hold any function, of the host's or of this evaluation's.
  virtual Value call(std::uint64_t /*handle*/, const Invocation& /*invocation*/) const {
    throw Error("X3002", "this host has no functions");
  }

  /// What JSON shows of an opaque object, as JSON text. `$string` shows that too, and two opaque objects are equal if
  /// it is. An object that has none is equal only to itself, and writing it is X3003. This must give the same each
  /// time, and may not switch to a fibre that goes on with the same evaluation.
  virtual std::optional<std::string> to_json(std::uint64_t /*handle*/) const { return std::nullopt; }

  /// What `$boolean` gives for an opaque object.
  virtual bool is_truthy(std::uint64_t /*handle*/) const { return true; }
};

}  // namespace jsonata
