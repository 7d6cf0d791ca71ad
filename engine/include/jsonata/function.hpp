// Host functions from plain C++ functions and lambdas.
//
//   options.bindings["gross"] = jsonata::function([](double net, std::optional<double> rate) {
//     return net * (1 + rate.value_or(0.2));
//   });
//
// The parameters' types give the JSONata signature, here `<nn?>`, so that the engine refuses a wrong argument as it
// does for a built-in (T0410, T0412):
//
//   double, float                    n      jsonata::Value       x, and it may be missing
//   any integer                      n      jsonata::Callable    f
//   bool                             b      std::vector<T>       a<T>; a lone item counts as an array
//   std::string, std::string_view    s      std::optional<T>     T, and it may be missing or, at the end, left out
//
// Where any other argument is missing, so is the result, and the function is not called. A number that an integer
// parameter cannot hold is X1002. A `std::string_view` is valid until the function returns.
//
// The result is anything that converts to a `Value`, or a `std::vector` or `std::optional` of such. An empty
// optional and `void` give a missing result.
#pragma once

#include <charconv>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <jsonata/error.hpp>
#include <jsonata/value.hpp>
#include <limits>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <type_traits>
#include <utility>
#include <vector>

namespace jsonata {

// Not part of the interface.
namespace detail {

template <typename T>
inline constexpr bool is_optional = false;
template <typename T>
inline constexpr bool is_optional<std::optional<T>> = true;

template <typename T>
inline constexpr bool is_vector = false;
template <typename T>
inline constexpr bool is_vector<std::vector<T>> = true;

template <typename T>
Value to_value(const T& host) {
  if constexpr (is_optional<T>) {
    return host ? detail::to_value(*host) : Value();
  } else if constexpr (is_vector<T>) {
    std::vector<Value> items;
    items.reserve(host.size());
    for (const typename T::value_type& item : host) items.push_back(detail::to_value(item));
    return Value::array(items);
  } else {
    static_assert(std::convertible_to<const T&, Value>, "this type does not convert to a jsonata::Value");
    return host;
  }
}

}  // namespace detail

/// A JSONata function that a host function was given: a lambda, a built-in or another host function. It can be called
/// only on the same thread and until the host function returns; otherwise a call throws X3002.
class Callable {
 public:
  explicit Callable(Value function) noexcept : function_(std::move(function)) {}

  /// Takes what a host function may return, and throws what the function throws.
  template <typename... Arguments>
  Value operator()(const Arguments&... arguments) const {
    return function_.call({detail::to_value(arguments)...});
  }

  operator const Value&() const noexcept { return function_; }

