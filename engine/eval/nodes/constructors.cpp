#include "engine/eval/nodes/constructors.hpp"

#include "engine/eval/nodes/operators.hpp"
#include "engine/value/string.hpp"

namespace jsonata::engine {
namespace {

class ArrayNode final : public Node {
 public:
  ArrayNode(std::vector<ArrayItem> items, bool constructs)
      : items_(std::move(items)), flags_(constructs ? Value::constructed : 0) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    ArrayBuilder array(items_.size());
    add_array_items(frame, context, items_, array);
    return array.finish(flags_);
  }

 private:
  std::vector<ArrayItem> items_;
  Value::Flags flags_;
};

class Template final : public Node {
 public:
  explicit Template(std::vector<TemplatePart> parts) : parts_(std::move(parts)) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    Value text = make_string("");
    for (const TemplatePart& part : parts_) {
      spend();
      const Value value = part.value.evaluate(frame, context);
      try {
        text = concatenate(std::move(text), text_of(value));
      } catch (Error& error) {
        error.at(part.place, "{");
        throw;
      }
    }
    return text;
  }

 private:
  std::vector<TemplatePart> parts_;
};

}  // namespace

void add_array_items(Frame& frame, const Value& context, std::span<const ArrayItem> items, ArrayBuilder& array) {
  spend(items.size());
  for (const ArrayItem& item : items) {
    Value value = item.value.evaluate(frame, context);
    if (value.is_missing()) continue;
    if (item.is_nested) {
      array.push(std::move(value));
    } else {
      array.push_flattened(std::move(value));
      Heap::current().check_sequence(array.size());
    }
  }
}

const Node* make_array(NodeStore& store, std::vector<ArrayItem> items, bool constructs) {
  return store.make<ArrayNode>(std::move(items), constructs);
}

const Node* make_template(NodeStore& store, std::vector<TemplatePart> parts) {
  return store.make<Template>(std::move(parts));
}

}  // namespace jsonata::engine
