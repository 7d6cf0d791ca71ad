#include "engine/compile/parts.hpp"

#include "engine/value/budget.hpp"

namespace jsonata::engine {
namespace {

/// A part that is evaluated for each item.
Part for_each_item(const Syntax* node, ScopeKey scope, const Syntax* tuples_of) {
  return {node, true, true, true, tuples_of != nullptr ? scope : nullptr, tuples_of};
}

void add_stages(const std::vector<syntax::Stage>& stages, const Syntax* tuples_of, std::vector<Part>& parts) {
  for (const syntax::Stage& stage : stages) {
    if (stage.predicate != nullptr) parts.push_back(for_each_item(stage.predicate, stage_scope(stage), tuples_of));
  }
}

/// Gives the path if it has tuples.
const Syntax* add_steps(const Syntax& path, std::vector<Part>& parts) {
  const Syntax* tuples_of = nullptr;
  for (const Syntax* step : path.children) {
    if (step->tuples) tuples_of = &path;
    const bool is_first = step == path.children[0];
    if (step->kind == SyntaxKind::Sort) {
      for (const Syntax* term : step->children) parts.push_back(for_each_item(term, terms_scope(*step), tuples_of));
    } else if (is_first && (step->constructs || (is_absolute(path) && tuples_of == nullptr))) {
      parts.push_back({step});
    } else {
      parts.push_back(for_each_item(step, step_scope(*step), tuples_of));
      parts.back().has_own_context = !is_first;
    }
    add_stages(step->stages, tuples_of, parts);
  }
  return tuples_of;
}

void add_operands(const Syntax& node, std::vector<Part>& parts) {
  parts.push_back({node.children[0]});
  for (std::size_t index = 0; index < node.links.size(); ++index) {
    const syntax::Operator op = node.links[index].op;
    parts.push_back({.node = node.children[index + 1], .is_optional = is_logic(op)});
  }
}

void add_branches(const Syntax& node, std::vector<Part>& parts) {
  for (const syntax::Branch& branch : node.branches) {
    parts.push_back({.node = branch.condition, .is_optional = &branch != node.branches.data()});
    if (branch.result != nullptr) parts.push_back({.node = branch.result, .is_optional = true});
  }
  for (const Syntax* otherwise : node.children) parts.push_back({.node = otherwise, .is_optional = true});
}

}  // namespace

void add_parts(const Syntax& node, std::vector<Part>& parts) {
  spend(4 + node.children.size());
  const Syntax* tuples_of = node.tuples && node.kind == SyntaxKind::Block ? &node : nullptr;
  switch (node.kind) {
    case SyntaxKind::Path: tuples_of = add_steps(node, parts); break;
    case SyntaxKind::Operators: add_operands(node, parts); break;
    case SyntaxKind::Condition: add_branches(node, parts); break;
    case SyntaxKind::Template:
      for (const syntax::TemplatePart& part : node.parts) {
        if (part.expression != nullptr) parts.push_back({part.expression});
      }
      break;
    case SyntaxKind::Partial:
      for (std::size_t index = 1; index < node.children.size(); ++index) parts.push_back({node.children[index]});
      parts.push_back({node.children[0]});
      break;
    case SyntaxKind::Object: {
      const bool repeats = !has_literal_keys(node);
      for (const Syntax* child : node.children) parts.push_back({child, false, repeats, repeats});
      break;
    }
    case SyntaxKind::Block:
      for (const Syntax* child : node.children) parts.push_back({.node = child, .scope = body_scope(node)});
      break;
    case SyntaxKind::Lambda:
    case SyntaxKind::Transform:
      for (const Syntax* child : node.children) {
        const bool is_per_match = node.kind == SyntaxKind::Transform && child != node.children[0];
        parts.push_back({child, node.kind == SyntaxKind::Transform, is_per_match, is_per_match, body_scope(node)});
      }
      break;
    default:
      for (const Syntax* child : node.children) parts.push_back({child});
  }
  add_stages(node.predicates, tuples_of, parts);
  if (node.group != nullptr) {
    for (const Syntax* child : node.group->children)
      parts.push_back(for_each_item(child, group_scope(*node.group), tuples_of));
  }
}

const Syntax* sole_range(const Syntax& predicate) {
  if (predicate.kind != SyntaxKind::Array || !is_bare(predicate) || predicate.children.size() != 1) return nullptr;
  const Syntax& item = *predicate.children[0];
  const bool is_range = item.kind == SyntaxKind::Operators && is_bare(item) && item.links.size() == 1 &&
                        item.links[0].op == syntax::Operator::Range;
  return is_range ? &item : nullptr;
}

bool has_literal_keys(const Syntax& object) {
  for (std::size_t index = 0; index < object.children.size(); index += 2) {
    if (object.children[index]->kind != SyntaxKind::String || !is_bare(*object.children[index])) return false;
  }
  return true;
}

}  // namespace jsonata::engine
