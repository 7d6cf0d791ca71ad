// A predicate that gives the same for every item is evaluated once.
//
// Precondition: it may be moved, does not use the context, and the items are not tuples.
//
//   Speeds up:  $list[$index]
//   Declines:   $list[$floor($random() * 3)]
#pragma once

#include "engine/eval/nodes/operators.hpp"
#include "engine/eval/paths/filters.hpp"
#include "engine/eval/shortcuts/moving.hpp"

namespace jsonata::engine {

/// `plain` is the same predicate from `make_predicate`.
const Stage* make_uniform_predicate(NodeStore& store, Movable test, bool is_followed, const Stage* plain);

/// `[[first..last]]`. Most of a long array is given as a slice (see `identity.hpp`), which costs no copy. Further
/// precondition: the expression does not compare arrays by identity, since two such slices can be the same array.
///
///   Speeds up:  $list[[1..$count($list) - 1]]
///   Declines:   $other in [$list[[1..$count($list) - 1]]]
const Stage* make_slicing(NodeStore& store, OperatorSite range, Movable first, Movable last, const Stage* plain);

}  // namespace jsonata::engine
