// Carries out a command line: takes each input through the expression to its output, and keeps the exit status.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "cli/options.hpp"
#include "cli/output/output.hpp"
#include "cli/program.hpp"
#include "cli/progress.hpp"
#include "cli/report/reporter.hpp"
#include "cli/stream/pipeline.hpp"

namespace jsonata::cli {

class Command : private Sink {
 public:
  /// Compiles the expression and loads the bindings. Throws `Fatal`.
  Command(const Settings& settings, const ThreadPlan& threads, ReportStyle style);

  /// Reports the failures of documents itself. Throws `Fatal` for those that end the command.
  ExitStatus run();

 private:
  using Files = std::span<const std::string>;

  void replace_input(const std::string& path);
  void produce_file(const std::string& path, Files files);
  void produce(Output& output, Files files);
  template <typename Consume>
  void read_each(Files files, Consume consume);
  void map_value(const Expression& expression, const Value& input);
  void complain(const Report& report, ExitStatus status);
  bool goes_on() const { return failures_ == 0 || settings_.keep_going; }
  bool talks_to_a_person() const;
  ExitStatus status() const;

  void write(std::string_view output) override;
  void fail(const PlacedFailure& placed) override;
  void advance(std::uint64_t offset, std::optional<Stream::Outcome> last_result) override;
  void flush() override;

  const Settings& settings_;
  const ThreadPlan threads_;
  const ReportStyle style_;
  const Program program_;
  const Mapping mapping_;
  std::optional<Pipeline> pipeline_;
  std::optional<Progress> progress_;

  Output* output_ = nullptr;
  const Reader* reader_ = nullptr;
  std::string input_name_;

  std::size_t failures_ = 0;
  ExitStatus worst_ = ExitStatus::Success;
  std::optional<Stream::Outcome> last_result_;
};

}  // namespace jsonata::cli
