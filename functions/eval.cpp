// `$eval`: compiling and running an expression in the middle of another.
#include <map>
#include <memory>

#include "engine/compile/program.hpp"
#include "engine/eval/calls/builtin.hpp"
#include "engine/value/threshold.hpp"
#include "functions/families.hpp"

namespace jsonata::engine {
namespace {

/// About what a compiled tree takes for each byte of its source, to count it against the memory limit.
constexpr std::size_t bytes_for_each_byte = 256;
constexpr std::size_t most_reused_programs = threshold(64, 1);

/// The programs that this evaluation keeps: the first few, to be reused, and any that a function value points into.
struct Programs final : Evaluation::Attachment {
  std::map<std::string, std::unique_ptr<const Program>, std::less<>> by_source;
};

struct Found {
  const Program* program;
  std::unique_ptr<const Program> for_one_use;  ///< Owns it, unless it is kept.
};

Found program_for(Evaluation& run, std::string_view source) {
  auto& kept = run.attachment<Programs>(run.evaluated_programs).by_source;
  spend_bytes(source.size());
  if (const auto found = kept.find(source); found != kept.end()) return {found->second.get(), nullptr};
  const std::size_t bytes = (source.size() + 4) * bytes_for_each_byte;
  Heap::current().charge(bytes);
  auto program = std::make_unique<const Program>(
      source, Settings{run.functions, run.extensions, Heap::current().allowed, Host::Anything, true, run.site_count});
  run.site_count = program->site_end();
  if (program->lends_code() || kept.size() < most_reused_programs) {
    return {kept.emplace(source, std::move(program)).first->second.get(), nullptr};
  }
  Heap::current().refund(bytes);
  Found found{nullptr, std::move(program)};
  found.program = found.for_one_use.get();
  return found;
}

/// Runs `action`, and throws its error as one of `code`. A limit keeps its own code, so that a host can tell.
template <typename Action>
auto wrapping_errors(const char* code, const char* failure, Action action) {
  try {
    return action();
  } catch (const Error& error) {
    if (is_limit(error)) throw Error(error.code, error.message).with_hint(error.hint);
    throw Error(code, std::string("the expression given to $eval ") + failure + " (" + error.code +
                          "): " + error.message.substr(0, code_point_offset(error.message, 400)))
        .with_hint(error.hint);
  }
}

class UnrecordedCalls {
 public:
  explicit UnrecordedCalls(Evaluation& run) : run_(run), outer_(std::exchange(run.records_calls, false)) {}
  ~UnrecordedCalls() { run_.records_calls = outer_; }
  UnrecordedCalls(const UnrecordedCalls&) = delete;
  UnrecordedCalls& operator=(const UnrecordedCalls&) = delete;

 private:
  Evaluation& run_;
  bool outer_;
};

Value evaluate(const Call& call, String source, const Value& input) {
  const NestedCall nested(call.run);
  const Found found =
      wrapping_errors("D3120", "does not compile", [&] { return program_for(call.run, source.text()); });
  const UnrecordedCalls unrecorded(call.run);
  Value result = wrapping_errors("D3121", "failed", [&] {
    return found.program->run_within(call, input.is_missing() ? call.context : as_context(input));
  });
  if (found.for_one_use != nullptr) found.program->forget_notes(call.run);
  return result;
}

}  // namespace

Family eval_functions() {
  static constexpr std::array rows{builtin<evaluate>("eval", "<sx?:x>", traits::sees_scope | traits::impure)};
  return rows;
}

}  // namespace jsonata::engine
