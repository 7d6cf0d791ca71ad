// Writes results in few large writes, without holding any back for long.
#pragma once

#include <chrono>
#include <exception>
#include <string>
#include <string_view>
#include <utility>

#include "cli/report/report.hpp"

namespace jsonata::cli {

/// Nobody reads the results any more, as after `| head`. That is no failure.
struct OutputClosed : std::exception {};

class Output {
 public:
  /// Does not own `descriptor`. `name` is for messages.
  Output(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}

  /// These throw `OutputClosed` or a `Fatal` that ends the command.
  void write(std::string_view text);
  void flush();

 private:
  using Clock = std::chrono::steady_clock;

  void write_through(std::string_view text);

  int descriptor_;
  std::string name_;
  std::string pending_;
  Clock::time_point flushed_{};
};

}  // namespace jsonata::cli
