// Equality, order, hashing and truth.
#pragma once

#include <cmath>
#include <cstdint>

#include "engine/value/value.hpp"

namespace jsonata::engine {

/// `=`: deep, whatever the order of keys. Throws X2002 past the nesting limit.
bool equal(const Value& left, const Value& right);

/// What `in` asks: scalars are compared by value, and anything else by identity.
bool identical(const Value& left, const Value& right);

/// Equal values have equal hashes. Throws X2002 past the nesting limit.
std::uint64_t hash(const Value& value);

/// Negative, zero or positive, for two strings or two numbers other than NaN. Long integers compare exactly.
int compare(const Value& left, const Value& right);

inline bool is_nan(const Value& value) { return value.is_double() && std::isnan(value.as_double()); }

/// Throws D1001: the reference refuses an infinite number wherever it asks whether something is a number.
[[noreturn, gnu::cold]] void fail_infinite(double number);

/// That question. NaN is not one.
inline bool is_usable_number(const Value& value) {
  if (!value.is_number()) return false;
  const double number = value.as_number();
  if (std::isinf(number)) fail_infinite(number);
  return !std::isnan(number);
}

/// Whether that holds of each. All are looked at, since an infinite one is an error wherever it stands.
bool are_usable_numbers(std::span<const Value> values);

bool is_truthy_by_content(const Value& value, unsigned depth);

/// `$boolean`, with missing as false.
inline bool is_truthy(const Value& value) {
  return value.is_boolean() ? value.truth() : is_truthy_by_content(value, 1);
}

/// How the reference judges the answer of a comparator or a matcher: an empty array is true, and no number fails.
inline bool is_true_in_javascript(const Value& value) {
  if (value.is_number()) return value.as_number() != 0 && !std::isnan(value.as_number());
  return value.is_container() || value.is_function() || is_truthy(value);
}

}  // namespace jsonata::engine
