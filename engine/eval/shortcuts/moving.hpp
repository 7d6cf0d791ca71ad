// The rule for evaluating a part of an expression at another time than the one at which it is written.
//
// **Less often.** A part may be evaluated once and its result used again only if it is *pure*, so it calls nothing
// random and nothing of the host's, and if it binds no variable outside itself. That is `may_move`. Its first
// evaluation is where it is written, so its error comes when it would have.
//
// **Earlier, or more often.** Such a part may also be evaluated where the plain evaluator might never get to it, as the
// key of an index is. It might then fail, reach a limit or never end: `$fact($k)` does all three once the `$k >= 0` in
// front of it is passed over. None of that may show. So it runs only `on_trial`, which bounds its work and hides its
// errors. After a failed trial the shortcut does what the plain evaluator does.
//
// A shortcut holds each part that it moves as a `Movable`, which enforces both halves.
//
// Three things may still differ from the plain evaluator. A shortcut may stay within a limit that the plain evaluator
// reaches. What it keeps, such as an index, counts towards the memory limit. And when an error leaves a function that
// is called from several places, its position may be that of another of those calls.
#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <stdexcept>

#include "engine/eval/node.hpp"

namespace jsonata::engine {

/// What evaluating a part may do besides giving its result. `compile/infer_facts.cpp` finds out.
struct Effects {
  bool is_pure = true;
  std::uint64_t writes = 0;  ///< A bit for the depth of each scope outside it in which it may bind.
};

inline bool may_move(const Effects& effects) { return effects.is_pure && effects.writes == 0; }

/// Shows that the code which holds it runs `on_trial`.
class Trial {
 public:
  /// What `action` gives, or nothing if it fails. The trial goes on.
  template <typename Action>
  auto unless_failing(Action action) const -> std::optional<decltype(action())> {
    try {
      return action();
    } catch (const Error& error) {
      if (error.code == "D1012" || error.code == "X2004") throw;  // The whole evaluation must stop.
      run_.failed_in_tail_call = false;
      return {};
    }
  }

 private:
  template <typename Action>
  friend auto on_trial(Evaluation& run, std::size_t work, Action action)
      -> std::optional<decltype(action(std::declval<const Trial&>()))>;

  explicit Trial(Evaluation& run) : run_(run) {}

  Evaluation& run_;
};

/// What `action(trial)` gives, or nothing if it fails or takes too long.
///
/// It is allowed `work`, in the units of `spend`, and never less than a few thousand. Make that a small multiple of
/// what the plain evaluator is sure to spend on the same job. It may also draw on a share of all the work that the
/// evaluation has done, since what a key or a search costs is not known beforehand. Failed trials use that share up, so
/// together they add at most half to the evaluation's time.
template <typename Action>
auto on_trial(Evaluation& run, std::size_t work, Action action)
    -> std::optional<decltype(action(std::declval<const Trial&>()))> {
  const Trial trial(run);
  const std::size_t began = work_done();
  try {
    const WorkAllowance allowance(work + (began - std::min(began, 3 * run.work_of_failed_trials)) / 2);
    if (auto result = trial.unless_failing([&] { return action(trial); })) return result;
  } catch (const AllowanceSpent&) {
    // The same as any other failure.
  }
  run.work_of_failed_trials += work_since(began);
  return {};
}

class Movable {
 public:
  Movable(const Node* node, const Effects& effects) : operand_(node) {
    if (!may_move(effects)) throw std::logic_error("a shortcut was given a part that may not be moved");
  }

  /// At a moment when the plain evaluator would evaluate it too.
  Value evaluate_in_turn(Frame& frame, const Value& context) const { return operand_.evaluate(frame, context); }

  /// At any other moment.
  Value evaluate_early(const Trial& /*trial*/, Frame& frame, const Value& context) const {
    return operand_.evaluate(frame, context);
  }
  bool holds_early(const Trial& /*trial*/, Frame& frame, const Value& context) const {
    return operand_.node().holds(frame, context);
  }

 private:
  Operand operand_;
};

/// Whether a shortcut can keep a reference to a value at no cost. `$merge` cannot extend a counted object in place
/// while anything else holds it.
inline bool is_free_to_hold(const Value& value) { return !value.is_object() || !value.has(Value::counted); }

}  // namespace jsonata::engine
