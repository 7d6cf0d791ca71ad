// The library's errors, findings and explanations as JSON. page/protocol.ts declares the same shapes.
#pragma once

#include <jsonata/jsonata.hpp>
#include <jsonata/tools.hpp>
#include <span>
#include <string_view>
#include <vector>

namespace jsonata::playground {

/// The page does not show these files, so a place in one is given by its line.
using Imports = std::span<const Import>;

/// `pane` is the editor whose text is at fault: "expression", "input" or "bindings".
Value describe_error(const Error& error, std::string_view pane, Imports imports);
Value describe_findings(const std::vector<Finding>& findings, Imports imports);
/// Only those of the main expression.
Value describe_parts(const std::vector<Explanation::Part>& parts);
Value describe_calls(const std::vector<Explanation::Call>& calls);
Value describe_functions(const std::vector<BuiltinInfo>& functions);
Value describe_imports(Imports imports);

}  // namespace jsonata::playground
