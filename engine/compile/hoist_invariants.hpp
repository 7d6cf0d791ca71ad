// Evaluates a subexpression that cannot change within a loop only once.
//
// Precondition: it may be moved (see `eval/shortcuts/moving.hpp`), and reads only variables that are bound once.
// Its result is kept in a hidden variable of the outermost scope during which those, and the context if it uses that,
// stay the same. It is still evaluated where it stands, at its first use, so its errors come when they would have.
#pragma once

#include "engine/compile/analysis.hpp"

namespace jsonata::engine {

/// Whether there is work to save, and the node is evaluated as a whole.
bool is_worth_keeping(const Syntax& node, const NodeFacts& facts);

void hoist_invariants(const Syntax& root, Analysis& analysis);

}  // namespace jsonata::engine
