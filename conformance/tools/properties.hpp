// What must hold of the tools on any expression. Each function throws `std::runtime_error` where something does not.
#pragma once

#include "conformance/case.hpp"

namespace jsonata::conformance {

/// Formatting keeps the tokens, the comments and the tree, and is idempotent, also with comments between the tokens.
void check_formatting(const Case& given);

/// An explained evaluation ends as a usual one does, its parts nest, and it refutes no finding of the lint.
void check_explaining(const Case& given);

/// An expression gives the same in an imported file as it does when that is pasted in.
void check_importing(const Case& given);

}  // namespace jsonata::conformance
