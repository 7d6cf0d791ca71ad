// Takes a list of files through a mapping, on all cores, and delivers what one thread would have.
//
// A file that is a long stream has all the threads to itself, through a pipeline. Other files cannot be divided, so
// each thread takes a few of them, and what they give is kept until their turn.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "cli/input/decoding.hpp"
#include "cli/report/report.hpp"
#include "cli/stream/pipeline.hpp"

namespace jsonata::cli {

/// A sink for one file after another.
class FileSink : public Sink {
 public:
  virtual void begin_file(const std::string& path) = 0;
  /// The file cannot be opened, or read any further.
  virtual void fail_file(const Fatal& fatal) = 0;
  virtual void end_file() = 0;
  virtual bool goes_on() const = 0;
};

struct InputPlan {
  Mapping mapping;
  Decoding decoding;
  std::optional<std::string> name_variable;  ///< Bound to the name of each input.
};

/// Maps files one after another, with one pipeline.
class FileMapper {
 public:
  FileMapper(InputPlan plan, const ThreadPlan& threads) : plan_(std::move(plan)), threads_(threads) {}

  /// Stops when the sink no longer goes on. Throws what it throws.
  void run(std::span<const std::string> paths, FileSink& sink);

 private:
  InputPlan plan_;
  ThreadPlan threads_;
  std::optional<Pipeline> pipeline_;
};

class Inputs {
 public:
  Inputs(const InputPlan& plan, const ThreadPlan& threads) : plan_(plan), threads_(threads), in_turn_(plan, threads) {}

  /// As `FileMapper::run`.
  void run(std::span<const std::string> paths, FileSink& sink);

 private:
  std::optional<std::uint64_t> undivided_size(const std::string& path) const;

  const InputPlan plan_;
  const ThreadPlan threads_;
  FileMapper in_turn_;
};

/// The value that --filename gives for the input at `path`.
Value name_of_input(const std::string& path);

}  // namespace jsonata::cli
