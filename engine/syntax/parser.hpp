// From the text of an expression to its syntax tree: the lexer, the grammar, then the layout.
#pragma once

#include <string_view>

#include "engine/syntax/tree.hpp"

namespace jsonata::engine::syntax {

/// `source` is WTF-8, and the tree does not refer to it. Throws `Error`: the reference's S0xxx with its token and
/// position, X1003 for other bytes, X1004 for a malformed signature or regex flags, and X2002 past the nesting limit.
///
/// The limit counts levels as a reader does, and one level may be several nodes (`[a.(` is three). Whatever walks
/// the tree must therefore ask `stack_is_low`, not count nodes.
Tree parse(std::string_view source);

}  // namespace jsonata::engine::syntax
