// Lets `$merge([$all, ...])` and `$merge([$state.all, ...])` extend that object in place, by making its variable let go
// of it once the arguments have been evaluated.
//
// Precondition: the variable is in the frame and is bound once, the call is in no loop within the variable's scope,
// and nothing after the call reads the variable, or nothing but its other members.
#pragma once

#include "engine/compile/analysis.hpp"

namespace jsonata::engine {

/// Comes after whatever captures variables.
void release_merged(const Syntax& root, Analysis& analysis);

}  // namespace jsonata::engine
