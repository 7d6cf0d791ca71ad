// What the tests of the public interface share.
#pragma once

#include <jsonata/jsonata.hpp>
#include <string>
#include <string_view>

namespace jsonata::checks {

/// The code of the error that `action` throws.
template <typename Action>
std::string code_of(Action action) {
  try {
    action();
  } catch (const Error& error) {
    return error.code();
  }
  return "no error";
}

/// The result's JSON, "missing", or the error's code.
inline std::string outcome(std::string_view source, const Options& options = {}, const Value& input = {}) {
  try {
    const Value result = compile(source).evaluate(input, options);
    return result.is_missing() ? "missing" : result.to_json();
  } catch (const Error& error) {
    return error.code();
  }
}

/// Only a time limit or a cancellation ends it.
inline constexpr std::string_view endless = "($spin := function($n) { $spin($n + 1) }; $spin(0))";

inline std::string nested_arrays(std::size_t depth) { return std::string(depth, '[') + std::string(depth, ']'); }

}  // namespace jsonata::checks
