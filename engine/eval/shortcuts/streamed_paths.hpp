// Paths that build no sequence between their steps.
#pragma once

#include <vector>

#include "engine/eval/paths/path.hpp"

namespace jsonata::engine {

/// Goes from object to object while it can, and leaves the rest to `path`. Precondition: `names` are the path's first
/// steps, or those after the variable that it starts with; none of those has a stage or a binding.
///
///   Speeds up:  customer.address.city
///   Declines:   *.city
const Node* make_field_path(NodeStore& store, const Path* path, std::vector<Value> names);

/// `**[condition]`, without collecting the descendants that fail. Precondition: the condition gives a boolean and
/// cannot fail, so it does not matter that it is evaluated before the walk has ended.
///
///   Speeds up:  **[id = 7]
///   Declines:   **[id > 7], which fails on an id that is a string
const Node* make_filtered_descendants(NodeStore& store, const Node* condition);

}  // namespace jsonata::engine
