// Writing a built-in function: a typed C++ function, and a row that names it.
//
//   Value substring_before(String text, String marker) { ... }
//   builtin<substring_before>("substringBefore", "<s-s:s>")
//
// The signature has been applied before the function runs, so each argument has the type that it asks for or is
// missing. A parameter is one of:
//
//   double, bool, String, Items, ObjectView, Callback   if the argument is missing, so is the result
//   std::optional of one of those                       empty if the argument is missing
//   const Value&, Value                                 whatever was passed; `Value` takes it over
//   Rest                                                last: all remaining arguments, for `+`
//
// and `const Call&` may come first, for the context, the clock and the like. The result is a `Value`, `double`,
// `bool` or `std::string`. A sequence is given back without collapsing it. Errors are thrown with `fail`; the caller
// adds the place.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

#include "engine/eval/calls/apply.hpp"
#include "engine/eval/calls/function_table.hpp"
#include "engine/eval/evaluation.hpp"
#include "engine/value/array.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/describe.hpp"
#include "engine/value/object.hpp"
#include "engine/value/string.hpp"

namespace jsonata::engine {

/// A string argument.
class String {
 public:
  explicit String(const Value& value) : value_(&value) {}

  const Value& value() const { return *value_; }
  std::string_view text() const { return value_->text(); }
  std::size_t size() const { return value_->size(); }
  /// True if it is known to be ASCII, so that its bytes are its code points.
  bool is_ascii() const { return value_->has(Value::ascii); }
  /// In bytes.
  Value slice(std::size_t begin, std::size_t end) const { return engine::slice(*value_, begin, end); }

 private:
  const Value* value_;
};

/// An object argument.
struct ObjectView {
  const Value& value;
  const Object* operator->() const { return &value.object(); }
};

struct Rest {
  Items arguments;
};

namespace builtin_detail {

template <typename T>
struct Unpack {
  static constexpr bool required = true;
  static T from(const Call& call, std::span<Value> arguments) {
    const Value& value = arguments[0];
    if constexpr (std::is_same_v<T, double>) {
      return value.as_number();
    } else if constexpr (std::is_same_v<T, bool>) {
      return value.truth();
    } else if constexpr (std::is_same_v<T, Items>) {
      return value.items();
    } else if constexpr (std::is_same_v<T, Callback>) {
      return {call, value};
    } else {
      static_assert(std::is_same_v<T, String> || std::is_same_v<T, ObjectView>, "not a built-in's parameter type");
      return T{value};
    }
  }
};

template <typename T>
struct Unpack<std::optional<T>> {
  static constexpr bool required = false;
  static std::optional<T> from(const Call& call, std::span<Value> arguments) {
    if (arguments[0].is_missing()) return {};
    return Unpack<T>::from(call, arguments);
  }
};

template <>
struct Unpack<Value> {
  static constexpr bool required = false;
  static Value&& from(const Call& /*call*/, std::span<Value> arguments) { return std::move(arguments[0]); }
};

template <>
struct Unpack<Rest> {
  static constexpr bool required = false;
  static Rest from(const Call& /*call*/, std::span<Value> arguments) { return {arguments}; }
};

inline Value to_value(Value value) { return value; }
inline Value to_value(double number) { return Value::number(number); }
inline Value to_value(bool truth) { return Value::boolean(truth); }
inline Value to_value(const std::string& text) { return make_string(text); }

template <auto function, bool takes_call, typename... Parameters>
struct Adapter {
  static constexpr std::uint32_t parameter_count = sizeof...(Parameters);

  static Value run(const Call& call, std::span<Value> arguments) {
    return [&]<std::size_t... index>(std::index_sequence<index...>) -> Value {
      if (((Unpack<Parameters>::required && arguments[index].is_missing()) || ...)) return {};
      if constexpr (takes_call) {
        return to_value(function(call, Unpack<Parameters>::from(call, arguments.subspan(index))...));
      } else {
        return to_value(function(Unpack<Parameters>::from(call, arguments.subspan(index))...));
      }
    }(std::index_sequence_for<Parameters...>());
  }
};

template <auto function, typename Result, typename... Parameters>
Adapter<function, false, std::remove_cvref_t<Parameters>...> adapter_for(Result (*)(Parameters...));
template <auto function, typename Result, typename... Parameters>
Adapter<function, true, std::remove_cvref_t<Parameters>...> adapter_for(Result (*)(const Call&, Parameters...));

}  // namespace builtin_detail

/// A function that the reference has. As a callback it is offered as many arguments as it has parameters; use
/// `with_arity` where the reference's differs.
template <auto function>
constexpr Builtin builtin(std::string_view name, std::string_view signature, traits::Set traits = 0) {
  using Adapter = decltype(builtin_detail::adapter_for<function>(function));
  return {name, signature, Adapter::run, Adapter::parameter_count, Adapter::parameter_count, traits};
}

/// A function that the reference does not have. As a callback it is offered only the arguments that it needs, so
/// that `$map` does not pass it an index for an optional one.
template <auto function>
constexpr Builtin extension(std::string_view name, std::string_view signature, traits::Set traits = 0) {
  const Builtin row = builtin<function>(name, signature, traits | traits::extension);
  std::uint32_t needed = row.parameter_count;
  for (const char symbol : signature) needed -= symbol == '?' ? 1 : 0;
  return row.with_arity(needed);
}

}  // namespace jsonata::engine
