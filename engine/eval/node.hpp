// The executable tree.
//
// The compiler builds it from the `make_...` functions of the folders here, and nothing changes it afterwards. A node
// is evaluated on a frame, which holds its variables, and a context value. `nodes/`, `paths/` and `calls/` are the
// whole language. `shortcuts/` has other nodes that give the same answers sooner, and nothing outside it depends on
// them.
#pragma once

#include <cstdint>
#include <memory>
#include <string_view>
#include <utility>
#include <vector>

#include "engine/eval/evaluation.hpp"
#include "engine/eval/leaf.hpp"
#include "engine/value/array.hpp"
#include "engine/value/budget.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/object.hpp"

namespace jsonata::engine {

/// One run of a lambda's body, or of the whole expression.
struct Frame {
  Evaluation& run;
  Value* slots;        ///< The variables that no closure captures.
  const Value* scope;  ///< The innermost of the scopes that hold the others; see `scope.hpp`.
  const Call& caller;  ///< What a tail call is made with.

  Call call_with(const Value& context) const { return {run, context, *scope}; }
};

class Node {
 public:
  Node() = default;
  Node(const Node&) = delete;
  Node& operator=(const Node&) = delete;
  virtual ~Node() = default;

  /// The result, after a sequence of none or one has collapsed.
  virtual Value evaluate(Frame& frame, const Value& context) const = 0;
  /// The result before that, which is what a predicate, a grouping or `[]` on this node is applied to.
  virtual Value evaluate_raw(Frame& frame, const Value& context) const { return evaluate(frame, context); }
  /// The result as a condition.
  virtual bool holds(Frame& frame, const Value& context) const { return is_truthy(evaluate(frame, context)); }
  virtual Leaf leaf() const { return {}; }
};

/// A node whose raw result may be a sequence. `Derived` has `Value produce(Frame&, const Value&) const`.
template <typename Derived>
class CollapsingNode : public Node {
 public:
  Value evaluate(Frame& frame, const Value& context) const final {
    Value result = static_cast<const Derived*>(this)->produce(frame, context);
    collapse_in_place(result);
    return result;
  }
  Value evaluate_raw(Frame& frame, const Value& context) const final {
    return static_cast<const Derived*>(this)->produce(frame, context);
  }
};

/// A child node, which is not called if it is a `Leaf`.
class Operand {
 public:
  Operand(const Node* node) : node_(node), leaf_(node->leaf()) {
    // The tree is shared, and a sequence would have to collapse.
    assert(leaf_.start != Leaf::Start::Constant || !leaf_.constant->is_sequence());
  }

  bool is_leaf() const { return leaf_.start != Leaf::Start::None; }

  /// Its value where that lies, or null if the node must be evaluated. Evaluating anything may move or free the value.
  [[gnu::always_inline]] const Value* peek(const Frame& frame, const Value& context) const {
    if (leaf_.start <= Leaf::Start::Constant) return leaf_.constant;
    const Value* from = &context;
    if (leaf_.start != Leaf::Start::Context)
      from = leaf_.start == Leaf::Start::Local ? &frame.slots[leaf_.slot] : &frame.run.root;
    if (leaf_.first_hop != nullptr) return follow_hops(*from, leaf_.first_hop, leaf_.end_of_hops);
    return from->is_sequence() ? nullptr : from;
  }

  [[gnu::always_inline]] Value evaluate(Frame& frame, const Value& context) const {
    if (const Value* value = peek(frame, context)) return *value;
    return node_->evaluate(frame, context);
  }

  [[gnu::always_inline]] bool holds(Frame& frame, const Value& context) const {
    const Value* value = peek(frame, context);
    return value != nullptr ? is_truthy(*value) : node_->holds(frame, context);
  }

  const Node& node() const { return *node_; }

 private:
  const Node* node_;
  Leaf leaf_;
};

/// Owns the nodes of a tree, and whatever else they refer to, side by side: destroying it does not recurse.
class NodeStore {
 public:
  NodeStore() = default;
  NodeStore(const NodeStore&) = delete;
  NodeStore& operator=(const NodeStore&) = delete;
  ~NodeStore() {
    for (const Part* part = latest_; part != nullptr; part = part->earlier) part->destroy(part + 1);
  }

  template <typename T, typename... Fields>
  const T* make(Fields&&... fields) {
    static_assert(alignof(T) <= alignof(Part));
    auto* const part = static_cast<Part*>(memory_.allocate(sizeof(Part) + sizeof(T)));
    const T* made = new (part + 1) T(std::forward<Fields>(fields)...);
    latest_ = new (part) Part{latest_, [](const void* owned) { static_cast<const T*>(owned)->~T(); }};
    return made;
  }

 private:
  /// Stands just before each.
  struct Part {
    const Part* earlier;
    void (*destroy)(const void*);
  };

  Arena memory_;
  const Part* latest_ = nullptr;
};

}  // namespace jsonata::engine
