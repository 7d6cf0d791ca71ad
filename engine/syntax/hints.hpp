// What to tell someone whose expression has a token out of place. Most such slips are habits from JavaScript,
// SQL or jq, and the token with its neighbours shows which.
#pragma once

#include <string>
#include <string_view>

#include "engine/syntax/lexer.hpp"

namespace jsonata::engine::syntax {

/// The token before the one at fault. `End` where there is none.
struct Passed {
  Symbol symbol = Symbol::End;
  Place place;
};

/// The token as a message names it, shortened if it is long.
std::string name_token(std::string_view source, const Token& token);

/// Advice on an unexpected token, or nothing. `wants_value` says that it stands where an operand should.
std::string hint_for(std::string_view source, const Token& found, Passed before, bool wants_value);

}  // namespace jsonata::engine::syntax
