// Paths that build no sequence between their steps.
#pragma once

#include <vector>

#include "engine/eval/paths/path.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {

/// Each may take a frame of the stack.
inline constexpr std::size_t most_hops = threshold(12, 3);

/// Goes from object to object while it can, and leaves the rest to `path`. Precondition: `hops` are the path's first
/// steps, or those after the variable that it starts with; none of those has a binding. A hop with no index
/// stands for its name alone, and any stages of that step are applied here.
///
///   Speeds up:  customer.addresses[0].city
///   Declines:   *.city
const Node* make_field_path(NodeStore& store, const Path* path, std::vector<Hop> hops);

/// `**[condition]`, without collecting the descendants that fail. Precondition: the condition gives a boolean and
/// cannot fail, so it does not matter that it is evaluated before the walk has ended.
///
///   Speeds up:  **[id = 7]
///   Declines:   **[id > 7], which fails on an id that is a string
const Node* make_filtered_descendants(NodeStore& store, const Node* condition);

}  // namespace jsonata::engine
