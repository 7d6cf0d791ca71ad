// The conformance runner: chooses the cases, runs each and reports.

#include <CLI/CLI.hpp>
#include <algorithm>
#include <fstream>
#include <functional>
#include <iostream>
#include <stdexcept>

#include "conformance/corrections.hpp"
#include "conformance/files.hpp"
#include "conformance/json_suite.hpp"
#include "conformance/junit.hpp"
#include "conformance/outcome.hpp"
#include "conformance/run_case.hpp"

namespace jsonata::conformance {
namespace {

namespace fs = std::filesystem;

constexpr int exit_failed = 1;
constexpr int exit_usage = 2;

struct Settings {
  std::vector<std::string> paths;
  std::vector<std::string> json_suites;
  std::vector<std::string> groups;
  std::vector<std::string> cases;
  std::string junit_file;
  unsigned timeout = 60000;
  bool verbose = false;
};

class Runner {
 public:
  explicit Runner(const Settings& settings) : settings_(settings) {}

  void run_cases_in(const fs::path& file) {
    if (!is_group_chosen(file)) return;
    Value content;
    try {
      content = Value::parse(read_file(file));
    } catch (const std::exception&) {
      return judge(file, "", [](Verdict& /*verdict*/) { throw; });
    }
    if (content.type() != Value::Type::Array) return run_one(file, "", content);
    for (std::size_t index = 0; index < content.size(); ++index) {
      run_one(file, '#' + std::to_string(index + 1), content[index]);
    }
  }

  void run_json_suite_file(const fs::path& file) {
    const std::string name = file.filename().string();
    if (!is_json_suite_file(name) || !is_group_chosen(file) || !is_case_chosen(file, "", Value())) return;
    judge(file, "", [&](Verdict& verdict) { verdict.failure = run_json_file(name, read_file(file)); });
  }

  const std::vector<Verdict>& verdicts() const { return verdicts_; }

 private:
  static std::string group_of(const fs::path& file) { return file.parent_path().filename().string(); }

  bool is_group_chosen(const fs::path& file) const {
    const auto names_it = [&](const std::string& group) { return group == group_of(file) || group == file.stem(); };
    return settings_.groups.empty() || std::any_of(settings_.groups.begin(), settings_.groups.end(), names_it);
  }

  bool is_case_chosen(const fs::path& file, const std::string& number, const Value& expression) const {
    const std::string name = group_of(file) + '/' + file.filename().string() + number;
    const std::string_view source = expression.type() == Value::Type::String ? expression.as_string() : "";
    return settings_.cases.empty() ||
           std::any_of(settings_.cases.begin(), settings_.cases.end(), [&](const auto& text) {
             // `paths.json#1` is not also `paths.json#12`.
             const bool named = text.find('#') != text.npos ? name.ends_with(text) : name.find(text) != name.npos;
             return named || source.find(text) != source.npos;
           });
  }

  void run_one(const fs::path& file, const std::string& number, const Value& fields) {
    if (!is_case_chosen(file, number, fields["expr"])) return;
    judge(file, number, [&](Verdict& verdict) {
      Case test = read_case(fields, file);
      std::chrono::milliseconds& timeout = test.options.limits.timeout;
      if (timeout.count() == 0) timeout = std::chrono::milliseconds(settings_.timeout);
      verdict.correction = correct_expectation(test);
      verdict.failure = run_case(test);
      if (!verdict.failure.empty() && fields["note"].type() == Value::Type::String) {
        verdict.failure.insert(0, report_line("note", fields["note"].as_string()));
      }
    });
  }

  /// A case that cannot be run has failed.
  void judge(const fs::path& file, const std::string& number, const std::function<void(Verdict&)>& check) {
    Verdict& verdict = verdicts_.emplace_back(Verdict{group_of(file), file.filename().string() + number});
    const std::string name = verdict.group + '/' + verdict.name;
    if (settings_.verbose) std::cout << "RUN " << name << '\n' << std::flush;
    try {
      check(verdict);
    } catch (const std::exception& error) {
      verdict.failure = report_line("cannot run", error.what());
    }
    if (!verdict.correction.empty()) std::cout << "CORRECTED " << name << ": " << verdict.correction << '\n';
    if (!verdict.failure.empty()) std::cout << "FAIL " << name << '\n' << verdict.failure << std::flush;
  }

  const Settings& settings_;
  std::vector<Verdict> verdicts_;
};

int run(const Settings& settings) {
  Runner runner(settings);
  for (const std::string& path : settings.paths) {
    for (const fs::path& file : find_json_files(path)) runner.run_cases_in(file);
  }
  for (const std::string& path : settings.json_suites) {
    for (const fs::path& file : find_json_files(path)) runner.run_json_suite_file(file);
  }
  const std::vector<Verdict>& verdicts = runner.verdicts();
  if (verdicts.empty()) throw std::runtime_error("no case to run: check the paths and filters, or see --help");

  const auto passed =
      std::count_if(verdicts.begin(), verdicts.end(), [](const Verdict& verdict) { return verdict.failure.empty(); });
  const auto failed = std::ssize(verdicts) - passed;
  std::cout << passed << " passed, " << failed << " failed\n";
  if (!settings.junit_file.empty() && !(std::ofstream(settings.junit_file) << junit_xml(verdicts) << std::flush)) {
    throw std::runtime_error("cannot write " + settings.junit_file);
  }
  return failed == 0 ? 0 : exit_failed;
}

int run_command(int argc, char** argv) {
  Settings settings;
  CLI::App app("Runs cases in the format of JSONata's test suite.", "jsonata-conformance");
  const auto repeatable = [&](const char* name, std::vector<std::string>& values, const char* type, const char* help) {
    app.add_option(name, values, help)->type_name(type)->allow_extra_args(false);
  };
  app.add_option("paths", settings.paths, "Files of cases, or folders to search for them")->type_name("PATH");
  repeatable("-g,--group", settings.groups, "NAME", "Only the folder, or the file less its .json, of this name");
  repeatable("-c,--case", settings.cases, "TEXT", "Only cases with this in their name or expression");
  repeatable("--json-suite", settings.json_suites, "PATH", "Check the JSON readers on JSONTestSuite's y_ and n_ files");
  app.add_option("--junit", settings.junit_file, "Also write a JUnit XML report")->type_name("FILE");
  app.add_option("--timeout", settings.timeout, "The time limit of a case that sets none; 0 for no limit")
      ->type_name("MS")
      ->capture_default_str();
  app.add_flag("-v,--verbose", settings.verbose, "Name each case before it runs");
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : exit_usage;
  }
  return run(settings);
}

}  // namespace
}  // namespace jsonata::conformance

int main(int argc, char** argv) {
  try {
    return jsonata::conformance::run_command(argc, argv);
  } catch (const std::exception& error) {
    std::cerr << "error: " << error.what() << '\n';
    return jsonata::conformance::exit_usage;
  }
}
