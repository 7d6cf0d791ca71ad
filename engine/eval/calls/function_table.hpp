// The built-in functions, as the engine sees them. It is handed a table, and goes by the traits of each row. The only
// names in the engine are those that the language itself calls: `$exists` for `??`, and `$clone` for a transform.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <deque>
#include <initializer_list>
#include <span>
#include <string_view>
#include <vector>

#include "engine/eval/calls/contract.hpp"
#include "engine/value/function.hpp"

namespace jsonata::engine {

/// What the compiler must know of a built-in. One that has none of these gives the same result for the same
/// arguments and does nothing else, so it may be called less often than it is written.
namespace traits {
using Set = unsigned;
inline constexpr Set extension = 1;       ///< The reference does not have it.
inline constexpr Set impure = 2;          ///< Random.
inline constexpr Set sees_scope = 4;      ///< Looks up variables by name, and uses the context.
inline constexpr Set gives_boolean = 8;   ///< Or missing.
inline constexpr Set calls_matcher = 16;  ///< It also calls the `next` of whatever its function argument gives.
inline constexpr Set clones = 32;         ///< It is the built-in `$clone`.
// What it does with its first argument.
inline constexpr Set ignores_members = 64;       ///< It looks at nothing inside an object, and gives a scalar.
inline constexpr Set aggregates = 128;           ///< It gives a number for an array.
inline constexpr Set selects_member = 256;       ///< It gives something from inside, never the argument itself.
inline constexpr Set maps_items = 512;           ///< It gives its callback's result for each item.
inline constexpr Set filters_items = 1024;       ///< It gives the items that its callback accepts.
inline constexpr Set updates_first_item = 2048;  ///< It changes the first item in place, if nothing else holds that.
/// It has less to copy if nothing else holds its arguments.
inline constexpr Set takes_over_arguments = 4096;
inline constexpr Set reads_clock = 8192;  ///< Its result is the same throughout one evaluation, but not in the next.
inline constexpr Set tests_presence = 16384;  ///< It is the built-in `$exists`.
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
  const bool is_builtin = value.is_function() && value.function().kind == FunctionKind::Builtin;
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
  std::array<const BuiltinFunction*, 2 * max_size> by_name_{};  ///< Open addressing.
};

}  // namespace jsonata::engine
