// Moving values between a heap and arenas. Each of these throws X2002 past the nesting limit.
#pragma once

#include "engine/value/arena.hpp"
#include "engine/value/value.hpp"

namespace jsonata::engine {

/// A borrowed value that outlives the evaluation: what was counted is copied into `arena`, once however often it is
/// referred to, and what was borrowed is shared, except slices. It is the value that JSON would show; see
/// `check_showable`.
Value freeze(const Value& value, Arena& arena);
/// The same, but it shares nothing.
Value freeze_all(const Value& value, Arena& arena);

/// A counted copy that shares nothing with `value` but its functions.
Value thaw(const Value& value);

/// Throws for what a result cannot hold: NaN (D1001), and a function that the reference fails on (X1002). Other
/// functions are left out of an object, and are null in an array.
void check_showable(const Value& value);

}  // namespace jsonata::engine
