// The report that CI systems read.
#pragma once

#include <span>
#include <string>

#include "conformance/verdict.hpp"

namespace jsonata::conformance {

/// One test suite for each run of verdicts with the same group.
std::string junit_xml(std::span<const Verdict> verdicts);

}  // namespace jsonata::conformance
