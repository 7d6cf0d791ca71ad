#include "engine/eval/shortcuts/streamed_paths.hpp"

#include <optional>

#include "engine/eval/paths/selection.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

constexpr std::size_t long_array = threshold(4096, 2);
/// Each takes a frame of the stack.
constexpr std::size_t most_names_at_once = 16;

class FieldPath final : public Node {
 public:
  FieldPath(const Path* path, std::vector<Value> names) : path_(path), names_(std::move(names)) {
    const PathParts& parts = path->parts;
    if (parts.is_absolute) start_ = parts.steps[0].node;
    is_only_names_ = first_name() + names_.size() == parts.steps.size() && !parts.keep_singleton && !parts.keep_array &&
                     parts.grouping == nullptr;
  }

  Value evaluate(Frame& frame, const Value& context) const override {
    if (start_) return follow(frame, start_->evaluate(frame, context));
    return context.is_array() ? path_->evaluate(frame, context) : follow(frame, context);
  }

  Leaf leaf() const override {
    return is_only_names_ && names_.size() == 1 && !start_ ? Leaf{Leaf::Kind::Field, 0, names_[0]} : Leaf{};
  }

 private:
  std::size_t first_name() const { return start_ ? 1 : 0; }

  [[gnu::always_inline]] Value follow(Frame& frame, const Value& from) const {
    const Value* value = &from;
    auto name = names_.begin();
    for (; name != names_.end() && value->is_object(); ++name) {
      const Value* member = value->object().find(name->text());
      if (member == nullptr && is_only_names_) return {};
      if (member == nullptr || member->is_sequence()) break;
      value = member;
    }
    if (is_only_names_ && name == names_.end() && !value->is_sequence()) return *value;
    if (is_only_names_ && !value->is_container()) return {};
    const std::size_t index = first_name() + static_cast<std::size_t>(name - names_.begin());
    if (value->is_array() && value->size() >= long_array) return follow_through(frame, index, *value);
    return index == 0 ? path_->evaluate(frame, *value) : path_->continue_from_result(frame, index, *value);
  }

  /// Takes each item of a long array through all the names that are left, as in `orders.lines.quantity`, so that no
  /// sequence of the lines is held. A name cannot fail, so the order does not show, unless sequences have a limit.
  [[gnu::noinline]] Value follow_through(Frame& frame, std::size_t index, const Value& array) const {
    const std::size_t step_count = path_->parts.steps.size();
    const std::size_t left = step_count - index;
    if (is_only_names_ && left >= 2 && left <= most_names_at_once && !array.has(Value::constructed) &&
        Heap::current().max_sequence == Heap::unlimited) {
      ArrayBuilder found;
      std::size_t results = 0;
      collect(frame, index, array.items(), found, results);
      // A path treats the sole result of its last step in a way of its own.
      if (results != 1) return path_->continue_from(frame, step_count, {found.finish_sequence(), false});
    }
    return path_->continue_from_result(frame, index, array);
  }

  void collect(Frame& frame, std::size_t index, Items items, ArrayBuilder& found, std::size_t& results) const {
    for (const Value& item : items) {
      spend();
      const Value result = path_->parts.steps[index].node->evaluate(frame, item);
      if (result.is_missing()) continue;
      const Items flattened = result.is_array() && !result.has(Value::constructed) ? result.items() : Items(&result, 1);
      if (index + 1 < path_->parts.steps.size()) {
        collect(frame, index + 1, flattened, found, results);
      } else {
        ++results;
        found.push_all(flattened);
      }
    }
  }

  const Path* path_;
  std::optional<Operand> start_;  ///< The variable that the path starts with, if any.
  std::vector<Value> names_;
  bool is_only_names_ = false;
};

class FilteredDescendants final : public CollapsingNode<FilteredDescendants> {
 public:
  explicit FilteredDescendants(const Node* condition) : condition_(condition) {}

  Value produce(Frame& frame, const Value& context) const {
    ArrayBuilder kept;
    std::size_t count = 0;
    auto consider = [&](const Value& descendant) {
      Heap::current().check_sequence(++count);
      if (condition_->holds(frame, descendant)) kept.push(descendant);
    };
    visit_descendants(context, consider);
    return kept.finish_sequence();
  }

 private:
  const Node* condition_;
};

}  // namespace

const Node* make_field_path(NodeStore& store, const Path* path, std::vector<Value> names) {
  return store.make<FieldPath>(path, std::move(names));
}

const Node* make_filtered_descendants(NodeStore& store, const Node* condition) {
  return store.make<FilteredDescendants>(condition);
}

}  // namespace jsonata::engine
