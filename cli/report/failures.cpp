#include "cli/report/failures.hpp"

#include <algorithm>
#include <utility>

#include "cli/report/bad_input.hpp"
#include "cli/report/printable.hpp"

namespace jsonata::cli {
namespace {

std::string in_words(Position position) {
  return "line " + std::to_string(position.line) + ", column " + std::to_string(position.column);
}

std::string in_backquotes(std::string_view key) {
  constexpr std::size_t longest = 60;
  std::size_t size = std::min(key.size(), longest);
  while (size < key.size() && is_continuation(key[size])) ++size;
  return std::string("\"").append(key.substr(0, size)).append(size < key.size() ? "...\"" : "\"");
}

}  // namespace

Report place_report(Report report, const PlacedFailure& placed, const std::string& name, bool is_lenient) {
  const Failure& failure = placed.failure;
  const std::string line = std::to_string(placed.document.line);
  const std::string item = failure.item ? "item " + std::to_string(*failure.item) : "";
  if (failure.fault) {
    const bool is_on_first_line = placed.fault.line == placed.document.line;
    report = describe_bad_input(std::move(report), {name, placed.fault, placed.surroundings, placed.offset,
                                                    placed.encoding, is_lenient, is_on_first_line});
    if (failure.item) {
      report.notes.push_back("in " + item + ", which starts on line " + line);
    } else if (!is_on_first_line) {
      report.notes.push_back("in the document that starts on line " + line);
    }
  } else {
    report.file = name;
    report.line = placed.document.line;
    report.notes.push_back("in " + name + (failure.item ? ", " + item : "") + ", line " + line);
    if (placed.is_large) suggest_items(report);
  }
  report.document_line = placed.document.line;
  report.item = failure.item;
  if (placed.last_skipped) {
    report.skipped = {placed.document, *placed.last_skipped};
    report.notes.push_back("skipped from " + in_words(placed.document) + " to " + in_words(*placed.last_skipped));
  }
  return report;
}

Report describe_missing_items(const std::string& path, const Stream::ItemSearch& search) {
  Report report("X2006", "the input has nothing at --items " + path);
  std::string keys;
  for (const std::string& key : search.keys) keys += (keys.empty() ? "" : ", ") + in_backquotes(key);
  if (!keys.empty()) {
    report.message += "; in place of " + in_backquotes(search.missing_name) + " it has the keys " + keys;
  } else if (search.names_found > 0) {
    report.message += "; there are no keys where " + in_backquotes(search.missing_name) + " should be";
  }
  if (path == "$") {
    report.message += ", as it is empty";
  } else if (search.names_found == 0) {
    report.hints.emplace_back(keys.empty() ? "it is empty or has no keys; if it is itself the array, use --items '$'"
                                           : "if the input is itself the array, use --items '$'");
  }
  return report;
}

void suggest_items(Report& report) {
  if (report.code != "X2003") return;
  report.hints.emplace_back("--items PATH, without -s, maps the items of a large array one at a time in little memory");
}

}  // namespace jsonata::cli
