// Moving values between a heap and arenas. Each of these throws X2002 past the nesting limit.
#pragma once

#include "engine/value/arena.hpp"
#include "engine/value/value.hpp"

namespace jsonata::engine {

class HostObject;

/// Looks after what a copy cannot copy.
class CopyKeeper {
 public:
  /// The copy has the host's object itself, which must therefore be kept alive.
  virtual void keep(const HostObject& object) = 0;
  /// What the copy has for a function. Missing leaves it out.
  virtual Value pass_on(const Value& function) = 0;

  bool allows_nan = false;

 protected:
  ~CopyKeeper() = default;
};

/// A borrowed value that outlives the evaluation: what was counted is copied into `arena`, once however often it is
/// referred to, and what was borrowed is shared, except slices. Without a `keeper` it is the value that JSON would
/// show; see `check_showable`.
Value freeze(const Value& value, Arena& arena, CopyKeeper* keeper = nullptr);
/// The same, but it shares nothing that `keeper` has not seen.
Value freeze_all(const Value& value, Arena& arena, CopyKeeper& keeper);

/// A counted copy. Only with a `keeper` may `value` hold functions and host objects.
Value thaw(const Value& value, CopyKeeper* keeper = nullptr);

/// Throws for what a result cannot hold: NaN (D1001), and a function that the reference fails on (X1002). Other
/// functions are left out of an object, and are null in an array.
void check_showable(const Value& value);

}  // namespace jsonata::engine
