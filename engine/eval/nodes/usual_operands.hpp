// What the operators give for their usual operands, such as two finite numbers. Nothing here can fail.
#pragma once

#include <cmath>
#include <cstdint>

#include "engine/syntax/tree.hpp"
#include "engine/value/bytes.hpp"
#include "engine/value/number.hpp"
#include "engine/value/value.hpp"

namespace jsonata::engine {

using syntax::Operator;

inline double remainder_of(double left, double right) {
  // `fmod` is slow, and most operands are small and whole.
  if (left > 0 && left < 0x1p53 && right >= 1 && right < 0x1p53 && is_whole(left) && is_whole(right)) {
    return static_cast<double>(static_cast<std::int64_t>(left) % static_cast<std::int64_t>(right));
  }
  return std::fmod(left, right);
}

[[gnu::always_inline]] inline double calculate(Operator op, double left, double right) {
  switch (op) {
    case Operator::Add: return left + right;
    case Operator::Subtract: return left - right;
    case Operator::Multiply: return left * right;
    case Operator::Divide: return left / right;
    default: return remainder_of(left, right);
  }
}

template <typename T>
[[gnu::always_inline]] inline bool is_in_order(Operator op, T left, T right) {
  switch (op) {
    case Operator::Less: return left < right;
    case Operator::LessOrEqual: return left <= right;
    case Operator::Greater: return left > right;
    default: return left >= right;
  }
}

/// Gives whether these are usual operands. `result` is then their result, which needs no storage. It must be missing
/// before.
template <Operator op>
[[gnu::always_inline]] inline bool settle(const Value& left, const Value& right, Value& result) {
  const auto give = [&](Value value) {
    new (&result) Value(std::move(value));
    return true;
  };
  if constexpr (op == Operator::Equal || op == Operator::NotEqual) {
    const auto give_equality = [&](bool is_equal) { return give(Value::boolean(is_equal == (op == Operator::Equal))); };
    if (left.kind() == right.kind()) {
      if (left.is_string() && left.size() <= 64) return give_equality(same_text(left.text(), right.text()));
      if (left.is_double()) return give_equality(left.as_double() == right.as_double());
      if (left.is_boolean()) return give_equality(left.truth() == right.truth());
    }
    if (left.is_missing() || right.is_missing()) return give(Value::boolean(false));
    return (left.is_null() || right.is_null()) && give_equality(left.kind() == right.kind());
  } else if constexpr (is_arithmetic(op)) {
    return left.is_double() && right.is_double() && std::isfinite(left.as_double() + right.as_double()) &&
           give(Value::number(calculate(op, left.as_double(), right.as_double())));
  } else if constexpr (is_ordering(op)) {
    return left.is_double() && right.is_double() &&
           give(Value::boolean(is_in_order(op, left.as_double(), right.as_double())));
  }
  return false;
}

}  // namespace jsonata::engine
