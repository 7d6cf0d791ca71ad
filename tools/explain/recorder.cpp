#include "tools/explain/recorder.hpp"

#include <algorithm>
#include <utility>

#include "api/run.hpp"
#include "engine/compile/imports.hpp"
#include "engine/eval/calls/apply.hpp"
#include "tools/explain/samples.hpp"

namespace jsonata::tools {
namespace {

using engine::Frame;
using engine::ItemList;
using Datum = engine::Value;

/// Notes the runs of one part.
class Watcher {
 public:
  Watcher(Recording& recording, Tally& tally) : recording_(recording), tally_(tally) {}

  /// Gives what `evaluate` does.
  template <typename Evaluate>
  Datum run(Frame& frame, const Datum& context, Evaluate evaluate) const {
    const std::size_t depth = begin(context);
    Datum result = evaluate();
    end(depth, frame, context, result);
    return result;
  }

  /// For a part that works on a list of items, and is no call.
  void note_items(std::uint64_t count) const {
    ++recording_.work;
    ++tally_.runs;
    tally_.values_in += count;
    tally_.most_values_in = std::max(tally_.most_values_in, count);
  }
  void note_result(const Datum& result) const { tally_.note(settled(result), stack().evaluation()); }
  void note_left_operand(const Datum& left) const {
    if (tally_.callee != nullptr) stack().note_argument(tally_, left);
  }

 private:
  CallStack& stack() const { return *recording_.stack; }

  // These are out of line, so that a level of recursion takes little more stack than it does unwatched.
  [[gnu::noinline]] std::size_t begin(const Datum& context) const {
    note_items(tally_.callee != nullptr ? 0 : count_values(settled(context)));
    if (tally_.callee != nullptr) stack().begin_call(tally_);
    return stack().depth();
  }

  [[gnu::noinline]] void end(std::size_t depth, const Frame& frame, const Datum& context, const Datum& raw) const {
    stack().unwind_to(depth);
    if (tally_.callee != nullptr) stack().end_call(raw);
    if (is_tail_call(raw)) return stack().await_result(tally_);
    const Datum& result = settled(raw);
    tally_.note(result, stack().evaluation());
    if (result.is_array() || result.is_string()) recording_.work += result.size() / 16;
    if (tally_.absence != nullptr && result.is_missing())
      tally_.absence->note(tally_.node->text, context, frame.run.root);
    if (tally_.comparison != nullptr && tally_.true_runs == 0) tally_.comparison->note_failure();
    if (tally_.argument_of != nullptr) stack().note_argument(*tally_.argument_of, result);
    if (Tally* link = tally_.operand_of; link != nullptr && link->true_runs == 0) {
      link->comparison->note_operand(tally_.side, result, link->compares_items && tally_.side == 1);
    }
  }

  Recording& recording_;
  Tally& tally_;
};

template <typename Base>
class Watched : public Base {
 public:
  Watched(Watcher watcher, const Base* inner) : watcher_(watcher), inner_(inner) {}

  Datum evaluate(Frame& frame, const Datum& context) const final {
    return watcher_.run(frame, context, [&] { return inner_->evaluate(frame, context); });
  }
  Datum evaluate_raw(Frame& frame, const Datum& context) const final {
    return watcher_.run(frame, context, [&] { return inner_->evaluate_raw(frame, context); });
  }

 protected:
  Watcher watcher_;
  const Base* inner_;
};

class WatchedLink final : public Watched<engine::Link> {
 public:
  using Watched::Watched;

  Datum follow(Frame& frame, const Datum& context, Datum left) const override {
    return watcher_.run(frame, context, [&] {
      watcher_.note_left_operand(left);
      return inner_->follow(frame, context, std::move(left));
    });
  }
};

class WatchedStage final : public engine::Stage {
 public:
  WatchedStage(Watcher watcher, const Stage* inner) : watcher_(watcher), inner_(inner) {}

  ItemList apply(Frame& frame, const ItemList& input) const override {
    watcher_.note_items(input.value.is_missing() ? 0 : input.items().size());
    ItemList kept = inner_->apply(frame, input);
    watcher_.note_result(kept.value);
    return kept;
  }

