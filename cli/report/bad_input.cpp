#include "cli/report/bad_input.hpp"

#include <algorithm>
#include <jsonata/jsonata.hpp>
#include <utility>

#include "cli/report/printable.hpp"

namespace jsonata::cli {
namespace {

/// For text at a fault that gives away what wrote it.
std::string_view telltale_hint(std::string_view text) {
  if (text.starts_with("\x1F\x8B")) return "this is gzip data; pipe it through zcat";
  if (text.starts_with("```")) return "remove the Markdown fence around the JSON";
  if (text.starts_with('\'')) return "JSON strings take double quotes";
  if (text.starts_with("NaN") || text.starts_with("Infinity")) return "JSON has no NaN or Infinity; write null instead";
  return {};
}

}  // namespace

std::size_t fault_offset(const Error& error, std::string_view text, std::size_t document) {
  const std::size_t offset = error.input_offset().value_or(document);
  // A document that is cut short is shown where it stops, not on an empty line below.
  return offset < text.size() ? offset : text.find_last_not_of(" \t\r\n") + 1;
}

bool lenient_reads_past(std::string_view text, std::size_t fault) {
  if (fault >= text.size() || std::string_view("/,]}").find(text[fault]) == std::string_view::npos) return false;
  Stream stream(compile("null"), {}, {}, {.lenient = true});
  const std::size_t length = text[fault] == '/' ? 2 : 1;
  stream.open(text.substr(0, fault + length), Stream::Text::Partial);
  try {
    for (auto outcome = stream.next(); outcome != Stream::Outcome::End && outcome != Stream::Outcome::Incomplete;) {
      outcome = stream.next();
    }
    return true;
  } catch (const Error&) {
    return false;
  }
}

Report describe_bad_input(Report report, const Fault& fault, bool lenient_helps) {
  report.file = fault.name;
  report.line = fault.position.line;
  report.column = fault.position.column;
  report.excerpt.emplace(fault.name, fault.position, fault.text, fault.offset, fault.offset);

  if (find_invalid_utf8(fault.text.substr(fault.offset, 4)) == 0) {
    report.hints.clear();
    if (fault.encoding.empty()) {
      report.message = "the text is not UTF-8";
      report.hints.emplace_back("for a legacy code page, name it: --encoding windows-1252, for example");
    } else {
      report.message = "the text is not valid " + std::string(fault.encoding);
    }
  } else if (lenient_helps) {
    report.hints = {fault.text[fault.offset] == '/' ? "JSON has no comments; --lenient accepts them"
                                                    : "JSON has no trailing commas; --lenient accepts them"};
  } else if (const std::string_view hint = telltale_hint(fault.text.substr(fault.offset)); !hint.empty()) {
    report.hints = {std::string(hint)};
  }
  return report;
}

}  // namespace jsonata::cli
