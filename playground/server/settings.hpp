// The command line.
#pragma once

#include <chrono>
#include <cstdint>
#include <jsonata/jsonata.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace jsonata::playground {

struct Settings {
  enum class Action { Serve, Help, Version };

  Action action = Action::Serve;
  std::optional<std::string> expression_file;
  std::optional<std::string> input_file;
  std::vector<std::pair<std::string, std::string>> imports;  ///< Names and paths.
  std::uint16_t port = 0;                                    ///< Zero is any that is free.
  Limits limits{.timeout = std::chrono::seconds(5), .max_memory = std::size_t{1} << 30};
};

/// Throws X4001.
Settings parse_settings(int count, char** arguments);

inline constexpr std::string_view help = R"(Usage: jsonata-playground [OPTIONS] [EXPRESSION_FILE [INPUT_FILE]]

Serves a page on which to try a JSONata expression, and prints its address.
Only this machine can reach it. The files are read once, and never written.

  --import NAME FILE  Bind $NAME to the value of another JSONata file
  --port PORT         Listen on this port; by default, on any that is free
  --timeout MS        Limit the time of each evaluation (default 5000; 0 is no limit)
  --max-memory BYTES  Limit its memory, such as 512M (default 1G; 0 is no limit)
  -h, --help          Show this help
  --version           Show the version
)";

}  // namespace jsonata::playground
