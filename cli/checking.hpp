// --lint and --fmt, which work on the expression and read no input.
#pragma once

#include "cli/options.hpp"
#include "cli/report/reporter.hpp"

namespace jsonata::cli {

// Both throw `Fatal`.
ExitStatus run_lint(const Settings& settings, ReportStyle style);
ExitStatus run_format(const Settings& settings);

}  // namespace jsonata::cli
