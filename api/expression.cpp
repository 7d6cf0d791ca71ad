#include <algorithm>
#include <jsonata/expression.hpp>

#include "api/run.hpp"
#include "api/testing.hpp"
#include "engine/syntax/describe.hpp"
#include "engine/syntax/hyphens.hpp"
#include "engine/syntax/parser.hpp"
#include "functions/table.hpp"

namespace jsonata {
namespace {

const Options& default_options() {
  static const auto* const options = new Options;
  return *options;
}

/// Gives back what a large document or result took, however the call ends.
class Tidying {
 public:
  explicit Tidying(Workspace& workspace) : workspace_(workspace), reader_(workspace.reader()) {}
  ~Tidying() {
    reader_.release_document();
    workspace_.output.clear();
  }
  Tidying(const Tidying&) = delete;
  Tidying& operator=(const Tidying&) = delete;

 private:
  Workspace& workspace_;
  engine::Reader& reader_;
};

}  // namespace

Expression::Expression(std::shared_ptr<const Compiled> compiled) noexcept : compiled_(std::move(compiled)) {}

std::optional<std::string> Expression::transform(std::string_view json) const {
  return transform(json, default_options());
}

std::optional<std::string> Expression::transform(std::string_view json, const Options& options) const {
  return publishing_errors([&]() -> std::optional<std::string> {
    const engine::Program& program = compiled_->program_for(options.bindings);
    const WorkspaceLease workspace;
    const Tidying tidying(*workspace);
    workspace->reader().open(json, read_settings(*compiled_, program));
    const engine::Value input = workspace->reader().only();
    Run run(*compiled_, options, workspace->heap);
    engine::Value result = run.evaluate(program, input);
    const bool is_written = run.write(workspace->output, result, {});
    result.abandon();
    if (!is_written) return {};
    const std::string_view written = workspace->output.view();
    std::string text;
    text.reserve(written.size());
    engine::for_each_part(std::span(written),
                          [&](std::span<const char> part) { text.append(part.data(), part.size()); });
    return text;
  });
}

Value Expression::evaluate(const Value& input) const { return evaluate(input, default_options()); }

Value Expression::evaluate(const Value& input, const Options& options) const {
  return publishing_errors([&] {
    if (Bridge::view(input).is_function()) engine::fail("X3002", "the input cannot be a function");
    const engine::Program& program = compiled_->program_for(options.bindings, Bridge::extras(input));
    const WorkspaceLease workspace;
    Run run(*compiled_, options, workspace->heap);
    engine::Value result = run.evaluate(program, input, compiled_);
    Value published = run.publish(result);
    result.abandon();
    return published;
  });
}

const std::string& Expression::source() const noexcept { return compiled_->source; }

Value Expression::ast() const {
  return Value::parse(publishing_errors([&] { return engine::syntax::describe(source()); }));
}

std::string Expression::hint_for_no_result() const {
  return publishing_errors([&] { return hint_for_hyphens(engine::syntax::parse(source())); });
}

Expression v1_2::compile(std::string_view source, const CompileOptions& options) {
  return testing::compile(source, options, testing::all_optimisations);
}

std::string_view version() noexcept { return JSONATA_VERSION; }

std::span<const std::string_view> testing::optimisation_names() { return engine::optimisation_names; }

testing::Optimisations testing::optimisations_used(const Expression& expression, const Value& input,
                                                   const Options& options) {
  const Bridge::Compiled& compiled = *Bridge::compiled(expression);
  const engine::Program& program = compiled.program_for(options.bindings, Bridge::extras(input));
  const WorkspaceLease workspace;
  Run run(compiled, options, workspace->heap);
  try {
    run.evaluate(program, input, Bridge::compiled(expression));
  } catch (const engine::Error&) {
    // What was used before the error still counts.
  }
  return program.applied().bits | workspace->heap.taken.bits;
}

Expression testing::compile(std::string_view source, const CompileOptions& options, Optimisations optimisations) {
  return publishing_errors([&] {
    const TemporaryHeap heap;
    engine::Settings settings{engine::function_table, options.extensions, {optimisations}};
    for (const auto& [name, text, file] : options.imports) {
      settings.imports.push_back({name, text, file.empty() ? "$" + name : file});
    }
    return Bridge::publish(std::make_shared<const Bridge::Compiled>(source, settings));
  });
}

}  // namespace jsonata
