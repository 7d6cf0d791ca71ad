// The command line, read and checked.
#pragma once

#include <cstddef>
#include <jsonata/expression.hpp>
#include <jsonata/value.hpp>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "cli/output/dress.hpp"

namespace jsonata::cli {

/// One flag that binds variables.
struct BindingOption {
  enum class Kind { Text, Json, Members, TextFile, JsonFile, SlurpedFile };
  Kind kind;
  std::string name;   ///< Empty for the members of a file.
  std::string value;  ///< For a file, its path.
};

struct ImportOption {
  std::string name;
  std::string path;
};

struct Settings {
  enum class Action { Evaluate, Check, Ast, Lint, Format, Help, Version };
  Action action = Action::Evaluate;

  std::string expression;
  std::optional<std::string> expression_file;
  std::vector<BindingOption> bindings;       ///< In the order given; a later one wins.
  std::optional<std::string> name_variable;  ///< Of --filename.
  std::vector<ImportOption> imports;
  std::vector<std::string> declared;
  CompileOptions compiling;  ///< But for the imports.
  Limits limits;

  std::vector<std::string> files;  ///< "-" is standard input.
  bool null_input = false;
  bool slurp = false;
  bool raw_input = false;
  std::optional<std::string> items;
  std::string encoding;
  ReadOptions reading;

  Format format{.indent = "  "};
  Dress dress;  ///< But for what `format` and `colour` say.
  bool lines = false;
  bool unbuffered = false;
  std::optional<bool> colour;
  std::optional<std::string> output_file;
  bool in_place = false;

  std::size_t jobs = 0;  ///< 0 is one for each core.
  bool keep_going = false;
  bool exit_status = false;
  bool explain = false;
};

/// `arguments` are those after the program's name. Throws `Fatal`.
Settings parse_options(std::span<char* const> arguments);

/// Whether errors are wanted as JSON. It is known even if the rest of the command line is wrong.
bool wants_json_errors(std::span<char* const> arguments);

}  // namespace jsonata::cli
