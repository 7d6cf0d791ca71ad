#include "engine/eval/selectors.hpp"

#include "engine/eval/select.hpp"

namespace jsonata::engine {
namespace {

class Name final : public CollapsingNode<Name> {
 public:
  explicit Name(Value name) : name_(std::move(name)) {}
  Value produce(Frame& /*frame*/, const Value& context) const { return select_field(context, name_.text()); }

 private:
  Value name_;
};

template <Value (*select)(const Value&)>
class Selector final : public CollapsingNode<Selector<select>> {
 public:
  static Value produce(Frame& /*frame*/, const Value& context) { return select(context); }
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

const Node* make_name(NodeStore& store, Value name) { return store.make<Name>(std::move(name)); }
const Node* make_wildcard(NodeStore& store) { return store.make<Selector<select_children>>(); }
const Node* make_descendants(NodeStore& store) { return store.make<Selector<select_descendants>>(); }
const Node* make_filtered_descendants(NodeStore& store, const Node* condition) {
  return store.make<FilteredDescendants>(condition);
}

}  // namespace jsonata::engine
