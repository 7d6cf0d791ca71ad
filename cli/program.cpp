#include "cli/program.hpp"

#include <utility>

#include "cli/input/decoding.hpp"
#include "cli/input/file.hpp"
#include "cli/report/bad_input.hpp"
#include "cli/report/printable.hpp"
#include "cli/report/shell_hint.hpp"

namespace jsonata::cli {
namespace {

Fault fault_in(const std::string& name, const Text& text, std::size_t offset) {
  return {name, Position().after(std::string_view(text.text).substr(0, offset)), text.text, offset, text.encoding};
}

/// Gives the text if it is UTF-8.
std::string checked(Text text, const std::string& name, bool from_file, ExitStatus status) {
  const std::size_t invalid = find_invalid_utf8(text.text);
  if (invalid == std::string::npos) return std::move(text.text);
  Fault fault = fault_in(name, text, invalid);
  fault.is_lenient = status == ExitStatus::BadExpression;  // That flag would not help.
  Report report = describe_bad_input({"X1003", ""}, fault);
  if (!from_file) report.hints.clear();  // --encoding is for files.
  throw Fatal(status, std::move(report));
}

/// Line ends count in a string that spans lines and in an error's position, so CRLF must not show.
std::string with_plain_line_ends(std::string_view text) {
  std::string plain;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (!text.substr(at).starts_with("\r\n")) plain += text[at];
  }
  return plain;
}

std::string load_expression(const std::string& path, const Settings& settings) {
  return with_plain_line_ends(
      checked(read_text(path, settings.encoding), input_name(path), true, ExitStatus::BadExpression));
}

Value parse_json(const Text& json, const std::string& name, const ReadOptions& reading,
                 decltype(&Value::parse) parse = Value::parse) {
  try {
    return parse(json.text, reading);
  } catch (const Error& error) {
    if (!error.input_offset()) throw;
    Fault fault = fault_in(name, json, fault_offset(error, json.text, 0));
    fault.is_lenient = reading.lenient;
    const std::size_t start = json.text.find_first_not_of(" \t\r\n");
    fault.is_on_first_line = json.text.find('\n', start) >= fault.offset;
    throw Fatal(ExitStatus::UsageOrIo, describe_bad_input(Report(error), fault));
  }
}

Value load_json(const std::string& path, const Settings& settings, decltype(&Value::parse) parse) {
  return parse_json(read_text(path, settings.encoding), input_name(path), settings.reading, parse);
}

Value load_text(const std::string& path, const Settings& settings) {
  Text text = read_text(path, settings.encoding, false);
  if (settings.reading.lenient) return with_invalid_replaced(text.text);
  return checked(std::move(text), input_name(path), true, ExitStatus::UsageOrIo);
}

Value parse_argument(const BindingOption& binding, const ReadOptions& reading) {
  const std::string name = "--argjson " + binding.name;
  const Text json{checked({binding.value, ""}, name, false, ExitStatus::UsageOrIo), ""};
  try {
    return parse_json(json, name, reading);
  } catch (Fatal& fatal) {
    if (json.text.find_first_of("{[\"") == std::string::npos)
      fatal.report.hints.emplace_back("bind plain text with --arg");
    throw;
  }
}

void bind_file(Bindings& bindings, const std::string& path, const Settings& settings) {
  const Value object = load_json(path, settings, Value::parse);
  if (object.type() != Value::Type::Object) {
    throw usage_error("--bindings takes a file that holds an object, but " + input_name(path) + " holds another value",
                      R"({"rate": 0.2} binds $rate)");
  }
  for (std::size_t i = 0; i < object.size(); ++i) bindings.insert_or_assign(std::string(object.key(i)), object[i]);
}

}  // namespace

Program::Program(const Settings& settings)
    : is_from_file_(settings.expression_file.has_value()), expression_(compile(settings)) {}

Expression Program::compile(const Settings& settings) {
  if (const auto& path = settings.expression_file) {
    texts_.add("", input_name(*path), load_expression(*path, settings));
  } else {
    texts_.add("", "expression", checked({settings.expression, ""}, "expression", false, ExitStatus::BadExpression));
  }
  CompileOptions options = settings.compiling;
  for (const auto& [name, path] : settings.imports) {
    options.imports.push_back({name, load_expression(path, settings), input_name(path)});
    texts_.add(input_name(path), input_name(path), options.imports.back().source);
  }
  try {
    return jsonata::compile(texts_.source(""), options);
  } catch (const Error& error) {
    if (error.code() == "X3002") throw usage_error("--import: " + error.message(), error.hint());
    Report report = describe(error);
    if (is_from_file_ || !error.file().empty()) name_text(report, error.file());
    throw Fatal(ExitStatus::BadExpression, std::move(report));
  }
}

/// For a report that is about no input.
void Program::name_text(Report& report, const std::string& file) const {
  if (is_from_file_ || !file.empty()) report.file = texts_.name(file);
  if (report.excerpt) {
    report.line = report.excerpt->position.line;
    report.column = report.excerpt->position.column;
  } else if (!file.empty()) {
    report.notes.push_back("in " + file);
  }
}

Report Program::describe(const Error& error) const {
  Report report(error);
  if (const auto span = error.span()) {
    report.excerpt = texts_.excerpt(error.file(), *span);
    report.is_in_import = !error.file().empty();
  }
  if (!is_from_file_ && error.file().empty() && was_emptied_by_shell(texts_.source(""), error)) {
    report.hints.emplace_back("the shell removes $names inside double quotes; use single quotes");
  }
  return report;
}

Report Program::describe(const Finding& finding) const {
  Report report(finding.code, finding.message);
  if (!finding.hint.empty()) report.hints.push_back(finding.hint);
  report.excerpt = texts_.excerpt(finding.file, finding.span);
  name_text(report, finding.file);
  return report;
}

Bindings load_bindings(const Settings& settings) {
  using Kind = BindingOption::Kind;
  Bindings bindings;
  for (const BindingOption& binding : settings.bindings) {
    const auto& [kind, name, value] = binding;
    switch (kind) {
      case Kind::Text: bindings[name] = checked({value, ""}, "--arg " + name, false, ExitStatus::UsageOrIo); break;
      case Kind::Json: bindings[name] = parse_argument(binding, settings.reading); break;
      case Kind::Members: bind_file(bindings, value, settings); break;
      case Kind::TextFile: bindings[name] = load_text(value, settings); break;
      case Kind::JsonFile: bindings[name] = load_json(value, settings, Value::parse); break;
      case Kind::SlurpedFile: bindings[name] = load_json(value, settings, Value::parse_all); break;
    }
  }
  return bindings;
}

}  // namespace jsonata::cli
