#include "engine/eval/paths/grouping.hpp"

#include "engine/value/describe.hpp"
#include "engine/value/string.hpp"

namespace jsonata::engine {
namespace {

/// One tuple whose each binding gathers those of all.
Value merge_tuples(const Value& tuples) {
  if (!tuples.is_array()) return tuples;
  Value merged = ObjectBuilder().finish();
  Scratch<GroupItems> bindings;
  for (const Value& tuple : tuples.items()) {
    const Object& members = tuple.object();
    for (std::size_t position = 0; position < members.size(); ++position) {
      const Value& name = members.keys()[position];
      const Value* known = merged.object().find(name.text());
      const std::size_t index = known != nullptr ? static_cast<std::size_t>(known->as_double()) : bindings.size();
      if (known == nullptr) {
        Object::edit(merged).set(name, Value::count(index));
        bindings.emplace_back();
      }
      bindings[index].add(members.values()[position]);
    }
  }
  for (std::size_t index = 0; index < bindings.size(); ++index)
    Object::edit(merged).slots()[index] = bindings[index].finish();
  return merged;
}

class ObjectNode final : public Node {
 public:
  explicit ObjectNode(const Grouping* grouping) : grouping_(grouping) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    return grouping_->apply(frame, context.as_items(), context.has(Value::tuples));
  }

 private:
  const Grouping* grouping_;
};

}  // namespace

void GroupItems::add(const Value& value) {
  spend();
  if (value.is_missing()) return;
  if (++count_ == 1) {
    first_ = value;
    return;
  }
  if (count_ == 2) all_.push_flattened(std::move(first_));
  all_.push_flattened(value);
  Heap::current().check_sequence(all_.size());
}

struct Grouping::Group {
  std::size_t pair;
  GroupItems items;
};

Value Grouping::apply(Frame& frame, Items items, bool are_tuples) const {
  // With nothing to group, the constructor still runs once, with no context.
  const Value missing;
  if (items.empty() && !are_tuples) items = {&missing, 1};
  // Until the values are known, each member of the result holds the position of its group.
  Value result = ObjectBuilder(pairs_.size()).finish();
  Object& members = Object::edit(result);
  Scratch<Group> groups;
  groups.reserve(items.size() == 1 ? pairs_.size() : 4);
  for (const Value& item : items) {
    with_item(frame, scope_, item, are_tuples,
              [&](const Value& context) { sort_into_groups(frame, item, context, members, groups); });
  }
  // A quirk: a tuple that is alone in a group loses its context to that group, so the order of the keys shows.
  if (are_tuples) members.keys();
  bool is_complete = true;
  for (std::size_t index = 0; index < groups.size(); ++index) {
    spend();
    Group& group = groups[static_cast<std::size_t>(members.slots()[index].as_double())];
    const Operand& value = pairs_[group.pair].value;
    const Value gathered = group.items.finish();
    members.slots()[index] = with_item(frame, scope_, are_tuples ? merge_tuples(gathered) : gathered, are_tuples,
                                       [&](const Value& context) { return value.evaluate(frame, context); });
    if (are_tuples && gathered.is_object()) Object::edit(gathered).set(borrow_string("@"), {});
    is_complete = is_complete && !members.slots()[index].is_missing();
  }
  if (!is_complete) members.remove_missing();
  return result;
}

void Grouping::check_key(const Value& key) const {
  if (!key.is_string()) {
    throw Error("T1003", "a key must be a string, but is " + describe(key))
        .at(place_)
        .with_hint(key.is_number() ? "convert it with $string(...)" : "");
  }
  if (is_reserved(key.text())) throw Error("D1013", "the key " + quote_briefly(key.text()) + " is reserved").at(place_);
}

void Grouping::sort_into_groups(Frame& frame, const Value& item, const Value& context, Object& keys,
                                Scratch<Group>& groups) const {
  spend(1 + pairs_.size());
  for (std::size_t pair = 0; pair < pairs_.size(); ++pair) {
    const Value key = pairs_[pair].key.evaluate(frame, context);
    if (key.is_missing()) continue;
    const Value* known = key.is_string() ? keys.find(key.text()) : nullptr;
    if (known == nullptr) {
      check_key(key);
      keys.set(key, Value::count(groups.size()));
      groups.push_back({pair, {}});
    }
    Group& group = known == nullptr ? groups.back() : groups[static_cast<std::size_t>(known->as_double())];
    if (group.pair != pair) {
      throw Error("D1009", "two members of the object have the same key, " + quote_briefly(key.text())).at(place_);
    }
    group.items.add(item);
  }
}

const Node* Grouping::as_node(NodeStore& store) const { return store.make<ObjectNode>(this); }

}  // namespace jsonata::engine
