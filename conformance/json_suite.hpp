// Checks the JSON readers on a file of JSONTestSuite: one named `y_` must be accepted and one named `n_` refused.
//
// Each file goes through both readers, built whole and projected to one field, as one document and as a stream.
// What is accepted must give the same text every way.
#pragma once

#include <string>
#include <string_view>

namespace jsonata::conformance {

bool is_json_suite_file(std::string_view name);

/// The report of a failure, or nothing for a pass.
std::string run_json_file(std::string_view name, std::string_view text);

}  // namespace jsonata::conformance
