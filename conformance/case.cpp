#include "conformance/case.hpp"

#include <algorithm>
#include <stdexcept>

#include "conformance/files.hpp"

namespace jsonata::conformance {
namespace {

namespace fs = std::filesystem;
using Type = Value::Type;

/// The reference counts its evaluator's frames, of which a function call takes three.
constexpr std::size_t frames_per_call = 3;

/// A field that is absent or of the given type.
Value field(const Value& fields, std::string_view name, Type type, const char* type_name) {
  Value value = fields[name];
  if (value.is_missing() || value.type() == type) return value;
  throw std::runtime_error("`" + std::string(name) + "` must be " + type_name);
}

std::optional<std::string> text_field(const Value& fields, std::string_view name) {
  const Value value = field(fields, name, Type::String, "a string");
  if (value.is_missing()) return std::nullopt;
  return std::string(value.as_string());
}

std::optional<std::size_t> count_field(const Value& fields, std::string_view name) {
  const Value value = field(fields, name, Type::Number, "a number");
  if (value.is_missing()) return std::nullopt;
  if (value.as_integer() < 0) throw std::runtime_error("`" + std::string(name) + "` must not be negative");
  return static_cast<std::size_t>(value.as_integer());
}

bool flag_field(const Value& fields, std::string_view name, bool fallback) {
  const Value value = field(fields, name, Type::Boolean, "true or false");
  return value.is_missing() ? fallback : value.as_bool();
}

std::string read_expression(const Value& fields, const fs::path& file) {
  if (auto text = text_field(fields, "expr")) return *text;
  if (auto name = text_field(fields, "expr-file")) return read_file(file.parent_path() / *name);
  throw std::runtime_error("a case needs `expr` or `expr-file`");
}

std::optional<std::string> read_input(const Value& fields, const fs::path& file) {
  if (!fields["data"].is_missing()) return fields["data"].to_json();
  if (fields["dataset"].is_null()) return std::nullopt;
  const std::optional<std::string> name = text_field(fields, "dataset");
  if (!name) return std::nullopt;
  const fs::path dataset = fs::path("datasets") / (*name + ".json");
  for (fs::path below = file; below.has_relative_path(); below = below.parent_path()) {
    if (fs::exists(below.parent_path() / dataset)) return read_file(below.parent_path() / dataset);
  }
  throw std::runtime_error("no folder above the case holds " + dataset.string());
}

Options read_options(const Value& fields) {
  Options options;
  const Value bindings = field(fields, "bindings", Type::Object, "an object");
  for (std::size_t index = 0; index < bindings.size(); ++index) {
    options.bindings.emplace(bindings.key(index), bindings[index]);
  }
  options.limits.timeout = std::chrono::milliseconds(count_field(fields, "timelimit").value_or(0));
  if (const auto depth = count_field(fields, "depth")) {
    options.limits.max_depth = std::max<std::size_t>(*depth / frames_per_call, 1);
  }
  return options;
}

Expectation read_expectation(const Value& fields, const std::string& expression) {
  const Value nested = field(fields, "error", Type::Object, "an object");
  const Value& error = nested.is_missing() ? fields : nested;
  Expectation expected;
  expected.result = fields["result"];
  expected.unordered = flag_field(fields, "unordered", false);
  if (const auto code = text_field(error, "code")) expected.codes.push_back(*code);
  expected.token = text_field(error, "token");
  expected.position = count_field(error, "position");
  // Each implementation words its own messages; only one that the expression spells out is compared.
  const auto message = text_field(error, "message");
  if (message && expression.find(*message) != std::string::npos) expected.message = message;

  const bool given[] = {!expected.result.is_missing(), flag_field(fields, "undefinedResult", false),
                        !expected.codes.empty()};
  if (std::count(std::begin(given), std::end(given), true) != 1) {
    throw std::runtime_error("a case needs exactly one of `result`, `undefinedResult` and `code`");
  }
  return expected;
}

}  // namespace

Case read_case(const Value& fields, const fs::path& file) {
  if (fields.type() != Type::Object) throw std::runtime_error("a case must be an object");
  Case read;
  read.expression = read_expression(fields, file);
  read.input = read_input(fields, file);
  read.compile_options.extensions = flag_field(fields, "extensions", true);
  read.options = read_options(fields);
  read.expected = read_expectation(fields, read.expression);
  return read;
}

}  // namespace jsonata::conformance
