// Runs a case four ways: optimised and plain, each from text to text and from value to value. Each way must meet the
// expectation, and all must agree on what it leaves open: the order of keys, an error's token and position.
#pragma once

#include <string>

#include "conformance/case.hpp"

namespace jsonata::conformance {

/// The report of a failure, or nothing for a pass.
std::string run_case(const Case& test);

}  // namespace jsonata::conformance
