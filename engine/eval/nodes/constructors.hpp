// Array constructors and template strings.
#pragma once

#include <span>
#include <vector>

#include "engine/eval/node.hpp"

namespace jsonata::engine {

struct ArrayItem {
  Operand value;
  bool is_nested;  ///< Itself a constructor, so its array stays one item.
};
/// Evaluates the items and adds them to `array`: an array's items one by one, and nothing for a missing value.
void add_array_items(Frame& frame, const Value& context, std::span<const ArrayItem> items, ArrayBuilder& array);
/// `constructs` is as in the syntax tree.
const Node* make_array(NodeStore& store, std::vector<ArrayItem> items, bool constructs);

struct TemplatePart {
  Operand value;
  Place place;
};
const Node* make_template(NodeStore& store, std::vector<TemplatePart> parts);

}  // namespace jsonata::engine
