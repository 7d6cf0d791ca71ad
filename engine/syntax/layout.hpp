// Turns phrases into the syntax tree: `.`, `[`, `{`, `^`, `@` and `#` become paths of steps, and chains become flat.
//
// Where a predicate, a group or a `[]` lands decides what it means, so each rule here follows the reference, also
// where that looks like an accident.
#pragma once

#include <unordered_map>

#include "engine/syntax/ancestry.hpp"
#include "engine/syntax/phrase.hpp"
#include "engine/syntax/tree.hpp"

namespace jsonata::engine::syntax {

/// Throws the first error of layout. The new nodes are added to those of `earlier`.
Tree lay_out(const Phrase& root, Tree earlier = {});

/// A tree in the reference's own shape, with what its `ast()` shows beside. An `Operators` has one link and a
/// `Condition` one branch, whose result is a second copy of the condition for `?:` and `??`.
struct NestedLayout {
  Tree tree;
  Ancestry ancestry;
  std::unordered_map<const Node*, const Phrase*> phrases;  ///< What each node was made from.
};

/// Throws as `lay_out` does, and X2002 or X2003 where this shape is too deep or too large.
NestedLayout lay_out_nested(const Phrase& root);

}  // namespace jsonata::engine::syntax
