#include "engine/syntax/tree.hpp"

namespace jsonata::engine::syntax {

const char* spelling(Operator op) {
  switch (op) {
    case Operator::Add: return "+";
    case Operator::Subtract: return "-";
    case Operator::Multiply: return "*";
    case Operator::Divide: return "/";
    case Operator::Remainder: return "%";
    case Operator::Equal: return "=";
    case Operator::NotEqual: return "!=";
    case Operator::Less: return "<";
    case Operator::LessOrEqual: return "<=";
    case Operator::Greater: return ">";
    case Operator::GreaterOrEqual: return ">=";
    case Operator::Concatenate: return "&";
    case Operator::And: return "and";
    case Operator::Or: return "or";
    case Operator::In: return "in";
    case Operator::Range: return "..";
    case Operator::Apply: return "~>";
  }
  return "";
}

const char* type_name(const Node& node) {
  switch (node.kind) {
    case Kind::Path: return "path";
    case Kind::Name: return "name";
    case Kind::Sort: return "sort";
    case Kind::Wildcard: return "wildcard";
    case Kind::Descendants: return "descendant";
    case Kind::Parent: return "parent";
    case Kind::String: return "string";
    case Kind::Number: return "number";
    case Kind::Boolean:
    case Kind::Null: return "value";
    case Kind::Regex: return "regex";
    case Kind::Variable: return "variable";
    case Kind::Negation:
    case Kind::Array:
    case Kind::Object: return "unary";
    case Kind::Operators: return node.links.back().op == Operator::Apply ? "apply" : "binary";
    case Kind::Block: return "block";
    case Kind::Bind: return "bind";
    case Kind::Condition: return "condition";
    case Kind::Template: return "template";
    case Kind::Call: return "function";
    case Kind::Partial: return "partial";
    case Kind::Placeholder: return "operator";
    case Kind::Lambda: return "lambda";
    case Kind::Transform: return "transform";
  }
  return "";
}

}  // namespace jsonata::engine::syntax
