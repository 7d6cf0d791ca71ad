#include "server/session.hpp"

#include <algorithm>
#include <jsonata/tools.hpp>
#include <optional>
#include <string>
#include <type_traits>
#include <vector>

#include "server/files.hpp"
#include "server/outline.hpp"
#include "server/replies.hpp"
#include "server/run.hpp"

namespace jsonata::playground {
namespace {

/// The limits do not cover compiling, whose cost goes with the size of the text.
std::string_view within_size_limit(std::string_view expression) {
  if (expression.size() > std::size_t{1} << 20)
    throw Error("X2003", "the playground takes an expression of up to 1 MB");
  return expression;
}

/// The errors of the texts that cannot be read.
struct PaneErrors {
  Imports imports;
  std::vector<Value> described{};

  /// Gives what `read` makes of a pane's text, or notes its error.
  template <typename Read>
  std::optional<std::invoke_result_t<Read>> attempt(std::string_view pane, Read read) try {
    return read();
  } catch (const Error& error) {
    described.push_back(describe_error(error, pane, imports));
    return std::nullopt;
  }
};

std::vector<std::string> bound_names(const Bindings& bindings) {
  std::vector<std::string> names;
  for (const auto& [name, value] : bindings) names.push_back(name);
  return names;
}

/// The page's clock, kept within what `system_clock` can hold.
std::int64_t clock_of(const Value& request) {
  return std::clamp<std::int64_t>(request["clock"].as_integer(), 0, std::int64_t{1} << 43);
}

}  // namespace

Session::Session(const Settings& settings) : limits_(settings.limits) {
  for (const auto& [name, path] : settings.imports) compiling_.imports.push_back(read_import(name, path));
  // A wrong import cannot be put right in the page.
  try {
    compile("null", compiling_);
  } catch (const Error& error) {
    const std::string place(describe_error(error, "expression", compiling_.imports)["elsewhere"].as_string());
    throw Error(error.code(), (place.empty() ? "--import" : place) + ": " + error.message());
  }
  const Value expression = settings.expression_file ? read_expression_file(*settings.expression_file) : Value();
  const InputFile input = settings.input_file ? read_input_file(*settings.input_file) : InputFile();
  large_input_ = input.kept;
  opening_ = Value::object({{"version", version()},
                            {"functions", describe_functions(builtin_functions())},
                            {"imports", describe_imports(compiling_.imports)},
                            {"expression", expression},
                            {"input", input.description}});
}

Value Session::answer(const Value& request, Wanted wanted) {
  const std::string_view tab = request["tab"].as_string();
  const std::string_view source = request["expression"].as_string();
  const std::string_view bindings_text = request["bindings"].as_string();
  const std::int64_t input_version = request["inputVersion"].as_integer();
  const Tabs::Flag cancel = tabs_.begin_turn(tab, request["turn"].as_integer());

  PaneErrors errors{compiling_.imports};
  std::vector<Value::Member> reply;
  std::shared_ptr<const Input> input = large_input_ ? large_input_ : tabs_.kept_input(tab, input_version);
  if (!large_input_ && !request["input"].is_missing()) {
    const std::string_view text = request["input"].as_string();
    input = errors.attempt("input", [&] { return std::make_shared<const Input>(text); }).value_or(nullptr);
    tabs_.keep_input(tab, input_version, input);
    if (input) reply.emplace_back("input", input->summary);
  } else if (!input) {
    return Value::object({{"needsInput", true}});
  }
  const auto bindings = errors.attempt("bindings", [&] { return parse_bindings(bindings_text); });
  const auto expression = errors.attempt("expression", [&] { return compile(within_size_limit(source), compiling_); });
  reply.emplace_back("errors", Value::array(errors.described));

  if (wanted == Wanted::Result && bindings) {
    reply.emplace_back("bindings", outline_keys(Value::object({bindings->begin(), bindings->end()})));
    if (expression)
      reply.emplace_back("lint", describe_findings(lint(*expression, bound_names(*bindings)), compiling_.imports));
  }
  if (errors.described.empty()) {
    const Run run{*expression, compiling_.imports, *bindings, *input, limits_, *cancel, clock_of(request)};
    if (wanted == Wanted::Result) reply.emplace_back("result", result_of(run));
    if (wanted == Wanted::Explanation) reply.emplace_back("explanation", explanation_of(run));
  }
  return Value::object(reply);
}

Value Session::format(const Value& request) {
  const std::string_view source = request["expression"].as_string();
  try {
    return Value::object({{"text", format_expression(within_size_limit(source))}});
  } catch (const Error& error) {
    return Value::object({{"error", describe_error(error, "expression", {})}});
  }
}

}  // namespace jsonata::playground
