// Does not walk the same value twice in a row, where hoisting cannot tell that it is the same: `$sum($all.price)` of a
// parameter, `$max(%.lines.price)`, and the `**` of `$$.**[id = $wanted]`, which an index can then serve.
//
// Precondition: the walk may be moved, and depends on one value alone, its source. Either it gives a number, or a
// predicate takes its result apart, so nothing can tell a remembered result from a new one.
#pragma once

#include "engine/compile/analysis.hpp"

namespace jsonata::engine {

void remember_walks(const Syntax& root, Analysis& analysis);

}  // namespace jsonata::engine
