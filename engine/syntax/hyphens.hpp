// Recognises a key such as `content-type` that was written without back-quotes. It reads as a subtraction, which fails
// if the two fields hold text and gives nothing if they are not there.
#pragma once

#include <cstddef>
#include <string>

#include "engine/syntax/tree.hpp"

namespace jsonata::engine::syntax {

/// The name or number with which an operand starts or ends, or null.
const Node* word_at_edge(const Node& operand, bool is_last);

/// The word right of the operator at `index`, if that is a `-` which touches a word on each side.
const Node* word_after_hyphen(const Node& chain, std::size_t index);

/// Advice for when the operator at `index` of a chain fails, or nothing.
std::string hint_for_hyphen(const Node& chain, std::size_t index);

/// Advice for when an expression gives no result, or nothing. It is about the first such key.
std::string hint_for_hyphens(const Tree& tree);

}  // namespace jsonata::engine::syntax
