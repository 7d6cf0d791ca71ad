// Compiling an expression together with the files that it imports.
//
// They become one tree, as if the text were `($first := (FIRST); $second := (SECOND); (MAIN))`. Each `Place` says which
// text it is in. The nodes that join them are in none, and have no span.
#pragma once

#include <span>
#include <string_view>

#include "engine/compile/settings.hpp"
#include "engine/syntax/tree.hpp"

namespace jsonata::engine {

/// Throws as `syntax::parse` does, and X3002 for a name that no variable can have.
syntax::Tree parse_with_imports(std::string_view source, std::span<const ImportedFile> imports);

/// Says which of the imports an error arose in, if any. Its position is then in the same text as its origin.
void name_file(Error& error, std::span<const ImportedFile> imports);

}  // namespace jsonata::engine
