#include "cli/command.hpp"

#include <unistd.h>

#include <utility>

#include "cli/input/decoding.hpp"
#include "cli/input/file.hpp"
#include "cli/output/colour.hpp"
#include "cli/output/replacement.hpp"
#include "cli/report/bad_input.hpp"
#include "cli/report/hyphen_hint.hpp"
#include "cli/slurp.hpp"

namespace jsonata::cli {
namespace {

bool writes_to_standard_output(const Settings& settings) { return !settings.output_file && !settings.in_place; }

Mapping mapping_for(const Settings& settings, const Program& program) {
  const bool by_default = writes_to_standard_output(settings) && wants_colour(STDOUT_FILENO);
  return {.expression = program.expression(),
          .options = {.bindings = load_bindings(settings), .limits = settings.limits},
          .format = settings.format,
          .reading = settings.reading,
          .framing = settings.raw_input ? Framing::Lines : Framing::Json,
          .colour = !settings.in_place && settings.colour.value_or(by_default),
          .keep_going = settings.keep_going};
}

bool exists(const std::string& path) { return access(path.c_str(), F_OK) == 0; }

}  // namespace

Command::Command(const Settings& settings, const ThreadPlan& threads, ReportStyle style)
    : settings_(settings),
      threads_(threads),
      style_(style),
      program_(settings),
      mapping_(mapping_for(settings, program_)) {}

ExitStatus Command::run() {
  if (settings_.action == Settings::Action::Check) return ExitStatus::Success;
  const bool streams = settings_.action == Settings::Action::Evaluate && !settings_.null_input && !settings_.slurp;
  if (streams) pipeline_.emplace(mapping_, threads_);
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
    if (const auto name = find_hyphenated_name(program_.expression().source())) {
      print_to_standard_error("There was no result. If " + *name + " is one key, put it in back-quotes: `" + *name +
                              "`\n");
    }
  }
  return status();
}

void Command::replace_input(const std::string& path) {
  try {
    produce_file(path, {&path, 1});
  } catch (const WriteFailed&) {
    throw;
  } catch (const Fatal& fatal) {
    complain(fatal.report, fatal.status);
  }
}

void Command::produce_file(const std::string& path, Files files) {
  const std::size_t earlier_failures = failures_;
  Replacement replacement(path, settings_.in_place ? Replacement::Role::Input : Replacement::Role::Output);
  Output output(replacement.descriptor(), path);
  produce(output, files);
  if (failures_ != earlier_failures) return;
  if (settings_.in_place && output.is_empty()) {
    Report report("X4003", "the expression gave no result, so -i would leave " + path + " empty; it is unchanged");
    report.file = path;
    return complain(report, ExitStatus::Failed);
  }
  replacement.commit();
}

void Command::produce(Output& output, Files files) {
  output_ = &output;
  const std::size_t earlier_failures = failures_;
  try {
    if (settings_.action == Settings::Action::Ast) {
      map_value(compile("$"), program_.expression().ast());
    } else if (settings_.null_input) {
      map_value(program_.expression(), {});
    } else if (settings_.slurp) {
      Slurp slurp(mapping_);
      read_each(files, [&](Reader& reader) { slurp.add(reader, *this); });
      if (failures_ == earlier_failures || settings_.keep_going) map_value(program_.expression(), slurp.value());
    } else {
      read_each(files, [&](Reader& reader) { pipeline_->run(reader, *this); });
    }
  } catch (const Error& error) {
    Report report = program_.describe(error);
    if (settings_.slurp && !settings_.null_input && files.size() == 1) {
      report.file = input_name(files[0]);
      report.notes.push_back("in " + *report.file);
    }
    complain(report, ExitStatus::Failed);
  } catch (const std::bad_alloc&) {
    output.flush();
    throw;
  }
  output.flush();
  output_ = nullptr;
}

template <typename Consume>
void Command::read_each(Files files, Consume consume) {
  for (const std::string& path : files) {
    if (!goes_on()) return;
    if (path == "-" && isatty(STDIN_FILENO) != 0 && talks_to_a_person()) {
      print_to_standard_error("Reading from the terminal: Ctrl-D ends the input, and -n runs with none.\n");
      if (exists(settings_.expression))
        print_to_standard_error("To read a file, give an expression first, such as '$'.\n");
    }
    try {
      if (files.size() > 1 && !regular_file_size(path)) flush();  // Opening it may take any time.
      const auto reader = open_text(path, {settings_.encoding, !settings_.raw_input});
      reader_ = reader.get();
      input_name_ = input_name(path);
      consume(*reader);
    } catch (const WriteFailed&) {
      throw;
    } catch (Fatal& fatal) {
      if (!exists(path) && exists(settings_.expression)) {
        fatal.report.hints.emplace_back("the expression comes first, then the files; -f reads it from a file");
      }
      complain(fatal.report, fatal.status);
    }
    if (progress_) progress_->next_file();
  }
}

void Command::map_value(const Expression& expression, const Value& input) {
  Mapping mapping = mapping_;
  mapping.expression = expression;
  Mapper mapper(mapping);
  mapper.map(input);
  if (mapper.outcomes().last_result) last_result_ = mapper.outcomes().last_result;
  write(mapper.output());
}

void Command::complain(const Report& report, ExitStatus status) {
  ++failures_;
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

void Command::write(std::string_view output) { output_->write(output); }

void Command::flush() {
  if (output_ != nullptr) output_->flush();
}

void Command::fail(const PlacedFailure& placed) {
  const Failure& failure = placed.failure;
  const std::string line = std::to_string(placed.document.line);
  Report report = failure.fault ? Report(failure.error) : program_.describe(failure.error);
  if (failure.fault) {
    const Fault fault{input_name_, placed.fault, placed.surroundings, placed.offset, reader_->encoding()};
    report = describe_bad_input(std::move(report), fault, failure.lenient_helps);
    if (placed.fault.line != placed.document.line)
      report.notes.push_back("in the document that starts on line " + line);
  } else {
    report.file = input_name_;
    report.line = placed.document.line;
    report.notes.push_back("in " + input_name_ + ", line " + line);
  }
  report.document_line = placed.document.line;
  complain(report, ExitStatus::Failed);
}

void Command::advance(std::uint64_t offset, std::optional<Stream::Outcome> last_result) {
  if (last_result) last_result_ = last_result;
  if (progress_) progress_->update(reader_->file_offset(offset));
}

}  // namespace jsonata::cli
