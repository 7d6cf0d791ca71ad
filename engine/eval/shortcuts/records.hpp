// An object constructor whose keys are known when it is compiled has its shape ready, and does no grouping. It also
// keeps the shapes of the first objects that lack members, since the same ones are usually missing again.
//
// Precondition: the keys are string literals, all different and allowed. Every key then has every item as its context.
//
//   Speeds up:  orders.{"id": id, "total": total}
//   Declines:   orders{customer: total}
#pragma once

#include <vector>

#include "engine/eval/paths/grouping.hpp"

namespace jsonata::engine {

/// `model` is an object with the keys, each of whose members is the position of its pair.
const Grouping* make_record(NodeStore& store, Place place, std::vector<Grouping::Pair> pairs, Value model);

/// `{name: value}`, which has nothing to group if it is given one item. Precondition: the items are not tuples.
const Grouping* make_sole_member(NodeStore& store, Place place, std::vector<Grouping::Pair> pairs);

}  // namespace jsonata::engine
