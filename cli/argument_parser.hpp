// Tells flags, their values and operands apart. This is the one place that uses CLI11.
//
// CLI11 gives a meaning of its own to some words, and to more with each version: it takes `[1,2]` for two values, and
// `++` for the end of a subcommand. So it is shown the command line with all punctuation spelt as in a URL, but for
// `-` and `=`, and what it hands back is decoded.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <string>
#include <vector>

namespace jsonata::cli {

/// Each option acts as it is met, so that the last of two that disagree wins. `names` is such as "-o,--output".
class ArgumentParser {
 public:
  using Values = std::vector<std::string>;

  ArgumentParser();
  ArgumentParser(const ArgumentParser&) = delete;
  ArgumentParser& operator=(const ArgumentParser&) = delete;
  ~ArgumentParser();

  void flag(const char* names, const std::function<void()>& act);
  void flag(const char* names, bool& setting);
  void value(const char* names, const std::function<void(const std::string&)>& act);
  /// An option that takes a name and a value.
  void pair(const char* names, const std::function<void(const std::string&, const std::string&)>& act);

  /// Gives the operands. Throws `Fatal`.
  Values parse(std::span<char* const> arguments);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace jsonata::cli