 private:
  Value function_;
};

namespace detail {

template <typename T>
std::string type_symbol() {
  if constexpr (is_optional<T>) {
    return type_symbol<typename T::value_type>();
  } else if constexpr (is_vector<T>) {
    const char item = type_symbol<typename T::value_type>().front();
    return item == 'x' ? std::string("a") : std::string{'a', '<', item, '>'};
  } else if constexpr (std::same_as<T, bool>) {
    return "b";
  } else if constexpr (std::is_arithmetic_v<T>) {
    return "n";
  } else if constexpr (std::same_as<T, std::string> || std::same_as<T, std::string_view>) {
    return "s";
  } else if constexpr (std::same_as<T, Callable>) {
    return "f";
  } else {
    static_assert(std::same_as<T, Value>, "a host function cannot take this type: see <jsonata/function.hpp>");
    return "x";
  }
}

template <std::integral Integer>
Integer to_integer(const Value& argument, std::size_t position) {
  using Range = std::numeric_limits<Integer>;
  const double nearest = argument.as_number();
  if (std::fabs(nearest) < 0x1p53) {
    if (nearest == std::trunc(nearest) && std::in_range<Integer>(static_cast<std::int64_t>(nearest))) {
      return static_cast<Integer>(nearest);
    }
  } else {
    // Only the text has every digit of so large a number.
    const std::string digits = argument.to_json();
    Integer exact{};
    const auto [end, failure] = std::from_chars(digits.data(), digits.data() + digits.size(), exact);
    if (failure == std::errc() && end == digits.data() + digits.size()) return exact;
  }
  throw Error("X1002", "argument " + std::to_string(position) + " must be a whole number from " +
                           std::to_string(Range::min()) + " to " + std::to_string(Range::max()) + ", but is " +
                           argument.to_json());
}

template <typename T>
T from_value(const Value& argument, std::size_t position) {
  if constexpr (is_optional<T>) {
    if (argument.is_missing()) return std::nullopt;
    return from_value<typename T::value_type>(argument, position);
  } else if constexpr (is_vector<T>) {
    using Item = typename T::value_type;
    if (argument.type() != Value::Type::Array) return T{from_value<Item>(argument, position)};
    T items;
    items.reserve(argument.size());
    for (std::size_t index = 0; index < argument.size(); ++index) {
      items.push_back(from_value<Item>(argument[index], position));
    }
    return items;
  } else if constexpr (std::same_as<T, bool>) {
    return argument.as_bool();
  } else if constexpr (std::integral<T>) {
    return to_integer<T>(argument, position);
  } else if constexpr (std::floating_point<T>) {
    return static_cast<T>(argument.as_number());
  } else if constexpr (std::same_as<T, std::string> || std::same_as<T, std::string_view>) {
    return T(argument.as_string());
  } else {
    return T(argument);
  }
}

template <typename Deduced>
struct Adapter;

template <typename Result, typename... Parameters>
struct Adapter<std::function<Result(Parameters...)>> {
  static std::string signature() {
    const std::vector<std::pair<std::string, bool>> parameters{
        {type_symbol<std::decay_t<Parameters>>(), is_optional<std::decay_t<Parameters>>}...};
    std::string text = ">";
    bool at_end = true;
    for (auto parameter = parameters.rbegin(); parameter != parameters.rend(); ++parameter) {
      at_end = at_end && parameter->second;
      text.insert(0, parameter->first + (at_end ? "?" : ""));
    }
    return text.insert(0, 1, '<');
  }

  template <typename Host>
  static Value::Callback callback(Host host) {
    static_assert(std::invocable<const Host&, std::decay_t<Parameters>...>,
                  "threads may share a host function, so it cannot be mutable or change its arguments");
    return [host = std::move(host)](std::span<const Value> arguments) {
      return call(host, arguments, std::index_sequence_for<Parameters...>());
    };
  }

  template <typename T>
  static bool is_lacking(const Value& argument) {
    return !is_optional<T> && !std::same_as<T, Value> && argument.is_missing();
  }

  template <typename Host, std::size_t... Index>
  static Value call(const Host& host, std::span<const Value> arguments, std::index_sequence<Index...> /*indexes*/) {
    const Value missing;
    [[maybe_unused]] const auto at = [&](std::size_t index) -> const Value& {
      return index < arguments.size() ? arguments[index] : missing;
    };
    if ((is_lacking<std::decay_t<Parameters>>(at(Index)) || ...)) return {};
    if constexpr (std::is_void_v<Result>) {
      host(from_value<std::decay_t<Parameters>>(at(Index), Index + 1)...);
      return {};
    } else {
      return detail::to_value(host(from_value<std::decay_t<Parameters>>(at(Index), Index + 1)...));
    }
  }
};

template <typename Host>
using AdapterFor = Adapter<decltype(std::function(std::declval<Host>()))>;

}  // namespace detail

/// Makes a host function with a signature of your own, such as `<s-n?>` to take the context value. Throws S0401 or
/// S0402 for a bad one. An argument that the signature lets through and the C++ parameter cannot hold is X3002.
///
/// The value owns a copy of `host`, which runs on the evaluating thread: it must be safe to call from several at once
/// if several use the value. An `Error` from it keeps its code; any other exception becomes X3001.
template <typename Host>
Value function(Host host, std::string_view signature) {
  return Value::function(detail::AdapterFor<Host>::callback(std::move(host)), signature);
}

/// As above, with the signature that the parameters' types give.
template <typename Host>
Value function(Host host) {
  return jsonata::function(std::move(host), detail::AdapterFor<Host>::signature());
}

}  // namespace jsonata
