#include "cli/command.hpp"

#include <unistd.h>

#include <new>
#include <utility>

#include "cli/input/decoding.hpp"
#include "cli/input/file.hpp"
#include "cli/input/gzip.hpp"
#include "cli/output/colour.hpp"
#include "cli/output/replacement.hpp"
#include "cli/report/explanation.hpp"
#include "cli/report/failures.hpp"
#include "cli/report/printable.hpp"
#include "cli/slurp.hpp"

namespace jsonata::cli {
namespace {

bool writes_to_standard_output(const Settings& settings) { return !settings.output_file && !settings.in_place; }

InputPlan plan_for(const Settings& settings, const Program& program) {
  const Framing json_framing = settings.dress.sequence ? Framing::Sequence : Framing::Json;
  Options options;
  options.bindings = load_bindings(settings);
  options.limits = settings.limits;
  Mapping mapping{.expression = program.expression(),
                  .options = options,
                  .format = settings.format,
                  .reading = settings.reading,
                  .framing = settings.raw_input ? Framing::Lines : json_framing,
                  .items = settings.items,
                  .keeps = settings.slurp,
                  .splits_arrays = settings.lines,
                  .dress = settings.dress,
                  .unbuffered = settings.unbuffered,
                  .keep_going = settings.keep_going};
  if (settings.explain) mapping.explainer = std::make_shared<Explainer>(program.expression());
  const bool by_default = writes_to_standard_output(settings) && wants_colour(STDOUT_FILENO);
  mapping.dress.colour = !settings.in_place && settings.colour.value_or(by_default);
  mapping.dress.indent = settings.format.indent;
  mapping.dress.raw_strings = settings.format.raw_strings;
  if (mapping.dress.array || mapping.dress.ascii) mapping.format.raw_strings = false;
  return {std::move(mapping), {settings.encoding, !settings.raw_input}, settings.name_variable};
}

bool exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

}  // namespace

Command::Command(const Settings& settings, const ThreadPlan& threads, ReportStyle style)
    : settings_(settings),
      style_(style),
      program_(settings),
      plan_(plan_for(settings, program_)),
      inputs_(plan_, threads) {}

ExitStatus Command::run() {
  if (settings_.action == Settings::Action::Check) return ExitStatus::Success;
  const bool streams = settings_.action == Settings::Action::Evaluate && !settings_.null_input && !settings_.slurp;
  const bool shows_results = writes_to_standard_output(settings_) && isatty(STDOUT_FILENO) != 0;
  if (streams && !shows_results && talks_to_a_person()) progress_.emplace(settings_.files);

  try {
    if (settings_.in_place) {
      for (const std::string& file : settings_.files) {
        if (goes_on()) replace_input(file);
      }
    } else if (settings_.output_file) {
      produce_file(*settings_.output_file, settings_.files);
    } else {
      Output output(STDOUT_FILENO, "<stdout>");
      produce(output, settings_.files);
    }
  } catch (const OutputClosed&) {
    // What has happened so far decides the status.
  }
  progress_.reset();
  if (settings_.action == Settings::Action::Evaluate && !last_result_ && failures_ == 0 && talks_to_a_person()) {
    if (const std::string hint = program_.expression().hint_for_no_result(); !hint.empty()) {
      print_to_standard_error("There was no result: " + printable(hint) + "\n");
    }
  }
  if (settings_.explain) print_explanation(plan_.mapping.explainer->explanation(), program_.texts(), style_);
  return status();
}

void Command::replace_input(const std::string& path) {
  path_ = path;
  try {
    if (File file(path); is_gzip(file))
      throw io_error("replace", path, "it is gzip data, and the results would not be");
    produce_file(path, {&path, 1});
  } catch (const Fatal& fatal) {
    if (fatal.ends_the_command) throw;
    fail_file(fatal);
  }
}

void Command::produce_file(const std::string& path, Files files) {
  const std::size_t earlier_failures = failures_;
  Replacement replacement(path, settings_.in_place ? Replacement::Role::Input : Replacement::Role::Output);
  Output output(replacement.descriptor(), path);
  const bool has_results = produce(output, files);
  if (failures_ != earlier_failures) return;
  if (settings_.in_place && !has_results) {
    Report report("X4003", "the expression gave no result, so -i would leave " + path + " empty; it is unchanged");
    report.file = path;
    return complain(report, ExitStatus::Failed);
  }
  replacement.commit();
}

/// Gives whether any result was written.
bool Command::produce(Output& output, Files files) {
  production_.emplace(Production{output});
  try {
    evaluate(files);
  } catch (const Error& error) {
    Report report = program_.describe(error);
    if (settings_.slurp && !settings_.null_input) {
      if (files.size() == 1) report.file = input_name(files[0]);
      if (report.file) report.notes.push_back("in " + *report.file);
      suggest_items(report);
    }
    complain(report, ExitStatus::Failed);
  } catch (const std::bad_alloc&) {
    production_.reset();
    output.flush();
    Report report("X2003", "out of memory");
    if (!settings_.null_input && !settings_.raw_input && !settings_.items) suggest_items(report);
    Fatal fatal(ExitStatus::Failed, std::move(report));
    fatal.ends_the_command = true;
    throw std::move(fatal);
  } catch (...) {
    production_.reset();
    output.flush();
    throw;
  }
  const bool has_results = production_->has_results;
  production_.reset();
  // An array that a failure has cut short stays open, so that no reader takes it for all of the results.
  if (plan_.mapping.dress.array && goes_on()) output.write(plan_.mapping.dress.closing(!has_results));
  output.flush();
  return has_results;
}

void Command::evaluate(Files files) {
  const Expression& expression = program_.expression();
  if (settings_.action == Settings::Action::Ast) {
    return map_once(compile("$"), {}, [&](Mapper& mapper) { mapper.map(expression.ast()); });
  }
  if (settings_.null_input) return map_once(expression, {}, [](Mapper& mapper) { mapper.map({}); });
  if (settings_.slurp && settings_.raw_input) {
    const Value text = read_as_text(files);
    if (goes_on()) map_once(expression, files, [&](Mapper& mapper) { mapper.map(text); });
    return;
  }
  const std::size_t earlier_failures = failures_;
  inputs_.run(files, *this);
  if (settings_.items && !production_->search.found && failures_ == earlier_failures) {
    Report report = describe_missing_items(*settings_.items, production_->search);
    if (files.size() == 1) report.file = input_name(files[0]);
    return complain(report, ExitStatus::Failed);
  }
  if (settings_.slurp && goes_on())
    map_once(expression, files, [&](Mapper& mapper) { mapper.map_kept(production_->kept); });
}

Value Command::read_as_text(Files files) {
  std::string text;
  for (const std::string& path : files) {
    if (!goes_on()) break;
    begin_file(path);
    try {
      slurp_text(*open_text(path, plan_.decoding), plan_.mapping, *this, text);
    } catch (const Fatal& fatal) {
      if (fatal.ends_the_command) throw;
      fail_file(fatal);
    }
  }
  return text;
}

/// For a value that was read from `files`, or from none.
template <typename Map>
void Command::map_once(const Expression& expression, Files files, Map map) {
  Mapping mapping = plan_.mapping;
  mapping.expression = expression;
  if (plan_.name_variable && !files.empty()) mapping.options.bindings[*plan_.name_variable] = name_of_input(files[0]);
  Mapper mapper(mapping);
  map(mapper);
  if (mapper.outcomes().last_result) last_result_ = mapper.outcomes().last_result;
  write(mapper.output());
}

void Command::complain(const Report& report, ExitStatus status) {
  ++failures_;
  is_stopped_ = !settings_.keep_going;
  if (worst_ != ExitStatus::UsageOrIo) worst_ = status;
  flush();  // Where both go to one place, the results before a failure come before its message.
  if (progress_) progress_->erase();
  print_report(report, style_);
}

bool Command::talks_to_a_person() const { return style_ != ReportStyle::Json && isatty(STDERR_FILENO) != 0; }

ExitStatus Command::status() const {
  if (failures_ > 0 || !settings_.exit_status) return worst_;
  if (!last_result_) return ExitStatus::NoResult;
  return last_result_ == Stream::Outcome::FalseOrNull ? ExitStatus::FalseOrNull : ExitStatus::Success;
}

void Command::write(std::string_view output) {
  if (output.empty()) return;
  if (!std::exchange(production_->has_results, true) && plan_.mapping.dress.array) {
    production_->output.write(plan_.mapping.dress.opening());
    output.remove_prefix(1);
  }
  production_->output.write(output);
  if (settings_.unbuffered) flush();
}

void Command::flush() {
  if (production_) production_->output.flush();
}

void Command::fail(const PlacedFailure& placed) {
  const Failure& failure = placed.failure;
  Report report = failure.fault ? Report(failure.error) : program_.describe(failure.error);
  report = place_report(std::move(report), placed, input_name(path_), settings_.reading.lenient);
  // What is kept fills the memory, though the document that finds it full may be small.
  if (settings_.slurp && !placed.is_large) suggest_items(report);
  complain(report, ExitStatus::Failed);
  is_stopped_ = failure.ends_the_run;
}

void Command::advance(const Advance& advance) {
  if (advance.last_result) last_result_ = advance.last_result;
  merge(production_->search, advance.search);
  if (advance.kept.size() > 0) production_->kept.push_back(advance.kept);
  if (advance.kept.size() > 0 || advance.is_within_document) memory_.check();
  if (progress_) progress_->update(advance.file_offset);
}

void Command::begin_file(const std::string& path) {
  path_ = path;
  if (path == "-" && isatty(STDIN_FILENO) != 0 && talks_to_a_person()) {
    print_to_standard_error("Reading from the terminal: Ctrl-D ends the input, and -n runs with none.\n");
    if (exists(settings_.expression))
      print_to_standard_error("To read a file, give an expression first, such as '$'.\n");
  }
}

void Command::fail_file(const Fatal& fatal) {
  Report report = fatal.report;
  if (!exists(path_) && exists(settings_.expression)) {
    report.hints.emplace_back("the expression comes first, then the files; -f reads it from a file");
  }
  complain(report, fatal.status);
}

void Command::end_file() {
  if (progress_) progress_->next_file();
}

}  // namespace jsonata::cli
