// Writes reports to standard error, for a person or as one JSON object a line.
#pragma once

#include "cli/report/report.hpp"

namespace jsonata::cli {

enum class ReportStyle { Plain, Coloured, Json };

void print_report(const Report& report, ReportStyle style);

/// Writes to standard error. A failure to do so has nowhere to be reported.
void print_to_standard_error(std::string_view text);

}  // namespace jsonata::cli
