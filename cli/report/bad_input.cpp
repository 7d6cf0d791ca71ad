#include "cli/report/bad_input.hpp"

#include "cli/stream/lexical.hpp"

#include <utility>

#include "cli/report/look_alikes.hpp"
#include "cli/report/printable.hpp"

namespace jsonata::cli {
namespace {

/// For what --lenient would accept at the fault.
std::string_view lenient_hint(std::string_view before, std::string_view rest) {
  if (rest.starts_with("//") || rest.starts_with("/*")) return "JSON has no comments; --lenient accepts them";
  if (rest.starts_with("NaN") || rest.starts_with("Infinity")) {
    return "JSON has no NaN or Infinity; --lenient reads them as null";
  }
  const bool follows_comma = before.substr(0, before.find_last_not_of(" \t\r\n") + 1).ends_with(',');
  if (follows_comma && (rest.starts_with(']') || rest.starts_with('}'))) {
    return "JSON has no trailing commas; --lenient accepts them";
  }
  return {};
}

std::string_view hint_for(const Fault& fault) {
  const std::string_view before = fault.text.substr(0, fault.offset);
  const std::string_view rest = fault.text.substr(fault.offset);
  if (const auto hint = lenient_hint(before, rest); !hint.empty() && !fault.is_lenient) return hint;
  if (rest.starts_with("```")) return "remove the Markdown fence around the JSON";
  if (rest.starts_with('\'')) return "JSON strings take double quotes";
  if (!fault.is_on_first_line || (before.find('\n') == npos && fault.position.column > before.size() + 1)) return {};
  const std::string_view line = fault.text.substr(before.rfind('\n') + 1);
  return hint_for_line(line.substr(0, line.find('\n')));
}

void describe_bad_byte(Report& report, const Fault& fault) {
  report.message =
      fault.encoding.empty() ? "the text is not UTF-8" : "the text is not valid " + std::string(fault.encoding);
  report.hints.clear();
  if (!fault.is_lenient)
    report.hints.emplace_back("--lenient reads a stray byte in a string as U+FFFD, and leaves the rest as it is");
  if (fault.encoding.empty()) {
    report.hints.emplace_back(
        "only if all of the text is in a legacy code page, name it, such as --encoding windows-1252");
  }
}

}  // namespace

std::size_t fault_offset(const Error& error, std::string_view text, std::size_t document) {
  const std::size_t offset = error.input_offset().value_or(document);
  // A document that is cut short is shown where it stops, not on an empty line below.
  return offset < text.size() ? offset : text.find_last_not_of(" \t\r\n") + 1;
}

Report describe_bad_input(Report report, const Fault& fault) {
  report.file = fault.name;
  report.line = fault.position.line;
  report.column = fault.position.column;
  report.excerpt.emplace(fault.name, fault.position, fault.text, fault.offset, fault.offset);

  const std::string_view rest = fault.text.substr(fault.offset);
  const bool is_bad_byte = find_invalid_utf8(rest.substr(0, 4)) == 0;
  if (is_bad_byte) describe_bad_byte(report, fault);
  std::string_view hint = fault.encoding.empty() ? hint_for_bytes(rest) : "";
  if (hint.empty() && !is_bad_byte) hint = hint_for(fault);
  if (!hint.empty()) report.hints = {std::string(hint)};
  return report;
}

}  // namespace jsonata::cli
