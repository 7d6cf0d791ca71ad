// `Explainer`: the expression compiled once more, with a recorder for its probes.
#include <jsonata/tools.hpp>

#include "api/bridge.hpp"
#include "tools/explain/findings.hpp"
#include "tools/explain/recorder.hpp"

namespace jsonata {

struct Explainer::State {
  explicit State(const Expression& expression)
      : recorder(std::make_shared<tools::Recorder>(expression)), watched(compile_watched(expression, recorder)) {}

  const std::shared_ptr<tools::Recorder> recorder;
  const Expression watched;
};

Explainer::Explainer(const Expression& expression)
    : state_(publishing_errors([&] { return std::make_unique<State>(expression); })) {}
Explainer::Explainer(Explainer&&) noexcept = default;
Explainer& Explainer::operator=(Explainer&&) noexcept = default;
Explainer::~Explainer() = default;

Value Explainer::evaluate(const Value& input, const Options& options) {
  Explanation& outcome = state_->recorder->recording.outcome;
  const std::uint64_t earlier_failures = outcome.failures;
  try {
    return state_->watched.evaluate(input, options);
  } catch (const Error& error) {
    // It may be the result that is refused, once all the parts have run.
    if (outcome.failures == earlier_failures && outcome.failures++ == 0) outcome.error = error;
    throw;
  }
}

Stream Explainer::stream(Options options, Format format, ReadOptions reading) {
  return Stream(state_->watched, std::move(options), std::move(format), reading);
}

Explanation Explainer::explanation() const {
  return publishing_errors([&] {
    const tools::Recording& recording = state_->recorder->recording;
    Explanation explanation = recording.outcome;
    explanation.parts = recording.ledger.parts();
    find_lost_values(recording.subject, recording.ledger, explanation.findings);
    find_varying_shapes(recording.subject, recording.ledger, explanation.findings);
    tools::sort_findings(explanation.findings);
    return explanation;
  });
}

}  // namespace jsonata
