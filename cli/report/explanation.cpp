#include "cli/report/explanation.hpp"

#include <algorithm>
#include <array>
#include <numeric>

#include "cli/report/printable.hpp"

namespace jsonata::cli {
namespace {

using Part = Explanation::Part;

// Together, these fill a tall screen of 100 columns.
constexpr std::size_t most_findings_shown = 10;
constexpr std::size_t most_rows = 40;
constexpr std::size_t screen_width = 100;
constexpr std::size_t widest_part = 40;
constexpr std::size_t deepest_row = 8;
constexpr std::size_t longest_quotation = 200;

/// The text on one line, made harmless, and cut to a width.
std::string fitted(std::string_view text, std::size_t width, bool joins_blanks = false) {
  std::string line;
  std::size_t used = 0;
  std::size_t size_with_room = 0;
  for (std::size_t begin = 0, end = 0; begin < text.size(); begin = end) {
    for (++end; end < text.size() && is_continuation(text[end]);) ++end;
    const bool is_blank = joins_blanks && std::string_view(" \t\r\n").find(text[begin]) != std::string_view::npos;
    if (is_blank && line.ends_with(' ')) continue;
    const std::string character = is_blank ? " " : printable(text.substr(begin, end - begin));
    used += display_width(character);
    if (used > width) return line.substr(0, size_with_room) + "…";
    line += character;
    if (used < width) size_with_room = line.size();
  }
  return line;
}

std::string_view text_of(const Texts& texts, const std::string& file, Error::Span span) {
  return std::string_view(texts.source(file)).substr(span.begin, span.end - span.begin);
}

std::string with_count(std::uint64_t count, const char* noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

// As JSON

template <typename Item, typename Write>
std::string json_array(const std::vector<Item>& items, Write write) {
  std::string text = "[";
  for (const Item& item : items) text.append(text.size() > 1 ? "," : "").append(write(item));
  return text + "]";
}

std::string json_place(const Texts& texts, const std::string& file, Error::Span span) {
  const Position position = texts.position(file, span.begin);
  std::string_view quotation = text_of(texts, file, span);
  std::size_t size = std::min(quotation.size(), longest_quotation);
  while (size < quotation.size() && is_continuation(quotation[size])) ++size;
  return ",\"file\":" + printable_json(texts.name(file)) + ",\"line\":" + std::to_string(position.line) +
         ",\"column\":" + std::to_string(position.column) + ",\"begin\":" + std::to_string(span.begin) +
         ",\"end\":" + std::to_string(span.end) + ",\"text\":" + printable_json(quotation.substr(0, size));
}

std::string explanation_as_json(const Explanation& explanation, const Texts& texts) {
  const auto finding = [&](const Finding& one) {
    return "{\"code\":" + printable_json(one.code) + ",\"message\":" + printable_json(one.message) +
           ",\"hint\":" + (one.hint.empty() ? "null" : printable_json(one.hint)) +
           json_place(texts, one.file, one.span) + "}";
  };
  const auto call = [&](const Explanation::Call& one) {
    return "{\"name\":" + printable_json(one.name) + ",\"arguments\":" + json_array(one.arguments, printable_json) +
           json_place(texts, one.file, one.span) + "}";
  };
  const auto part = [&](const Part& one) {
    return "{\"kind\":" + printable_json(one.kind) + json_place(texts, one.file, one.span) +
           ",\"depth\":" + std::to_string(one.depth) + ",\"runs\":" + std::to_string(one.runs) +
           ",\"empty_runs\":" + std::to_string(one.empty_runs) + ",\"values_in\":" + std::to_string(one.values_in) +
           ",\"values_out\":" + std::to_string(one.values_out) +
           ",\"samples\":" + json_array(one.samples, printable_json) + "}";
  };
  return "{\"findings\":" + json_array(explanation.findings, finding) +
         ",\"calls\":" + json_array(explanation.calls, call) +
         ",\"calls_left_out\":" + std::to_string(explanation.calls_left_out) +
         ",\"evaluations\":" + std::to_string(explanation.evaluations) +
         ",\"failures\":" + std::to_string(explanation.failures) + ",\"parts\":" + json_array(explanation.parts, part) +
         "}\n";
}

// As a table

struct Row {
  Part part;
  std::size_t level = 0;  ///< How many rows enclose it.
};

bool has_row(const Part& part, const Texts& texts) {
  if (part.kind == "variable") {
    const std::string_view rest = std::string_view(texts.source(part.file)).substr(part.span.end);
    return rest.starts_with('.') || rest.starts_with('[');  // It starts a path.
  }
  constexpr std::array kinds{"step", "predicate", "sort", "grouping", "binding", "branch", "call"};
  return std::find(kinds.begin(), kinds.end(), part.kind) != kinds.end();
}

/// Whether `next` goes on from a name that gave one value each time, so that `a.b` says all that `a` and `b` would.
bool continues(const Part& step, const Part& next, const Texts& texts) {
  const auto is_name = [&](const Part& part) {
    return part.kind == "step" && text_of(texts, part.file, part.span).find_first_of("([{") == std::string_view::npos;
  };
  return next.file == step.file && next.span.begin == step.span.end + 1 &&
         texts.source(step.file)[step.span.end] == '.' && (is_name(step) || step.kind == "variable") && is_name(next) &&
         step.empty_runs == 0 && step.values_out == step.runs && next.runs == step.runs &&
         (next.empty_runs == 0 || step.kind == "variable");
}

std::vector<Row> rows_of(const std::vector<Part>& parts, const Texts& texts) {
  std::vector<Row> rows;
  std::vector<std::size_t> enclosing;
  for (std::size_t index = 0; index < parts.size(); ++index) {
    Part part = parts[index];
    const auto is_closed = [&](const Part& outer) {
      return outer.file != part.file || outer.span.end <= part.span.begin;
    };
    while (!enclosing.empty() && is_closed(rows[enclosing.back()].part)) enclosing.pop_back();
    for (; index + 1 < parts.size() && continues(part, parts[index + 1], texts); ++index) {
      const std::size_t begin = part.span.begin;
      part = parts[index + 1];
      part.span.begin = begin;
    }
    const bool defines_function = part.kind == "binding" && part.samples == std::vector<std::string>{"function"};
    if (!has_row(part, texts) || defines_function) continue;
    if (!enclosing.empty()) {
      const Part& outer = rows[enclosing.back()].part;
      const bool says_the_same = outer.span.begin == part.span.begin && outer.span.end == part.span.end;
      if (says_the_same || (outer.runs == 0 && part.runs == 0)) continue;
    }
    rows.push_back({std::move(part), enclosing.size()});
    enclosing.push_back(rows.size() - 1);
  }
  return rows;
}

/// Keeps the rows that tell most: where something was lost or chosen, then the outer ones.
void keep_most_telling(std::vector<Row>& rows) {
  const auto rank = [&](std::size_t index) {
    const Part& part = rows[index].part;
    const bool chooses = part.kind == "predicate" || part.kind == "binding" || part.kind == "branch";
    const int interest = part.runs > 0 && part.empty_runs > 0 ? 0 : chooses ? 1 : 2;
    return std::pair(interest, rows[index].level);
  };
  std::vector<std::size_t> order(rows.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](std::size_t left, std::size_t right) { return rank(left) < rank(right); });
  order.resize(std::min(order.size(), most_rows));
  std::sort(order.begin(), order.end());
  std::vector<Row> kept;
  kept.reserve(order.size());
  for (const std::size_t index : order) kept.push_back(std::move(rows[index]));
  rows = std::move(kept);
}

std::string outcome_of(const Part& part) {
  if (part.runs == 0) return "(never ran)";
  if (part.samples.empty()) return part.empty_runs > 0 ? "(nothing)" : "(no result)";
  std::string text = part.empty_runs > 0 ? "(nothing " + with_count(part.empty_runs, "time") + ") " : "";
  for (const std::string& sample : part.samples) text += (&sample == part.samples.data() ? "" : ", ") + sample;
  return text;
}

std::string table_of(const std::vector<Row>& rows, const Texts& texts) {
  constexpr std::size_t columns = 5;
  std::vector<std::array<std::string, columns>> cells{{"at", "part", "runs", "in", "out"}};
  for (const auto& [part, level] : rows) {
    const Position position = texts.position(part.file, part.span.begin);
    const std::string indent(std::min(level, deepest_row), ' ');
    cells.push_back({std::to_string(position.line) + ":" + std::to_string(position.column),
                     indent + fitted(text_of(texts, part.file, part.span), widest_part - indent.size(), true),
                     std::to_string(part.runs), std::to_string(part.values_in), std::to_string(part.values_out)});
  }
  std::array<std::size_t, columns> widths{};
  for (const auto& row : cells) {
    for (std::size_t column = 0; column < columns; ++column)
      widths[column] = std::max(widths[column], display_width(row[column]));
  }
  const std::size_t used = std::accumulate(widths.begin(), widths.end(), 2 * columns);
  const std::size_t room = std::max<std::size_t>(screen_width - std::min(screen_width, used), 20);
  std::string text;
  for (std::size_t index = 0; index < cells.size(); ++index) {
    const Part* part = index > 0 ? &rows[index - 1].part : nullptr;
    if (part != nullptr && part->file != (index > 1 ? rows[index - 2].part.file : ""))
      text += "in " + printable(part->file) + ":\n";
    for (std::size_t column = 0; column < columns; ++column) {
      const std::string& cell = cells[index][column];
      const std::string padding(widths[column] - display_width(cell), ' ');
      text.append(column < 2 ? cell : padding).append(column < 2 ? padding : cell).append("  ");
    }
    text += (part != nullptr ? fitted(outcome_of(*part), room) : "sample") + "\n";
  }
  return text;
}

std::string explanation_as_text(const Explanation& explanation, const Texts& texts, bool coloured) {
  const auto bold = [&](const std::string& text) { return coloured ? "\x1b[1m" + text + "\x1b[0m" : text; };
  const auto where = [&](const std::string& file, Error::Span span) {
    const Position position = texts.position(file, span.begin);
    return printable(texts.name(file)) + ":" + std::to_string(position.line) + ":" + std::to_string(position.column);
  };
  const auto more = [](std::size_t count, const char* noun) {
    return "and " + with_count(count, noun) + "; --error-format json has all\n";
  };
  std::string text;
  if (!explanation.calls.empty()) {
    text += bold(explanation.failures > 1 ? "The first error" : "The error") +
            " arose in these calls, the innermost first:\n";
    for (const Explanation::Call& call : explanation.calls) {
      text += "  " + printable(call.name) + "(";
      const std::size_t room = std::max<std::size_t>(70 / std::max<std::size_t>(call.arguments.size(), 1), 12);
      for (const std::string& argument : call.arguments)
        text += (&argument == call.arguments.data() ? "" : ", ") + fitted(argument, room);
      text += ") at " + where(call.file, call.span) + "\n";
    }
    if (explanation.calls_left_out > 0) text += "  and " + with_count(explanation.calls_left_out, "more call") + "\n";
    text += "\n";
  }
  const std::vector<Finding>& findings = explanation.findings;
  for (std::size_t index = 0; index < std::min(findings.size(), most_findings_shown); ++index) {
    const Finding& finding = findings[index];
    text += bold(finding.code) + " at " + where(finding.file, finding.span) + ": " + printable(finding.message) + "\n";
    if (!finding.hint.empty()) text += "  hint: " + printable(finding.hint) + "\n";
  }
  if (findings.size() > most_findings_shown) text += more(findings.size() - most_findings_shown, "more finding");
  if (!findings.empty()) text += "\n";

  text += bold(with_count(explanation.evaluations, "evaluation"));
  if (explanation.failures > 0) text += ", " + std::to_string(explanation.failures) + " failed";
  text += findings.empty() ? ", no findings\n" : "\n";
  std::vector<Row> rows = rows_of(explanation.parts, texts);
  if (rows.empty() && !explanation.parts.empty()) rows.push_back({explanation.parts[0]});
  const std::size_t all_rows = rows.size();
  keep_most_telling(rows);
  if (explanation.evaluations == 0) return text;
  return text + table_of(rows, texts) + (all_rows > rows.size() ? more(all_rows - rows.size(), "more part") : "");
}

}  // namespace

void print_explanation(const Explanation& explanation, const Texts& texts, ReportStyle style) {
  print_to_standard_error(style == ReportStyle::Json
                              ? explanation_as_json(explanation, texts)
                              : explanation_as_text(explanation, texts, style == ReportStyle::Coloured));
}

}  // namespace jsonata::cli
