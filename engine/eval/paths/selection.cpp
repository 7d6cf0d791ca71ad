#include "engine/eval/paths/selection.hpp"

#include <algorithm>

namespace jsonata::engine {
namespace {

void gather_field(Items items, std::string_view name, ArrayBuilder& found, unsigned depth) {
  check_nesting(depth);
  for (const Value& item : items) {
    spend();
    if (item.is_array()) {
      gather_field(item.items(), name, found, depth + 1);
    } else if (const Value* member = item.is_object() ? item.object().find(name) : nullptr) {
      found.push_flattened(*member);
    }
  }
}

void gather_leaves(Items items, ArrayBuilder& found, unsigned depth) {
  check_nesting(depth);
  for (const Value& item : items) {
    spend();
    if (item.is_array()) {
      gather_leaves(item.items(), found, depth + 1);
    } else {
      found.push(item);
    }
  }
}

class Name final : public CollapsingNode<Name> {
 public:
  explicit Name(Value name) : hop_{FieldName(std::move(name))} {}

  Value produce(Frame& /*frame*/, const Value& context) const { return select_field(context, hop_.name.text()); }
  Leaf leaf() const override { return {Leaf::Start::Context, 0, nullptr, &hop_, &hop_ + 1}; }

 private:
  Hop hop_;
};

template <Value (*select)(const Value&)>
class Selector final : public CollapsingNode<Selector<select>> {
 public:
  static Value produce(Frame& /*frame*/, const Value& context) { return select(context); }
};

}  // namespace

Value select_field_of_items(Items items, std::string_view name) {
  ArrayBuilder found;
  gather_field(items, name, found, 1);
  return found.finish_sequence();
}

Value select_children(const Value& value) {
  const Value& parent = value.has(Value::whole_input) ? value.items()[0] : value;
  if (!parent.is_container()) return Value::empty_sequence();
  const Items children = parent.is_array() ? parent.items() : parent.object().values();
  ArrayBuilder found(children.size());
  gather_leaves(children, found, 1);
  Value result = found.finish_sequence();
  // A quirk: once a child is an array, the result is a plain array and does not collapse.
  if (std::any_of(children.begin(), children.end(), spending([](const Value& child) { return child.is_array(); }))) {
    result.remove_flags(Value::sequence);
  }
  return result;
}

Value select_descendants(const Value& value) {
  if (value.is_missing()) return {};
  ArrayBuilder found;
  auto keep = [&](const Value& descendant) { found.push(descendant); };
  visit_descendants(value, keep);
  return found.size() == 1 ? found.items()[0] : found.finish_sequence();
}

const Node* make_name(NodeStore& store, Value name) { return store.make<Name>(std::move(name)); }
const Node* make_wildcard(NodeStore& store) { return store.make<Selector<select_children>>(); }
const Node* make_descendants(NodeStore& store) { return store.make<Selector<select_descendants>>(); }

}  // namespace jsonata::engine