 private:
  Watcher watcher_;
  const Stage* inner_;
};

class WatchedSorting final : public engine::Sorting {
 public:
  WatchedSorting(Watcher watcher, const Sorting* inner) : Sorting({}, {}, {}), watcher_(watcher), inner_(inner) {}

  Datum apply(Frame& frame, const Datum& array) const override {
    watcher_.note_items(count_values(array));
    Datum sorted = inner_->apply(frame, array);
    Datum shown = sorted;
    if (array.has(Datum::tuples)) shown.add_flags(Datum::tuples);
    watcher_.note_result(shown);
    return sorted;
  }

 private:
  Watcher watcher_;
  const Sorting* inner_;
};

class WatchedGrouping final : public engine::Grouping {
 public:
  WatchedGrouping(Watcher watcher, const Grouping* inner) : Grouping({}, {}, {}), watcher_(watcher), inner_(inner) {}

  Datum apply(Frame& frame, engine::Items items, bool are_tuples) const override {
    watcher_.note_items(items.size() == 1 && items[0].is_missing() ? 0 : items.size());
    Datum groups = inner_->apply(frame, items, are_tuples);
    watcher_.note_result(groups);
    return groups;
  }

 private:
  Watcher watcher_;
  const Grouping* inner_;
};

class WatchedBody final : public engine::Node {
 public:
  WatchedBody(Recording& recording, const Tally& lambda, const Node* inner, std::vector<const Node*> parameters)
      : recording_(recording), lambda_(lambda), inner_(inner), parameters_(std::move(parameters)) {}

  Datum evaluate(Frame& frame, const Datum& context) const override {
    const std::size_t depth = begin(frame);
    Datum result = inner_->evaluate(frame, context);
    recording_.stack->unwind_to(depth);
    recording_.stack->end_body(result);
    return result;
  }

 private:
  [[gnu::noinline]] std::size_t begin(Frame& frame) const {
    recording_.stack->begin_body(lambda_, [&] {
      std::vector<Datum> values;
      values.reserve(parameters_.size());
      for (const Node* parameter : parameters_) values.push_back(parameter->evaluate(frame, {}));
      return values;
    });
    return recording_.stack->depth();
  }

  Recording& recording_;
  const Tally& lambda_;
  const Node* inner_;
  std::vector<const Node*> parameters_;
};

class WatchedProgram final : public engine::Node {
 public:
  WatchedProgram(Recording& recording, const Node* root) : recording_(recording), root_(root) {}

  Datum evaluate(Frame& frame, const Datum& context) const override {
    CallStack stack(++recording_.outcome.evaluations);
    // A host function may use the explainer too.
    CallStack* const outer = std::exchange(recording_.stack, &stack);
    try {
      Datum result = root_->evaluate(frame, context);
      recording_.stack = outer;
      return result;
    } catch (const engine::Error& error) {
      recording_.stack = outer;
      note_failure(error, stack);
      throw;
    } catch (...) {
      recording_.stack = outer;
      throw;
    }
  }

 private:
  void note_failure(engine::Error error, const CallStack& stack) const {
    Explanation& outcome = recording_.outcome;
    if (outcome.failures++ > 0) return;
    name_file(error, recording_.subject.analysis().settings.imports);
    outcome.error = Bridge::publish(error);
    stack.describe(recording_.subject, outcome);
  }

  Recording& recording_;
  const Node* root_;
};

template <typename Built>
struct Alternatives {
  const Built& chosen() const { return recording.takes_shortcuts() ? *shortcut : *plain; }

  const Recording& recording;
  const Built* plain;
  const Built* shortcut;
};

class EitherNode final : public engine::Node {
 public:
  explicit EitherNode(Alternatives<Node> nodes) : nodes_(nodes) {}

  Datum evaluate(Frame& frame, const Datum& context) const override { return nodes_.chosen().evaluate(frame, context); }
  Datum evaluate_raw(Frame& frame, const Datum& context) const override {
    return nodes_.chosen().evaluate_raw(frame, context);
  }

