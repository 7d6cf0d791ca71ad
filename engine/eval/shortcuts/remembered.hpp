// A costly part of a loop that remembers its results by the values that it reads. `compile/remember_walks.hpp` has the
// precondition.
//
// A result is remembered only if it took some work, and is a scalar or a container that was there before. Memory is
// bounded: past a few megabytes all are forgotten, and only those for the latest counted containers are kept.
//
//   Speeds up:  events.($k := kind; amount = $max($$.events[kind = $k].amount))
//   Declines:   events.($k := kind; $max($$.events[kind = $k].(amount * $random())))
#pragma once

#include <cstddef>
#include <vector>

#include "engine/eval/shortcuts/array_notes.hpp"
#include "engine/eval/shortcuts/moving.hpp"

namespace jsonata::engine {

struct Remembering {
  static constexpr std::size_t most_inputs = 4;

  Site site;
  std::vector<const Node*> inputs{};  ///< They give all that the part depends on.
  bool repeats_for_array = false;     ///< If the context is an array, the part is evaluated for each item of it.
  /// A predicate takes the result apart, so even a new sequence may be remembered. Only the latest is.
  bool is_taken_apart = false;
};

const Node* make_remembered(NodeStore& store, Remembering remembering, Movable part);

}  // namespace jsonata::engine
