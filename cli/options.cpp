#include "cli/options.hpp"

#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cstdint>
#include <jsonata/stream.hpp>
#include <set>
#include <utility>

#include "cli/argument_parser.hpp"
#include "cli/input/decoding.hpp"
#include "cli/report/report.hpp"

namespace jsonata::cli {
namespace {

constexpr std::size_t widest_indent = 16;
constexpr std::size_t longest_timeout = std::size_t{1} << 40;  // 35 years, which a clock can still add.

std::optional<std::size_t> whole_number(std::string_view text) {
  std::size_t number = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
  return error == std::errc() && end == text.data() + text.size() ? std::optional(number) : std::nullopt;
}

std::size_t parse_count(const std::string& flag, const std::string& text, std::size_t most = SIZE_MAX) {
  const auto number = whole_number(text);
  if (number && *number <= most) return *number;
  const std::string range = number ? " up to " + std::to_string(most) : "";
  throw usage_error(flag + " takes a whole number" + range + ", but was given \"" + text + "\"");
}

std::size_t parse_bytes(const std::string& flag, const std::string& text) {
  const std::size_t unit = text.empty() ? std::string_view::npos : std::string_view("KkMmGg").find(text.back());
  const std::size_t shift = unit == std::string_view::npos ? 0 : 10 * (unit / 2 + 1);
  const auto number = whole_number(std::string_view(text).substr(0, text.size() - (shift == 0 ? 0 : 1)));
  if (number && *number <= SIZE_MAX >> shift) return *number << shift;
  throw usage_error(flag + " takes a number of bytes, such as 65536, 512K, 64M or 2G, but was given \"" + text + "\"");
}

std::string variable_name(const std::string& word) {
  std::string name = word.substr(word.starts_with('$') ? 1 : 0);
  if (name.empty()) throw usage_error("a variable needs a name");
  return name;
}

std::string item_path(const std::string& path) {
  try {
    Stream(compile("$")).select_items(path);
    return path;
  } catch (const Error& error) {
    throw usage_error("--items: " + error.message(), error.hint());
  }
}

/// A variable's name, which no earlier flag then has.
std::string take_name(const std::string& word, Settings& settings) {
  std::string name = variable_name(word);
  if (settings.name_variable == name) settings.name_variable.reset();
  std::erase_if(settings.imports, [&](const ImportOption& earlier) { return earlier.name == name; });
  return name;
}

void declare_expression_options(ArgumentParser& parser, Settings& settings) {
  using Kind = BindingOption::Kind;
  const auto bind = [&](Kind kind) {
    return [&settings, kind](const std::string& name, const std::string& value) {
      settings.bindings.push_back({kind, take_name(name, settings), value});
    };
  };
  parser.value("-f,--from-file", [&](const std::string& path) {
    if (settings.expression_file) throw usage_error("-f was given twice, but there can be only one expression");
    settings.expression_file = path;
  });
  parser.pair("--arg", bind(Kind::Text));
  parser.pair("--argjson", bind(Kind::Json));
  parser.pair("--rawfile", bind(Kind::TextFile));
  parser.pair("--jsonfile", bind(Kind::JsonFile));
  parser.pair("--slurpfile", bind(Kind::SlurpedFile));
  parser.value("--filename", [&](const std::string& name) { settings.name_variable = take_name(name, settings); });
  parser.value("--bindings", [&](const std::string& path) { settings.bindings.push_back({Kind::Members, "", path}); });
  parser.pair("--import", [&](const std::string& name, const std::string& path) {
    ImportOption option{take_name(name, settings), path};
    settings.imports.push_back(std::move(option));
  });
  parser.value("--declare", [&](const std::string& name) { settings.declared.push_back(variable_name(name)); });
  parser.flag("--no-extensions", [&] { settings.compiling.extensions = false; });

  Limits& limits = settings.limits;
  parser.value("--timeout", [&](const std::string& text) {
    limits.timeout = std::chrono::milliseconds(std::min(parse_count("--timeout", text), longest_timeout));
  });
  parser.value("--max-depth", [&](const std::string& text) { limits.max_depth = parse_count("--max-depth", text); });
  parser.value("--max-sequence",
               [&](const std::string& text) { limits.max_sequence = parse_count("--max-sequence", text); });
  parser.value("--max-memory", [&](const std::string& text) { limits.max_memory = parse_bytes("--max-memory", text); });
}

void declare_input_options(ArgumentParser& parser, Settings& settings) {
  parser.flag("-n,--null-input", settings.null_input);
  parser.flag("-s,--slurp", settings.slurp);
  parser.flag("-R,--raw-input", settings.raw_input);
  parser.value("--items", [&](const std::string& path) { settings.items = item_path(path); });
  parser.flag("--seq", settings.dress.sequence);
  parser.flag("--lenient", settings.reading.lenient);
  parser.flag("--keep-going", settings.keep_going);
  parser.value("--jobs", [&](const std::string& text) { settings.jobs = parse_count("--jobs", text); });
  parser.value("--encoding", [&](const std::string& name) {
    if (!is_known_encoding(name)) {
      throw usage_error("there is no encoding \"" + name + "\"",
                        "common ones are windows-1252, iso-8859-1, macintosh, shift_jis, gbk and utf-16le");
    }
    settings.encoding = name;
  });
}

void declare_output_options(ArgumentParser& parser, Settings& settings) {
  std::string& indent = settings.format.indent;
  parser.flag("-c,--compact-output", [&] { indent.clear(); });
  parser.flag("--tab", [&] { indent.assign(1, '\t'); });
  parser.value("--indent",
               [&](const std::string& text) { indent.assign(parse_count("--indent", text, widest_indent), ' '); });
  parser.flag("-r,--raw-output", settings.format.raw_strings);
  std::string& terminator = settings.dress.terminator;
  parser.flag("-j,--join-output", [&] {
    settings.format.raw_strings = true;
    if (terminator == "\n") terminator.clear();  // As in jq, --raw-output0 wins.
  });
  parser.flag("--raw-output0", [&] {
    settings.format.raw_strings = true;
    terminator.assign(1, '\0');
  });
  parser.flag("-a,--ascii-output", settings.dress.ascii);
  parser.flag("--lines", settings.lines);
  parser.flag("--array", settings.dress.array);
  parser.flag("--unbuffered", settings.unbuffered);
  parser.flag("-S,--sort-keys", settings.format.sort_keys);
  parser.flag("-C,--color-output", [&] { settings.colour = settings.colour.value_or(true); });  // As in jq, -M wins.
  parser.flag("-M,--monochrome-output", [&] { settings.colour = false; });
  parser.flag("-e,--exit-status", settings.exit_status);
  parser.value("-o,--output", [&](const std::string& path) { settings.output_file = path; });
  parser.flag("-i,--in-place", settings.in_place);
  parser.value("--error-format", [](const std::string& format) {
    if (format == "json" || format == "text") return;
    throw usage_error("--error-format takes json or text, but was given \"" + format + "\"");
  });
}

void check_input(const Settings& settings) {
  if (settings.items && settings.null_input) throw usage_error("--items cannot be used with -n, which reads no input");
  if (settings.items && settings.raw_input) throw usage_error("--items cannot be used with -R, which reads no JSON");
  if (settings.name_variable && settings.slurp && !settings.null_input && !settings.in_place &&
      settings.files.size() > 1) {
    throw usage_error("--filename cannot be used with -s on several files, since they make one input",
                      "put the name into each document first, and pipe those to a second command with -s");
  }
}

/// These ignore the input files, so that they can be added to any command line. A mapping among those would be passed
/// over.
void check_one_mapping(const Settings& settings) {
  const auto is_mapping = [](const std::string& word) { return word.ends_with(".jsonata"); };
  if (std::any_of(settings.files.begin(), settings.files.end(), is_mapping) ||
      (is_mapping(settings.expression) && access(settings.expression.c_str(), F_OK) == 0)) {
    throw usage_error("--lint and --fmt take one mapping at a time", "name its file with -f");
  }
}

void check_in_place(const Settings& settings) {
  if (settings.output_file) throw usage_error("-i and -o cannot be used together");
  const bool formats = settings.action == Settings::Action::Format;
  if (formats && (!settings.expression_file || settings.files != std::vector<std::string>{"-"})) {
    throw usage_error("--fmt -i replaces the file of -f, and no other", "run jsonata-cpp --fmt -i -f FILE");
  }
  if (!formats && settings.null_input)
    throw usage_error("-i cannot be used with -n, which reads no file", "write a file with -o");
  if (!formats && settings.action != Settings::Action::Evaluate)
    throw usage_error("-i cannot be used with --check, --ast or --lint");
  for (const std::string& file : formats ? std::vector{*settings.expression_file} : settings.files) {
    if (file == "-") throw usage_error("-i needs a file to replace, not standard input", "write a file with -o");
    if (struct stat status{}; stat(file.c_str(), &status) == 0 && !S_ISREG(status.st_mode)) {
      throw io_error("replace", file, "it is not a regular file");
    }
  }
}

}  // namespace

Settings parse_options(std::span<char* const> arguments) {
  Settings settings;
  ArgumentParser parser;
  declare_expression_options(parser, settings);
  declare_input_options(parser, settings);
  declare_output_options(parser, settings);
  std::set<Settings::Action> actions;
  const auto choose = [&](Settings::Action action) {
    return [&settings, &actions, action] {
      actions.insert(action);
      settings.action = *actions.rbegin();
    };
  };
  parser.flag("--check", choose(Settings::Action::Check));
  parser.flag("--ast", choose(Settings::Action::Ast));
  parser.flag("--lint", choose(Settings::Action::Lint));
  parser.flag("--fmt", choose(Settings::Action::Format));
  parser.flag("--explain", settings.explain);
  parser.flag("-h,--help", choose(Settings::Action::Help));
  parser.flag("-V,--version", choose(Settings::Action::Version));

  settings.files = parser.parse(arguments);
  if (settings.action >= Settings::Action::Help) return settings;
  actions.erase(Settings::Action::Check);  // The others check too.
  if (actions.size() > 1) throw usage_error("only one of --ast, --lint and --fmt can be used at a time");
  if (settings.explain && settings.action != Settings::Action::Evaluate) {
    throw usage_error("--explain evaluates, so it cannot be used with --check, --ast, --lint or --fmt");
  }
  if (!settings.expression_file) {
    if (settings.files.empty()) {
      throw usage_error("no expression was given", "run jsonata-cpp EXPRESSION [FILE...]; --help has examples");
    }
    settings.expression = std::move(settings.files.front());
    settings.files.erase(settings.files.begin());
  }
  if (settings.files.empty()) settings.files.emplace_back("-");
  check_input(settings);
  if (settings.action == Settings::Action::Lint || settings.action == Settings::Action::Format)
    check_one_mapping(settings);
  if (settings.in_place) check_in_place(settings);
  if (settings.output_file == "-") settings.output_file.reset();
  return settings;
}

bool wants_json_errors(std::span<char* const> arguments) {
  bool json = false;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    const std::string_view word = arguments[i];
    if (word == "--") break;
    constexpr std::array pairs{"--arg", "--argjson", "--rawfile", "--jsonfile", "--slurpfile", "--import"};
    if (std::find(pairs.begin(), pairs.end(), word) != pairs.end()) i += 2;
    if (word.starts_with("--error-format=")) json = word.ends_with("=json");
    if (word == "--error-format" && i + 1 < arguments.size()) json = std::string_view(arguments[++i]) == "json";
  }
  return json;
}

}  // namespace jsonata::cli
