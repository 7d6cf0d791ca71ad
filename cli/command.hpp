// Carries out a command line: takes each input through the expression to its output, and keeps the exit status.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cli/memory_watch.hpp"
#include "cli/options.hpp"
#include "cli/output/output.hpp"
#include "cli/program.hpp"
#include "cli/progress.hpp"
#include "cli/report/reporter.hpp"
#include "cli/stream/inputs.hpp"

namespace jsonata::cli {

class Command : private FileSink {
 public:
  /// Compiles the expression and loads the bindings. Throws `Fatal`.
  Command(const Settings& settings, const ThreadPlan& threads, ReportStyle style);

  /// Reports the failures of documents itself. Throws `Fatal` for those that end the command.
  ExitStatus run();

 private:
  using Files = std::span<const std::string>;

  /// What goes to one output.
  struct Production {
    Output& output;
    bool has_results = false;
    Stream::ItemSearch search{};
    std::vector<Value> kept{};
  };

  void replace_input(const std::string& path);
  void produce_file(const std::string& path, Files files);
  bool produce(Output& output, Files files);
  void evaluate(Files files);
  Value read_as_text(Files files);
  template <typename Map>
  void map_once(const Expression& expression, Files files, Map map);
  void complain(const Report& report, ExitStatus status);
  bool talks_to_a_person() const;
  ExitStatus status() const;

  void write(std::string_view output) override;
  void fail(const PlacedFailure& placed) override;
  void advance(const Advance& advance) override;
  void flush() override;
  void begin_file(const std::string& path) override;
  void fail_file(const Fatal& fatal) override;
  void end_file() override;
  bool goes_on() const override { return !is_stopped_; }

  const Settings& settings_;
  const ReportStyle style_;
  const Program program_;
  const InputPlan plan_;
  Inputs inputs_;
  std::optional<Progress> progress_;
  MemoryWatch memory_;

  std::optional<Production> production_;
  std::string path_;  ///< Of the input in hand.

  std::size_t failures_ = 0;
  bool is_stopped_ = false;
  ExitStatus worst_ = ExitStatus::Success;
  std::optional<Stream::Outcome> last_result_;
};

}  // namespace jsonata::cli
