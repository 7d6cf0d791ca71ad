// What every function value has. `eval/` defines the kinds and calls them.
#pragma once

#include <cstdint>
#include <utility>

#include "engine/value/value.hpp"

namespace jsonata::engine {

class Arguments;
struct Call;
struct CallSite;

enum class FunctionKind : std::uint8_t {
  Closure,   ///< A lambda, with the variables and context that it was made in.
  TailCall,  ///< A call that its caller has yet to make.
  Builtin,
  Regex,
  Continuation,  ///< A match's `next`.
  Partial,       ///< What `$f(?, 1)` gives.
  Host,          ///< Made by the public interface; always borrowed.
  Other,         ///< Such as a composition.
};

class Function {
 public:
  Function(FunctionKind function_kind, std::size_t parameter_count)
      : kind(function_kind), arity(static_cast<std::uint32_t>(parameter_count)) {}
  Function(const Function&) = delete;
  Function& operator=(const Function&) = delete;
  virtual ~Function() = default;

  /// Checks the arguments and runs the function, which may take them. Call `apply` rather than this.
  virtual Value invoke(const Call& call, Arguments& arguments) const = 0;

  const FunctionKind kind;
  /// How many arguments `$map` and the like pass to it.
  const std::uint32_t arity;
  /// The latest call of a counted function, which an error inside it is blamed on.
  mutable const CallSite* latest_site = nullptr;
};

/// A counted function. `Derived` may own values, but no other resource: see `Heap`. Its constructor must not throw.
template <typename Derived, typename... Fields>
Value make_function(Fields&&... fields) {
  Block& block = Heap::current().allocate_block(sizeof(Derived));
  const Function* function = new (block.payload()) Derived(std::forward<Fields>(fields)...);
  return Value::pointing_to(Kind::Function, function, 0, Value::counted);
}

/// A function that outlives the evaluation.
inline Value borrow_function(const Function& function) { return Value::pointing_to(Kind::Function, &function, 0, 0); }

/// The reference has no `$uuid`, so `$exists($uuid)` is false there and must be here. Yet `$map([1], $uuid)` should
/// work. So an extension's name, as an argument, is a missing value that points to the function, and this turns it into
/// the function where the reference would fail for want of one. Gives whether `value` is now a function.
inline bool reveal_extension(Value& value) {
  if (value.is_missing() && value.has(Value::names_extension)) value = borrow_function(value.function());
  return value.is_function();
}

}  // namespace jsonata::engine
