#include <jsonata/stream.hpp>

#include "api/run.hpp"

namespace jsonata {

struct Stream::State {
  State(Expression given_expression, Options given_options, Format given_format, ReadOptions given_reading)
      : expression(std::move(given_expression)),
        options(std::move(given_options)),
        format(std::move(given_format)),
        reading(given_reading),
        compiled(*Bridge::compiled(expression)),
        program(compiled.program_for(options.bindings)),
        reader(workspace.reader()) {}

  Outcome map(const engine::Value& input) {
    Run run(compiled, options, workspace.heap);
    engine::Value result = run.evaluate(program, input);
    if (!run.write(workspace.output, result, format)) return Outcome::Missing;
    workspace.output.put('\n');
    const bool is_false = result.is_null() || (result.is_boolean() && !result.truth());
    const Outcome outcome = is_false ? Outcome::FalseOrNull : result.is_string() ? Outcome::String : Outcome::Other;
    result.abandon();
    return outcome;
  }

  const Expression expression;
  const Options options;
  const Format format;
  const ReadOptions reading;
  const Bridge::Compiled& compiled;
  const engine::Program& program;
  Workspace workspace;
  engine::Reader& reader;
  std::size_t bytes_opened = 0;
};

Stream::Stream(Expression expression, Options options, Format format, ReadOptions reading)
    : state_(publishing_errors([&] {
        return std::make_unique<State>(std::move(expression), std::move(options), std::move(format), reading);
      })) {}
Stream::Stream(Stream&&) noexcept = default;
Stream& Stream::operator=(Stream&&) noexcept = default;
Stream::~Stream() = default;

void Stream::open(std::string_view json, Text text) {
  engine::ReadSettings settings = read_settings(state_->compiled, state_->program);
  settings.may_go_on = text == Text::Partial;
  settings.is_lenient = state_->reading.lenient;
  // A short run of the command is over before the vector reader would have paid for starting.
  constexpr std::size_t short_run = std::size_t{192} << 10;
  state_->bytes_opened += json.size();
  settings.use_vectors =
      settings.use_vectors && (state_->bytes_opened > short_run || engine::VectorTokens::is_started());
  state_->reader.open(json, settings);
}

Stream::Outcome Stream::next() {
  return publishing_errors([&] {
    engine::Value document;
    const engine::Reader::Found found = state_->reader.next(document);
    if (found == engine::Reader::Found::Document) return state_->map(document);
    return found == engine::Reader::Found::Part ? Outcome::Incomplete : Outcome::End;
  });
}

Stream::Outcome Stream::map(const Value& input) {
  return publishing_errors([&] {
    if (Bridge::view(input).is_function()) engine::fail("X3002", "the input cannot be a function");
    return state_->map(Bridge::view(input));
  });
}

std::size_t Stream::document_offset() const noexcept { return state_->reader.document_offset(); }
std::size_t Stream::offset() const noexcept { return state_->reader.offset(); }
void Stream::seek(std::size_t offset) { state_->reader.seek(offset); }
std::string_view Stream::output() const noexcept { return state_->workspace.output.view(); }
void Stream::clear_output() noexcept { state_->workspace.output.clear(); }

}  // namespace jsonata
