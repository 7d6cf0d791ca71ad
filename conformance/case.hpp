// A case in the format of JSONata's own test suite; README.md in this folder lists the fields.
#pragma once

#include <filesystem>
#include <jsonata/jsonata.hpp>
#include <optional>
#include <string>
#include <vector>

namespace jsonata::conformance {

struct Expectation {
  Value result;  ///< Missing where the case expects no result, or an error.
  bool unordered = false;
  std::vector<std::string> codes;  ///< An error with any of these codes; empty where none is expected.
  std::optional<std::string> token;
  std::optional<std::size_t> position;
  std::optional<std::string> message;
};

struct Case {
  std::string expression;
  std::optional<std::string> input;  ///< JSON text.
  CompileOptions compile_options;
  Options options;
  Expectation expected;
};

/// Reads a case of the given file. Throws `std::runtime_error`, or `Error` for a binding, if it is malformed.
Case read_case(const Value& fields, const std::filesystem::path& file);

}  // namespace jsonata::conformance
