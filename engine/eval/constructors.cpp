#include "engine/eval/constructors.hpp"

#include "engine/eval/operators.hpp"
#include "engine/value/string.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

class ArrayNode final : public Node {
 public:
  ArrayNode(std::vector<ArrayItem> items, bool constructs)
      : items_(std::move(items)), flags_(constructs ? Value::constructed : 0) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    // A long array at the start is appended to instead of copied, which keeps `[$all, $more]` linear in a loop.
    constexpr std::size_t fewest_extended = threshold(16, 1);
    Value start;
    ArrayBuilder rest(items_.size());
    spend(items_.size());
    for (const ArrayItem& item : items_) {
      Value value = item.value.evaluate(frame, context);
      if (value.is_missing()) continue;
      if (item.is_nested) {
        rest.push(std::move(value));
        continue;
      }
      if (&item == items_.data() && value.is_array() && value.size() >= fewest_extended) {
        start = std::move(value);
      } else {
        rest.push_flattened(std::move(value));
      }
      Heap::current().check_sequence(start.size() + rest.size());
    }
    if (start.is_missing()) return rest.finish(flags_);
    Value all = append(std::move(start), rest.finish());
    all.add_flags(flags_);
    return all;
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

const Node* make_array(NodeStore& store, std::vector<ArrayItem> items, bool constructs) {
  return store.make<ArrayNode>(std::move(items), constructs);
}

const Node* make_template(NodeStore& store, std::vector<TemplatePart> parts) {
  return store.make<Template>(std::move(parts));
}

}  // namespace jsonata::engine
