// An order-by step that evaluates all its keys beforehand, and sorts by one term at a time.
//
// Stable sorts from the last term to the first give the same order as comparing term by term, and numbers then need no
// comparisons at all. Precondition: the keys may be moved. If one fails, or a term's keys are not all strings or all
// numbers, the plain sort runs instead.
//
//   Speeds up:  orders^(>total, id)
//   Declines:   orders^($random())
#pragma once

#include <vector>

#include "engine/eval/paths/sorting.hpp"
#include "engine/eval/shortcuts/moving.hpp"

namespace jsonata::engine {

/// `keys` are those of `terms`.
const Sorting* make_sorting_by_keys(NodeStore& store, Place place, std::vector<Sorting::Term> terms, TupleScope scope,
                                    std::vector<Movable> keys);

}  // namespace jsonata::engine
