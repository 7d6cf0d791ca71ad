// The nodes for a name, `*` and `**`.
#pragma once

#include "engine/eval/node.hpp"

namespace jsonata::engine {

const Node* make_name(NodeStore& store, Value name);
const Node* make_wildcard(NodeStore& store);
const Node* make_descendants(NodeStore& store);
/// `**[condition]`, without gathering the descendants that fail.
const Node* make_filtered_descendants(NodeStore& store, const Node* condition);

}  // namespace jsonata::engine
