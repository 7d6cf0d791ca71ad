// `$csv` and `$tsv`: an array of scalars as one row for a spreadsheet, quoted as jq's `@csv` and `@tsv` do.
#include <algorithm>
#include <array>
#include <cmath>

#include "engine/eval/calls/builtin.hpp"
#include "engine/json/writer.hpp"
#include "functions/families.hpp"

namespace jsonata::engine {
namespace {

struct Dialect {
  std::string_view name;
  char separator;
  std::string_view quote;
  std::string_view ignored_at_start;  ///< What a spreadsheet may drop from the start of a cell.
  std::string_view (*escape)(char);   ///< Empty for a byte that stands for itself.
};

std::string_view csv_escape(char byte) {
  switch (byte) {
    case '"': return "\"\"";
    case '\0': return "\\0";
    default: return {};
  }
}

std::string_view tsv_escape(char byte) {
  switch (byte) {
    case '\t': return "\\t";
    case '\n': return "\\n";
    case '\r': return "\\r";
    case '\\': return "\\\\";
    case '\0': return "\\0";
    default: return {};
  }
}

constexpr Dialect commas{"$csv", ',', "\"", " ", csv_escape};
constexpr Dialect tabs{"$tsv", '\t', "", " \"", tsv_escape};

bool may_be_formula(std::string_view text, const Dialect& dialect) {
  // The last four are the full-width signs, which East Asian editions of spreadsheets take for the plain ones.
  static constexpr std::array<std::string_view, 11> starts{"=",  "+",      "-",      "@",      "\t",    "\r",
                                                           "\n", "\uFF1D", "\uFF0B", "\uFF0D", "\uFF20"};
  for (; !text.empty() && dialect.ignored_at_start.find(text[0]) != std::string_view::npos; text.remove_prefix(1))
    spend();
  return std::any_of(starts.begin(), starts.end(), [&](std::string_view start) { return text.starts_with(start); });
}

template <const Dialect& dialect>
void write_text(StringBuilder& row, std::string_view text, bool guards_formulas) {
  row.put(dialect.quote);
  if (guards_formulas && may_be_formula(text, dialect)) row.put('\'');
  for_each_part(std::span(text), [&](std::span<const char> part) {
    for (const char byte : part) {
      const std::string_view escape = dialect.escape(byte);
      if (escape.empty()) {
        row.put(byte);
      } else {
        row.put(escape);
      }
    }
  });
  row.put(dialect.quote);
}

template <const Dialect& dialect>
Value row_of(Items cells, std::optional<bool> guards_formulas) {
  StringBuilder row;
  for (const Value& cell : cells) {
    spend();
    if (&cell != cells.data()) row.put(dialect.separator);
    if (cell.is_string()) {
      write_text<dialect>(row, cell.text(), guards_formulas.value_or(true));
    } else if (cell.is_container() || cell.is_function()) {
      fail("T0412", "every item of argument 1 of " + std::string(dialect.name) +
                        " must be a string, a number, a boolean or null, but one is " + describe(cell));
    } else if (cell.is_double() && !std::isfinite(cell.as_double())) {
      fail("D1001", std::string(dialect.name) + " cannot write " + describe(cell));
    } else if (!cell.is_null()) {
      write_json(row, cell);
    }
  }
  return row.finish();
}

}  // namespace

Family row_functions() {
  static constexpr std::array rows{
      extension<row_of<commas>>("csv", "<ab?:s>"),
      extension<row_of<tabs>>("tsv", "<ab?:s>"),
  };
  return rows;
}

}  // namespace jsonata::engine
