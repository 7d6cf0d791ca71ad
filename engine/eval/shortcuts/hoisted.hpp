// A part of a loop that cannot change: it is evaluated at its first use, and its result is kept in a hidden variable.
// `compile/hoist_invariants.hpp` has the precondition.
//
// The reference makes the result anew each time, so a kept one is only as good if nothing can tell the difference; see
// `value/identity.hpp`. That is checked when the result is known.
//
//   Speeds up:  lines.(price / $sum($$.lines.price))
//   Declines:   [1, 2].{"r": /a/}, since `=` tells one regex from another
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "engine/eval/scope.hpp"
#include "engine/eval/shortcuts/moving.hpp"

namespace jsonata::engine {

/// How much of a result may get to where it can be compared with another value.
enum class Exposure : std::uint8_t {
  Whole,
  Parts,    ///< As the first argument of `$lookup`.
  Nothing,  ///< As the argument of `$count`, or right of `in`.
};

struct Hoisting {
  Slot kept;
  std::vector<Slot> needs;  ///< Variables that it reads, and that may not be bound yet. Nothing is kept until they are.
  Exposure exposure = Exposure::Whole;
  bool compares_identity = false;  ///< The expression has an `in` that may be given containers.
  /// With that, and the whole exposed: says whether the kept result is a container that each use would have made anew.
  std::optional<Slot> is_new{};
  /// If `kept` is on the heap and the expression has a transform: the count of changes for which it holds, if only for
  /// one.
  std::optional<Slot> changes{};
};

const Node* make_hoisted(NodeStore& store, Hoisting hoisting, Movable invariant);

}  // namespace jsonata::engine
