// Puts into words what went wrong with the documents of an input.
#pragma once

#include <jsonata/stream.hpp>
#include <string>

#include "cli/report/report.hpp"
#include "cli/stream/sink.hpp"

namespace jsonata::cli {

/// Adds to the `report` of a failure's error where it was in the input called `name`, and what was skipped.
Report place_report(Report report, const PlacedFailure& placed, const std::string& name, bool is_lenient);

/// X2006: no input had anything at `path`.
Report describe_missing_items(const std::string& path, const Stream::ItemSearch& search);

/// Adds the way out to a report that a document or a --slurp is too large. Leaves any other as it is.
void suggest_items(Report& report);

}  // namespace jsonata::cli
