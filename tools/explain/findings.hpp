// What the tallies say about an expression's mistakes.
#pragma once

#include <vector>

#include "tools/explain/ledger.hpp"

namespace jsonata::tools {

/// X5101 and X5102
void find_lost_values(const Subject& subject, const Ledger& ledger, std::vector<Finding>& findings);

/// X5103
void find_varying_shapes(const Subject& subject, const Ledger& ledger, std::vector<Finding>& findings);

}  // namespace jsonata::tools
