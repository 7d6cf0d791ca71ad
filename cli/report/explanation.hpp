// What --explain writes to standard error: for a person, or as one line of JSON.
#pragma once

#include <jsonata/tools.hpp>

#include "cli/report/reporter.hpp"
#include "cli/report/texts.hpp"

namespace jsonata::cli {

void print_explanation(const Explanation& explanation, const Texts& texts, ReportStyle style);

}  // namespace jsonata::cli
