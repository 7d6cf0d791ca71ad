#include "cli/checking.hpp"

#include <unistd.h>

#include <jsonata/tools.hpp>

#include "cli/input/file.hpp"
#include "cli/input/gzip.hpp"
#include "cli/output/output.hpp"
#include "cli/output/replacement.hpp"
#include "cli/program.hpp"

namespace jsonata::cli {
namespace {

void write_all(int descriptor, const std::string& name, std::string_view text) {
  Output output(descriptor, name);
  output.write(text);
  output.flush();
}

void replace_with(const std::string& path, Replacement::Role role, std::string_view text) {
  Replacement replacement(path, role);
  write_all(replacement.descriptor(), path, text);
  replacement.commit();
}

/// Reading a file drops the CR of each CRLF. One that is left, in a string, needs another in front to outlast that.
std::string for_a_file(std::string_view text) {
  std::string written;
  for (std::size_t at = 0; at < text.size(); ++at)
    written.append(text.substr(at).starts_with("\r\n") ? 2 : 1, text[at]);
  return written;
}

}  // namespace

ExitStatus run_lint(const Settings& settings, ReportStyle style) {
  const Program program(settings);
  std::vector<std::string> declared = settings.declared;
  for (const auto& binding : load_bindings(settings)) declared.push_back(binding.first);
  if (settings.name_variable) declared.push_back(*settings.name_variable);
  const std::vector<Finding> findings = lint(program.expression(), declared);
  for (const Finding& finding : findings) print_report(program.describe(finding), style);
  return findings.empty() ? ExitStatus::Success : ExitStatus::Findings;
}

ExitStatus run_format(const Settings& settings) {
  const Program program(settings);
  const std::string& source = program.expression().source();
  const std::string text = format_expression(source);
  if (settings.in_place) {
    const std::string& path = *settings.expression_file;
    if (File file(path); is_gzip(file))
      throw io_error("replace", path, "it is gzip data, and the new text would not be");
    if (text != source) replace_with(path, Replacement::Role::Input, for_a_file(text));
  } else if (settings.output_file) {
    replace_with(*settings.output_file, Replacement::Role::Output, for_a_file(text));
  } else {
    write_all(STDOUT_FILENO, "<stdout>", text);
  }
  return ExitStatus::Success;
}

}  // namespace jsonata::cli
