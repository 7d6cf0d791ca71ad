// Shows an expression's syntax tree as the reference's `ast()` does, for the tools that are written against that.
#pragma once

#include <string>
#include <string_view>

namespace jsonata::engine::syntax {

/// Compact JSON text. Throws as `parse` does. The reference's shape nests chains and repeats the left side of `?:`
/// and `??`, so this also throws X2002 where the JSON would be nested past the limit and X2003 where it is vast.
std::string describe(std::string_view source);

}  // namespace jsonata::engine::syntax
