// A walk over one value that keeps its latest source and result. `compile/remember_walks.hpp` has the precondition.
//
//   Speeds up:  $map(rows, function($row, $i, $all) { $row.price / $sum($all.price) })
//   Declines:   $map(rows, function($row, $i, $all) { $sum($all[kind = $row.kind].price) }), which reads two values
#pragma once

#include "engine/eval/scope.hpp"
#include "engine/eval/shortcuts/moving.hpp"

namespace jsonata::engine {

struct LatestWalk {
  const Node* source = nullptr;  ///< Gives the one value that the walk depends on.
  Slot latest_source;
  Slot latest_result;
  bool repeats_for_array = false;  ///< If the context is an array, the walk is made for each item of it.
};

const Node* make_remembered(NodeStore& store, LatestWalk latest, Movable walk);

}  // namespace jsonata::engine
