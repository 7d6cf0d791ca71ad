// The replacement text of `$replace`, in which `$0` stands for the match, `$N` for a group and `$$` for a dollar sign.
#pragma once

#include <string_view>

#include "functions/text/matches.hpp"

namespace jsonata::engine {

void append_replacement(StringBuilder& result, std::string_view replacement, Matches& match);

}  // namespace jsonata::engine
