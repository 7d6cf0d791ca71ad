// Where the upstream suite's files do not say what JSONata 2.3.0 does. Such a case still runs, against the
// reference's real answer, and the report names it.
#pragma once

#include <string>

#include "conformance/case.hpp"

namespace jsonata::conformance {

/// Puts the case's expectation right and gives the reason, or gives nothing.
std::string correct_expectation(Case& test);

}  // namespace jsonata::conformance
