// The jsonata-cpp command. docs/command.md is its manual.
//
//   options    the command line            input/   files, gzip, encodings, and the memory that holds them
//   program    expression and bindings     stream/  cutting input into chunks and mapping them on all cores
//   command    ties the rest together      output/  writing, colour, replacing a file
//   checking   --lint and --fmt            report/  errors and their hints, and what --explain writes
//   platform   what only Linux has
#include <unistd.h>

#include <algorithm>
#include <csignal>
#include <cstdlib>
#include <jsonata/jsonata.hpp>
#include <new>
#include <optional>
#include <span>
#include <string>

#include "cli/checking.hpp"
#include "cli/command.hpp"
#include "cli/help.hpp"
#include "cli/input/file.hpp"
#include "cli/options.hpp"
#include "cli/output/colour.hpp"

namespace jsonata::cli {
namespace {

/// Leaves freeing to the system, which is quicker at it. Nothing is buffered by now.
[[noreturn]] void finish(ExitStatus status) { std::_Exit(static_cast<int>(status)); }

/// Runs `task`, and finishes with a report if it throws.
template <typename Task>
void guarded(ReportStyle style, Task task) noexcept {
  try {
    return task();
  } catch (const OutputClosed&) {
    finish(ExitStatus::Success);
  } catch (const Fatal& fatal) {
    print_report(fatal.report, style);
    finish(fatal.status);
  } catch (const Error& error) {
    print_report(Report(error), style);
  } catch (const std::bad_alloc&) {
    print_report({"X2003", "out of memory"}, style);
  }
  finish(ExitStatus::Failed);
}

void print(std::string_view text) {
  Output output(STDOUT_FILENO, "<stdout>");
  output.write(text);
  output.flush();
}

/// So long that the vector reader will be wanted.
bool starts_with_long_json(const Settings& settings) {
  return settings.action == Settings::Action::Evaluate && !settings.null_input && !settings.raw_input &&
         regular_file_size(settings.files.front()) > std::size_t{1} << 20;
}

/// The first parse loads simdjson, which takes about as long as compiling an expression and opening its input.
void load_vector_reader() noexcept {
  try {
    Value::parse("[]");
  } catch (const std::exception&) {
    // Whoever reads the input will meet the same lack of memory, and report it.
  }
}

/// With several threads a document may be mapped twice, which --explain would count. Its calls take more stack.
ThreadPlan plan_threads_for(const Settings& settings) {
  const std::size_t depth = settings.limits.max_depth;
  return settings.explain ? plan_threads(1, std::min(depth, SIZE_MAX / 4) * 4) : plan_threads(settings.jobs, depth);
}

ExitStatus carry_out(const Settings& settings, const ThreadPlan& threads, ReportStyle style) {
  if (settings.action == Settings::Action::Lint) return run_lint(settings, style);
  if (settings.action == Settings::Action::Format) return run_format(settings);
  finish(Command(settings, threads, style).run());
}

void run(std::span<char* const> arguments, ReportStyle style) {
  const Settings settings = parse_options(arguments);
  if (settings.action == Settings::Action::Help) return print(help_text);
  if (settings.action == Settings::Action::Version) return print("jsonata-cpp " + std::string(version()) + "\n");
  if (style == ReportStyle::Coloured && settings.colour == false) style = ReportStyle::Plain;

  const ThreadPlan threads = plan_threads_for(settings);
  // A file is replaced with no other thread running.
  const bool may_load_aside = threads.jobs > 1 && !settings.in_place && !settings.output_file;
  std::optional<Thread> head_start;
  if (may_load_aside && starts_with_long_json(settings)) head_start.emplace(std::size_t{1} << 20, load_vector_reader);
  run_with_stack(threads.stack_size, [&] { guarded(style, [&] { finish(carry_out(settings, threads, style)); }); });
}

}  // namespace
}  // namespace jsonata::cli

int main(int count, char** words) {
  using namespace jsonata::cli;
  // A closed pipe and a file that may not grow then show as failed writes.
  std::signal(SIGPIPE, SIG_IGN);
  std::signal(SIGXFSZ, SIG_IGN);

  const auto arguments = std::span<char* const>(words, static_cast<std::size_t>(count)).subspan(count > 0 ? 1 : 0);
  const ReportStyle text_style = wants_colour(STDERR_FILENO) ? ReportStyle::Coloured : ReportStyle::Plain;
  const ReportStyle style = wants_json_errors(arguments) ? ReportStyle::Json : text_style;
  guarded(style, [&] { run(arguments, style); });
}
