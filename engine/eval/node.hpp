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

/// What a node is, if it is simple enough for its parent to evaluate without calling it.
struct Leaf {
  enum class Kind : std::uint8_t { None, Constant, Local, Field };
  Kind kind = Kind::None;
  std::uint32_t slot = 0;
  Value value{};  ///< The constant, or the field's name.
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

/// A child node. Constants, local variables and fields are most of all children, and are evaluated in line.
class Operand {
 public:
  Operand(const Node* node) : node_(node), leaf_(node->leaf()) {
    // The tree is shared, and a sequence would have to collapse.
    assert(leaf_.kind == Leaf::Kind::Field ? leaf_.value.is_string() : !leaf_.value.is_sequence());
  }

  [[gnu::always_inline]] Value evaluate(Frame& frame, const Value& context) const {
    if (leaf_.kind == Leaf::Kind::Local) {
      if (const Value& value = frame.slots[leaf_.slot]; !value.is_sequence()) return value;
    } else if (leaf_.kind == Leaf::Kind::Constant) {
      return leaf_.value;
    } else if (leaf_.kind == Leaf::Kind::Field && context.is_object()) {
      const Value* member = context.object().find(leaf_.value.text());
      if (member == nullptr) return {};
      if (!member->is_sequence()) return *member;
    }
    return node_->evaluate(frame, context);
  }

  const Node& node() const { return *node_; }

 private:
  const Node* node_;
  Leaf leaf_;
};

/// Owns the nodes of a tree, and whatever else they refer to, side by side: destroying it does not recurse.
class NodeStore {
 public:
  template <typename T, typename... Fields>
  const T* make(Fields&&... fields) {
    auto part = std::make_unique<const T>(std::forward<Fields>(fields)...);
    parts_.reserve(parts_.size() == parts_.capacity() ? 2 * parts_.size() + 8 : 0);
    parts_.emplace_back(part.get(), [](const void* owned) { delete static_cast<const T*>(owned); });
    return part.release();
  }

 private:
  std::vector<std::unique_ptr<const void, void (*)(const void*)>> parts_;
};

}  // namespace jsonata::engine