 private:
  Alternatives<Node> nodes_;
};

class EitherStage final : public engine::Stage {
 public:
  explicit EitherStage(Alternatives<Stage> stages) : stages_(stages) {}

  ItemList apply(Frame& frame, const ItemList& input) const override { return stages_.chosen().apply(frame, input); }

 private:
  Alternatives<Stage> stages_;
};

class EitherBinder final : public engine::Binder {
 public:
  explicit EitherBinder(Alternatives<Binder> binders)
      : Binder(binders.plain->names, binders.plain->scope), binders_(binders) {}

  std::optional<engine::Positions> choose(Frame& frame, const Datum& source, const Datum& array) const override {
    return binders_.chosen().choose(frame, source, array);
  }

 private:
  Alternatives<Binder> binders_;
};

template <typename Wrapper, typename Built>
const Built* wrap(engine::NodeStore& store, Recording& recording, Tally* tally, const Built* built) {
  return tally != nullptr ? store.make<Wrapper>(Watcher(recording, *tally), built) : built;
}

}  // namespace

Expression compile_watched(const Expression& expression, std::shared_ptr<Recorder> recorder) {
  using enum engine::Optimisation;
  engine::Settings settings = Bridge::compiled(expression)->settings;
  settings.probes = std::move(recorder);
  // These make several parts into one. Without a projection, a name that finds nothing can tell what is there instead.
  for (const engine::Optimisation unwanted :
       {FoldConstants, DirectCalls, ComparedMembers, ShortTexts, StreamPaths, Projection}) {
    settings.optimisations.remove(unwanted);
  }
  const TemporaryHeap heap;
  return Bridge::publish(std::make_shared<const Bridge::Compiled>(expression.source(), settings));
}

const engine::Node* Recorder::watch_program(Store& store, const Node* root) {
  return store.make<WatchedProgram>(recording, root);
}

const engine::Node* Recorder::watch(Store& store, const Syntax& node, const Node* built) {
  return wrap<Watched<Node>>(store, recording, recording.ledger.of(node), built);
}

const engine::Node* Recorder::watch_bare(Store& store, const Syntax& node, const Node* built) {
  return wrap<Watched<Node>>(store, recording, recording.ledger.of_bare(node), built);
}

const engine::Node* Recorder::watch_body(Store& store, const Syntax& lambda, const Node* built,
                                         std::vector<const Node*> parameters) {
  const Tally* tally = recording.ledger.of(lambda);
  return tally != nullptr ? store.make<WatchedBody>(recording, *tally, built, std::move(parameters)) : built;
}

const engine::Link* Recorder::watch(Store& store, const Syntax& right, const engine::Link* built) {
  return wrap<WatchedLink>(store, recording, recording.ledger.of_link(right), built);
}

const engine::Stage* Recorder::watch(Store& store, const Syntax& predicate, const engine::Stage* built) {
  return wrap<WatchedStage>(store, recording, recording.ledger.of_stage(predicate), built);
}

const engine::Sorting* Recorder::watch(Store& store, const Syntax& sort, const engine::Sorting* built) {
  return wrap<WatchedSorting>(store, recording, recording.ledger.of(sort), built);
}

const engine::Grouping* Recorder::watch(Store& store, const Syntax& object, const engine::Grouping* built) {
  return wrap<WatchedGrouping>(store, recording, recording.ledger.of(object), built);
}

const engine::Node* Recorder::either(Store& store, const Node* plain, const Node* shortcut) {
  return store.make<EitherNode>(Alternatives<Node>{recording, plain, shortcut});
}

const engine::Stage* Recorder::either(Store& store, const engine::Stage* plain, const engine::Stage* shortcut) {
  return store.make<EitherStage>(Alternatives<engine::Stage>{recording, plain, shortcut});
}

const engine::Binder* Recorder::either(Store& store, const engine::Binder* plain, const engine::Binder* shortcut) {
  return store.make<EitherBinder>(Alternatives<engine::Binder>{recording, plain, shortcut});
}

}  // namespace jsonata::tools
