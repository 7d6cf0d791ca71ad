// The built-in functions, as the engine sees them. It knows none by name; it is handed a table.
#pragma once

#include <cstddef>
#include <cstdint>
#include <deque>
#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

#include "engine/eval/arguments.hpp"
#include "engine/value/function.hpp"

namespace jsonata::engine {

/// What the compiler must know of a built-in. One that has none of these gives the same result for the same
/// arguments and does nothing else, so it may be called less often than it is written.
namespace traits {
using Set = unsigned;
inline constexpr Set extension = 1;   ///< The reference does not have it.
inline constexpr Set impure = 2;      ///< Random.
inline constexpr Set sees_scope = 4;  ///< Looks up variables by name, and uses the context.
// What it needs of its first argument, so that the rest of the input need not be built.
inline constexpr Set ignores_members = 8;  ///< Nothing that is inside an object.
inline constexpr Set maps_items = 16;      ///< What its callback needs of each item; it gives the callback's results.
inline constexpr Set filters_items = 32;   ///< What its callback needs of each item; it gives those that pass.
/// It changes the first item of its argument in place, if nothing else holds that.
inline constexpr Set updates_first_item = 64;
}  // namespace traits

/// A row of the table; `builtin.hpp` makes one from a typed function.
struct Builtin {
  std::string_view name;
  std::string_view signature;
  Value (*run)(const Call& call, std::span<Value> arguments);
  std::uint32_t parameter_count;
  std::uint32_t arity;  ///< See `Function::arity`.
  traits::Set traits;

  constexpr Builtin with_arity(std::uint32_t count) const {
    Builtin row = *this;
    row.arity = count;
    return row;
  }
};

class BuiltinFunction final : public Function {
 public:
  BuiltinFunction(const Builtin& table_row, std::size_t position);

  Value invoke(const Call& call, Arguments& arguments) const override {
    contract.apply_to(arguments, call.context);
    return row.run(call, arguments.all());
  }
  bool has(traits::Set set) const { return (row.traits & set) != 0; }

  const Builtin& row;
  const std::size_t index;
  const Contract contract;
};

/// Null for any other value.
inline const BuiltinFunction* as_builtin(const Value& value) {
  const bool is_builtin = value.is_function() && value.function().form == Function::Form::Builtin;
  return is_builtin ? &static_cast<const BuiltinFunction&>(value.function()) : nullptr;
}

/// Immutable.
class FunctionTable {
 public:
  static constexpr std::size_t max_size = 128;

  /// The rows must outlive the table.
  FunctionTable(std::initializer_list<std::span<const Builtin>> families);

  const BuiltinFunction* find(std::string_view name) const;
  const std::deque<BuiltinFunction>& all() const { return functions_; }

 private:
  std::deque<BuiltinFunction> functions_;
};

}  // namespace jsonata::engine
