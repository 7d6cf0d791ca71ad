// Finds the walks over many items that a loop may repeat with the same values, where hoisting cannot tell that they are
// the same: `$sum($all.price)` of a parameter, `$max(%.lines.price)`, `$$.rows[kind = $k]^(>price)[0]`, and the `**` of
// `$$.**[id = $wanted]`, which an index can then serve.
//
// Precondition: the walk may be moved, and depends on nothing but a few variables, or for `**` on its context.
#pragma once

#include "engine/compile/analysis.hpp"

namespace jsonata::engine {

void remember_walks(const Syntax& root, Analysis& analysis);

}  // namespace jsonata::engine
