// Builds an array or object of literals when the expression is compiled.
//
// Precondition: it holds only literals and other such constructors, with keys that need no grouping. Where `in` could
// tell one copy of an inner container from another, only the innermost ones are folded.
#pragma once

#include <optional>

#include "engine/compile/constants.hpp"
#include "engine/compile/parts.hpp"

namespace jsonata::engine {

/// Whether a constructor holds only literals and bare constructors of them, down to `depth` levels.
bool is_constant(const Syntax& constructor, unsigned depth = 16);

struct Folded {
  Value value;
  std::size_t longest_array = 0;
};

std::optional<Folded> fold_constant(const Syntax& constructor, bool may_nest, Constants& constants);

/// An object with the keys of a constructor, if they are literals, all different and allowed. Each member is the
/// position of its pair.
std::optional<Value> record_of(const Syntax& object, Constants& constants);

}  // namespace jsonata::engine
