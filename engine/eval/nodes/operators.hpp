// Unary and binary operators.
#pragma once

#include <string>
#include <vector>

#include "engine/eval/node.hpp"
#include "engine/syntax/tree.hpp"

namespace jsonata::engine {

/// A node with a left operand. In a long chain it is handed that operand's value, so the chain needs no recursion.
class Link : public Node {
 public:
  virtual Value follow(Frame& frame, const Value& context, Value left) const = 0;
};

struct OperatorSite {
  syntax::Operator op{};
  Place place;
  std::string hint{};       ///< For a failure of arithmetic that the way it is written may explain.
  std::string left_name{};  ///< How an operand is written, if it is a name or a path of names.
  std::string right_name{};
  bool left_is_boolean = false;  ///< The left operand is a boolean or missing, whatever the input.
};

/// Any operator but `and`, `or` and `~>`, on operands that have been evaluated. It may take `left`.
Value operate(const OperatorSite& site, Value& left, const Value& right);

/// Any operator but `~>`.
const Link* make_operator(NodeStore& store, OperatorSite site, const Node* left, const Node* right);
/// `first`, then each link in turn; their own left operands are not used.
const Node* make_chain(NodeStore& store, const Node* first, std::vector<const Link*> links);
const Node* make_negation(NodeStore& store, Place place, const Node* operand);

/// `&`'s view of a value: `$string`, with missing as empty.
Value text_of(const Value& value);

}  // namespace jsonata::engine
