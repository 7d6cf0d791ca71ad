// The steps of a path that binds `@` or `#`, or whose items must remember their parents for `%`.
//
// Each item is then a tuple: an object of its context and the bindings made so far. They are ordinary objects
// because the reference lets them show, as after `(a.b)[%.c]`; with shared shapes they cost no more than rows would.
#pragma once

#include <span>

#include "engine/eval/paths/path.hpp"

namespace jsonata::engine {

/// Positions in an array, ascending.
using Positions = Scratch<std::uint32_t>;

/// What one step binds for each of its items.
class Binder {
 public:
  /// Strings, or missing.
  struct Names {
    Value focus{};     ///< `@$name`
    Value position{};  ///< `#$name`
    Value parent{};    ///< The label by which a `%` finds the step's context.
  };

  Binder(Names bound_names, TupleScope step_scope) : names(std::move(bound_names)), scope(step_scope) {}
  virtual ~Binder() = default;

  /// The items to make tuples of, where the step has given `array` for the tuple `source`. Nothing means all of them.
  virtual std::optional<Positions> choose(Frame& /*frame*/, const Value& /*source*/, const Value& /*array*/) const {
    return {};
  }

  const Names names;
  const TupleScope scope;
};

/// Gives an array of tuples.
Value run_tuple_steps(Frame& frame, std::span<const Step> steps, const ItemList& input);

}  // namespace jsonata::engine
