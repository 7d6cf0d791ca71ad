#include "server/settings.hpp"

#include <getopt.h>

#include <array>
#include <charconv>

namespace jsonata::playground {
namespace {

[[noreturn]] void refuse_usage(const std::string& message) { throw Error("X4001", message + "; see --help"); }

/// Reads digits, which `units` may follow: the first unit is 1,024, the next 1,024 times that, and so on.
std::uint64_t parse_amount(const std::string& flag, std::string_view text, std::uint64_t most,
                           std::string_view units = "") {
  std::uint64_t number = 0;
  const auto [end, failure] = std::from_chars(text.data(), text.data() + text.size(), number);
  const std::string_view rest = text.substr(static_cast<std::size_t>(end - text.data()));
  const std::size_t unit = rest.size() == 1 ? units.find(static_cast<char>(rest[0] & ~0x20)) : std::string_view::npos;
  const std::size_t shift = unit == std::string_view::npos ? 0 : 10 * (unit + 1);
  if (failure == std::errc() && (rest.empty() || shift > 0) && number <= most >> shift) return number << shift;
  const std::string wanted =
      units.empty() ? "a whole number up to " + std::to_string(most) : "a number of bytes, such as 512M or 2G";
  refuse_usage(flag + " takes " + wanted + ", but was given \"" + std::string(text) + "\"");
}

void add_import(Settings& settings, std::string_view name, const std::string& path) {
  if (name.starts_with('$')) name.remove_prefix(1);
  if (name.empty()) refuse_usage("--import needs a name and a file");
  settings.imports.emplace_back(name, path);
}

}  // namespace

Settings parse_settings(int count, char** arguments) {
  static constexpr std::array<option, 7> flags{{
      {"import", required_argument, nullptr, 'i'},
      {"port", required_argument, nullptr, 'p'},
      {"timeout", required_argument, nullptr, 't'},
      {"max-memory", required_argument, nullptr, 'm'},
      {"help", no_argument, nullptr, 'h'},
      {"version", no_argument, nullptr, 'v'},
      {},
  }};
  Settings settings;
  for (int flag = 0; (flag = getopt_long(count, arguments, ":h", flags.data(), nullptr)) != -1;) {
    switch (flag) {
      case 'i':
        if (optind == count) refuse_usage("--import needs a name and a file");
        add_import(settings, optarg, arguments[optind++]);
        break;
      case 'p': settings.port = static_cast<std::uint16_t>(parse_amount("--port", optarg, UINT16_MAX)); break;
      case 't':
        settings.limits.timeout = std::chrono::milliseconds(parse_amount("--timeout", optarg, INT32_MAX));
        break;
      case 'm': settings.limits.max_memory = parse_amount("--max-memory", optarg, SIZE_MAX, "KMG"); break;
      case 'h': settings.action = Settings::Action::Help; break;
      case 'v': settings.action = Settings::Action::Version; break;
      case ':': refuse_usage(std::string(arguments[optind - 1]) + " needs a value");
      default: {
        const std::string word = arguments[optind - 1];
        refuse_usage("there is no option " +
                     (word.starts_with("--") ? word : std::string{'-', static_cast<char>(optopt)}));
      }
    }
  }
  if (optind < count) settings.expression_file = arguments[optind++];
  if (optind < count) settings.input_file = arguments[optind++];
  if (optind < count) refuse_usage("give at most two files: the expression's and the input's");
  return settings;
}

}  // namespace jsonata::playground
