#include "server/run.hpp"

#include <algorithm>
#include <chrono>
#include <functional>
#include <jsonata/tools.hpp>
#include <optional>
#include <string>

#include "server/preview.hpp"

namespace jsonata::playground {
namespace {

using Stopwatch = std::chrono::steady_clock;
using std::chrono::milliseconds;

constexpr std::size_t shown_of_result = std::size_t{256} << 10;

struct Failure {
  Error error;
  std::size_t document = 0;
};

/// The library's own message would name only the time that was left for the last document.
Error out_of_time(const Limits& limits) {
  return {"D1012", "the evaluation ran past its time limit of " + std::to_string(limits.timeout.count()) + " ms"};
}

/// An input with no documents is evaluated once, with a missing value.
std::optional<Failure> for_each_document(const Run& run,
                                         const std::function<void(const Value&, const Options&)>& evaluate) {
  const Stopwatch::time_point deadline = Stopwatch::now() + run.limits.timeout;
  Options options{.bindings = run.bindings,
                  .limits = run.limits,
                  .cancel = &run.cancel,
                  .now = std::chrono::system_clock::time_point(milliseconds(run.clock))};
  for (std::size_t index = 0; index < std::max<std::size_t>(run.input.documents.size(), 1); ++index) {
    // A short evaluation may end before it has looked at the flag or the clock.
    if (run.cancel) return Failure{Error("X2004", "the evaluation was cancelled"), index};
    if (run.limits.timeout != milliseconds::zero()) {
      options.limits.timeout = std::chrono::ceil<milliseconds>(deadline - Stopwatch::now());
      if (options.limits.timeout <= milliseconds::zero()) return Failure{out_of_time(run.limits), index};
    }
    options.seed = static_cast<std::uint64_t>(run.clock) + index;
    try {
      evaluate(run.input.documents[index], options);
    } catch (const Error& error) {
      return Failure{error.code() == "D1012" ? out_of_time(run.limits) : error, index};
    }
  }
  return std::nullopt;
}

}  // namespace

Bindings parse_bindings(std::string_view text) {
  if (text.find_first_not_of(" \t\r\n") == std::string_view::npos) return {};
  const Value object = Value::parse(text);
  if (object.type() != Value::Type::Object) {
    throw Error("X1002", R"(the bindings must be a JSON object, such as {"rate": 0.2} for $rate)");
  }
  Bindings bindings;
  for (std::size_t index = 0; index < object.size(); ++index) {
    const std::string_view key = object.key(index);
    const std::string name(key.substr(key.starts_with('$') ? 1 : 0));
    if (name.empty()) throw Error("X1002", "a variable needs a name");
    if (!bindings.emplace(name, object[index]).second) throw Error("X1002", "$" + name + " is bound twice");
  }
  return bindings;
}

Value result_of(const Run& run) {
  const Stopwatch::time_point start = Stopwatch::now();
  Preview preview(shown_of_result);
  std::size_t count = 0;
  Value last;
  const std::optional<Failure> failure = for_each_document(run, [&](const Value& document, const Options& options) {
    const Value result = run.expression.evaluate(document, options);
    if (result.is_missing()) return;
    preview.add(result);
    last = result;
    ++count;
  });
  const std::chrono::duration<double, std::milli> time = Stopwatch::now() - start;
  return Value::object({{"text", preview.text()},
                        {"isCut", preview.is_cut()},
                        {"count", count},
                        {"items", count == 1 && last.type() == Value::Type::Array ? last.size() : Value()},
                        {"hint", count == 0 ? run.expression.hint_for_no_result() : ""},
                        {"milliseconds", time.count()},
                        {"error", failure ? describe_error(failure->error, "expression", run.imports) : Value()},
                        {"failedDocument", failure ? failure->document + 1 : Value()}});
}

Value explanation_of(const Run& run) {
  Explainer explainer(run.expression);
  const std::optional<Failure> failure = for_each_document(
      run, [&](const Value& document, const Options& options) { explainer.evaluate(document, options); });
  const Explanation explanation = explainer.explanation();
  return Value::object({{"parts", describe_parts(explanation.parts)},
                        {"findings", describe_findings(explanation.findings, run.imports)},
                        {"calls", describe_calls(explanation.calls)},
                        {"callsLeftOut", explanation.calls_left_out},
                        {"error", failure ? describe_error(failure->error, "expression", run.imports) : Value()}});
}

}  // namespace jsonata::playground
