#pragma once

#include "engine/eval/calls/function_table.hpp"

namespace jsonata::engine {

/// Every built-in and extension. Made at first use and never freed. Thread-safe.
const FunctionTable& function_table();

}  // namespace jsonata::engine
