// The probes of the explainer: wrappers that note in a ledger what passes through them, and change nothing.
//
// Shortcuts such as a join pass over parts that would have run, which makes the counts hard to follow. Without them a
// large input could take hours. So they are taken only once some millions of units of work are done. A unit is one run
// of a part, or a few items of what it gives, since those may be gone through again and again.
#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "engine/compile/probes.hpp"
#include "tools/explain/call_stack.hpp"
#include "tools/explain/ledger.hpp"

namespace jsonata::tools {

/// What the wrappers share.
struct Recording {
  explicit Recording(const Expression& expression) : subject(expression), ledger(subject) {}

  bool takes_shortcuts() const { return work > work_before_shortcuts; }

  const Subject subject;
  const Ledger ledger;
  /// The counts of evaluations and the first failure.
  Explanation outcome;
  std::uint64_t work = 0;
  std::uint64_t work_before_shortcuts = 2'000'000;
  CallStack* stack = nullptr;  ///< Of the evaluation that is running.
};

class Recorder final : public engine::Probes {
 public:
  using Node = engine::Node;
  using Store = engine::NodeStore;

  explicit Recorder(const Expression& expression) : recording(expression) {}

  const Node* watch_program(Store& store, const Node* root) override;
  const Node* watch(Store& store, const Syntax& node, const Node* built) override;
  const Node* watch_bare(Store& store, const Syntax& node, const Node* built) override;
  const Node* watch_body(Store& store, const Syntax& lambda, const Node* built,
                         std::vector<const Node*> parameters) override;
  const engine::Link* watch(Store& store, const Syntax& right, const engine::Link* built) override;
  const engine::Stage* watch(Store& store, const Syntax& predicate, const engine::Stage* built) override;
  const engine::Sorting* watch(Store& store, const Syntax& sort, const engine::Sorting* built) override;
  const engine::Grouping* watch(Store& store, const Syntax& object, const engine::Grouping* built) override;

  const Node* either(Store& store, const Node* plain, const Node* shortcut) override;
  const engine::Stage* either(Store& store, const engine::Stage* plain, const engine::Stage* shortcut) override;
  const engine::Binder* either(Store& store, const engine::Binder* plain, const engine::Binder* shortcut) override;

  Recording recording;
};

/// The expression that `recorder` was made for, compiled again with it as its probes.
Expression compile_watched(const Expression& expression, std::shared_ptr<Recorder> recorder);

}  // namespace jsonata::tools
