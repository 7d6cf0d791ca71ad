// Colours JSON for a terminal, in a pass over the engine's text.
#pragma once

#include <string>
#include <string_view>

namespace jsonata::cli {

/// Whether colour suits `descriptor` when the user has not said: it is a terminal, and NO_COLOR is not set.
bool wants_colour(int descriptor);

/// Adds only escape sequences. `json` is as the engine writes it.
void append_coloured(std::string& to, std::string_view json);

}  // namespace jsonata::cli
