// The grammar: a Pratt parser, whose one table says for each token how tightly it binds and what it does before
// an operand and after one.
#pragma once

#include <string_view>

#include "engine/syntax/phrase.hpp"

namespace jsonata::engine::syntax {

/// Throws the first error of spelling or grammar. A missing last operand is left to the layout, as an `End` atom.
Phrases read_phrases(std::string_view source);

}  // namespace jsonata::engine::syntax
