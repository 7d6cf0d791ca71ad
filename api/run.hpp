// One evaluation of a compiled expression under a caller's options.
#pragma once

#include <array>
#include <jsonata/expression.hpp>
#include <mutex>
#include <optional>
#include <string>

#include "api/crossing.hpp"
#include "api/workspace.hpp"
#include "engine/compile/imports.hpp"
#include "engine/compile/program.hpp"
#include "engine/eval/shortcuts/lasting_work.hpp"
#include "engine/value/budget.hpp"

namespace jsonata {

/// Results share in it, so its count of owners keeps changing. Aligned, it is on other cache lines than that count.
struct alignas(64) Expression::Compiled {
  Compiled(std::string_view text, const engine::Settings& given);

  /// The program that assumes as much as holds of these bindings, and of an input with these extras. The usual one is
  /// compiled at once, and the others when they are first needed.
  const engine::Program& program_for(const Bindings& bindings, const Extras& input = {}) const {
    return bindings.empty() && !input.functions ? usual : program_for_some(bindings, input);
  }

  const std::string source;
  const engine::Settings settings;
  const engine::Program usual;

 private:
  const engine::Program& program_for_some(const Bindings& bindings, const Extras& input) const;

  mutable std::mutex compiling_;
  mutable std::array<std::atomic<const engine::Program*>, 2> cautious_{};
  mutable std::array<std::unique_ptr<const engine::Program>, 2> owned_;
};

/// While it lives its heap and deadline are current, and the values that it makes are valid.
class Run final : engine::HostBindings, engine::LastingData, public engine::Embedder {
 public:
  Run(const Bridge::Compiled& compiled, const Options& options, engine::Heap& heap);

  engine::Value evaluate(const engine::Program& program, const engine::Value& input) {
    evaluation_.root = input;
    try {
      return program.run(evaluation_);
    } catch (engine::Error& error) {
      name_file(error, imports_);
      throw;
    }
  }

  /// The same for an input that later evaluations may be given too. `expression` is the one that is being evaluated.
  engine::Value evaluate(const engine::Program& program, const Value& input,
                         const std::shared_ptr<const Bridge::Compiled>& expression) {
    lenders_ = {&input, &bindings_read_, &expression, &program};
    note_extras(input);
    evaluation_.lasting_data = this;
    return evaluate(program, Bridge::view(input));
  }

  /// A result that outlives the run.
  Value publish(const engine::Value& result) const {
    return jsonata::publish(result, evaluation_.must_copy_result ? Lenders() : lenders_, extras_, nullptr);
  }

  Crossing& crossing() {
    if (crossing_ == nullptr) crossing_ = std::make_unique<Crossing>(evaluation_, lenders_, extras_, taken_in_);
    return *crossing_;
  }

  /// Appends the text of a result and gives true, or gives false for one that JSON leaves out. Appends nothing if it
  /// throws.
  bool write(OutputBuffer& output, const engine::Value& result, const Format& format) const;

 private:
  std::optional<engine::Value> find(std::string_view name) const override;
  engine::LastingWork* work_on(const engine::Value& container, bool may_start) const override;
  void set_deadline();

  void note_extras(const Value& value) const { extras_.add(Bridge::extras(value)); }

  Lenders lenders_;
  mutable Extras extras_;  ///< Of what the host has given so far.
  mutable BindingsRead bindings_read_;
  const Options& options_;
  const std::vector<engine::ImportedFile>& imports_;
  /// What the evaluation has taken in from the host, which its values may point into until the heap is reset.
  std::vector<std::shared_ptr<const void>> taken_in_;
  engine::Heap::Use heap_use_;
  engine::Deadline deadline_;
  engine::DeadlineScope deadline_scope_;
  engine::Evaluation evaluation_;
  std::unique_ptr<Crossing> crossing_;
};

/// As `engine::write_json`, in a public format.
bool write_result(engine::TextBuffer& output, const engine::Value& value, const Format& format);

inline engine::ReadSettings read_settings(const Bridge::Compiled& compiled, const engine::Program& program) {
  return {.use_vectors = compiled.settings.has(engine::Optimisation::VectorReader),
          .use_layouts = compiled.settings.has(engine::Optimisation::RecordReader),
          .projection = &program.projection()};
}

inline Run::Run(const Bridge::Compiled& compiled, const Options& options, engine::Heap& heap)
    : options_(options), imports_(compiled.settings.imports), heap_use_(heap), deadline_scope_(&deadline_) {
  const auto limit = [](std::size_t given) { return given != 0 ? given : engine::Heap::unlimited; };
  heap.max_memory = limit(options.limits.max_memory);
  heap.max_sequence = limit(options.limits.max_sequence);
  heap.allowed = compiled.settings.optimisations;
  evaluation_.max_depth = limit(options.limits.max_depth);
  evaluation_.bindings = options.bindings.empty() ? nullptr : this;
  evaluation_.lasting_data = options.bindings.empty() ? nullptr : this;
  evaluation_.embedder = this;
  evaluation_.functions = compiled.settings.functions;
  evaluation_.extensions = compiled.settings.extensions;
  evaluation_.fixed_seed = options.seed;
  if (options.now) {
    evaluation_.fixed_now =
        static_cast<double>(std::chrono::floor<std::chrono::milliseconds>(options.now->time_since_epoch()).count());
  }
  if (options.cancel != nullptr || options.limits.timeout.count() > 0) set_deadline();
}

}  // namespace jsonata
