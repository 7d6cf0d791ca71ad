#include "cli/report/reporter.hpp"

#include <algorithm>
#include <cstdio>

#include "cli/report/printable.hpp"

namespace jsonata::cli {
namespace {

std::string json_of(const std::optional<std::string>& text) { return text ? printable_json(*text) : "null"; }
std::string json_of(const std::optional<std::uint64_t>& number) { return number ? std::to_string(*number) : "null"; }

std::string json_of(Position position) {
  return "{\"line\":" + std::to_string(position.line) + ",\"column\":" + std::to_string(position.column) + "}";
}

std::string json_of(const std::optional<std::pair<Position, Position>>& range) {
  return range ? "{\"from\":" + json_of(range->first) + ",\"to\":" + json_of(range->second) + "}" : "null";
}

std::string as_json(const Report& report) {
  std::optional<std::string> hints;
  for (const std::string& hint : report.hints) hints = hints ? *hints + "; " + hint : hint;
  const std::string imported = report.is_in_import ? ",\"import\":{\"file\":" + printable_json(report.excerpt->name) +
                                                         "," + json_of(report.excerpt->position).substr(1)
                                                   : "";
  return "{\"code\":" + printable_json(report.code) + ",\"message\":" + printable_json(report.message) +
         ",\"position\":" + json_of(report.position) + ",\"token\":" + json_of(report.token) +
         ",\"file\":" + json_of(report.file) + ",\"line\":" + json_of(report.line) +
         ",\"column\":" + json_of(report.column) + ",\"document_line\":" + json_of(report.document_line) +
         ",\"hint\":" + json_of(hints) + ",\"item\":" + json_of(report.item) +
         ",\"skipped\":" + json_of(report.skipped) + imported + "}\n";
}

/// A tab's width depends on the terminal, which would put the caret in the wrong place.
std::string printable_code(std::string text) {
  std::replace(text.begin(), text.end(), '\t', ' ');
  return printable(text);
}

std::string as_text(const Report& report, bool coloured) {
  const auto paint = [&](const char* colour, const std::string& text) {
    return coloured ? std::string("\x1b[") + colour + "m" + text + "\x1b[0m" : text;
  };
  const auto alarm = [&](const std::string& text) { return paint("1;31", text); };
  const auto frame = [&](const std::string& text) { return paint("1;34", text); };

  std::string text = alarm("error " + printable(report.code)) + paint("1", ": " + printable(report.message)) + "\n";
  std::string margin = "  ";
  if (const auto& excerpt = report.excerpt) {
    const std::string line = std::to_string(excerpt->position.line);
    const std::string before = printable_code(excerpt->before);
    const std::string marked = printable_code(excerpt->marked);
    margin.assign(line.size() + 1, ' ');
    text += margin + frame("-->") + " " + printable(excerpt->name) + ":" + line + ":" +
            std::to_string(excerpt->position.column) + "\n";
    text += margin + frame(" |") + "\n";
    const std::string code = before + marked + printable_code(excerpt->after);
    text += frame(" " + line + " |") + (code.empty() ? "" : " ") + code + "\n";
    text += margin + frame(" |") + std::string(display_width(before) + 1, ' ') +
            alarm(std::string(std::max<std::size_t>(display_width(marked), 1), '^')) + "\n";
  }
  for (const std::string& note : report.notes) text += margin + frame(" =") + " " + printable(note) + "\n";
  for (const std::string& hint : report.hints) {
    text += margin + frame(" =") + " " + paint("1", "hint:") + " " + printable(hint) + "\n";
  }
  return text;
}

}  // namespace

void print_report(const Report& report, ReportStyle style) {
  print_to_standard_error(style == ReportStyle::Json ? as_json(report)
                                                     : as_text(report, style == ReportStyle::Coloured));
}

void print_to_standard_error(std::string_view text) { std::fwrite(text.data(), 1, text.size(), stderr); }

}  // namespace jsonata::cli
