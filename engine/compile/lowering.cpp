#include "engine/compile/lowering.hpp"

#include <algorithm>

#include "engine/compile/hints.hpp"
#include "engine/compile/infer_facts.hpp"
#include "engine/compile/resolve_variables.hpp"
#include "engine/eval/calls/matcher.hpp"
#include "engine/eval/nodes/constructors.hpp"
#include "engine/eval/nodes/control.hpp"
#include "engine/eval/nodes/variables.hpp"
#include "engine/eval/paths/grouping.hpp"
#include "engine/eval/paths/selection.hpp"
#include "engine/eval/shortcuts/in_place.hpp"
#include "engine/syntax/hyphens.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

/// What this many levels of nodes need fits well within the stack's margin.
constexpr unsigned levels_between_stack_checks = threshold(6, 2);
/// A longer chain of operators is run as a loop instead of being nested.
constexpr std::size_t most_nested_links = threshold(3, 1);

}  // namespace

const Node* Lowering::lower(const Syntax& node, Tail tail) {
  check_nesting(0, "the expression");
  spend(16);
  if (tail != Tail::No && !ends_in_call(node)) tail = Tail::No;
  if (const Node* known = lowered_[node.number_in_tree]; tail == Tail::No && known != nullptr) return known;

  // A leaf needs no check, and would no longer be evaluated in line.
  const bool is_leaf = is_bare(node) && node.kind != SyntaxKind::Template && node.kind != SyntaxKind::Condition &&
                       (node.children.empty() || (node.kind == SyntaxKind::Path && analysis_.of(node).cannot_fail));
  const unsigned outer_depth = depth_;
  const bool checks_stack = checks_limits && !is_leaf && ++depth_ > levels_between_stack_checks;
  if (checks_stack) depth_ = 0;
  const Node* lowered = lower_whole(node, tail);
  depth_ = outer_depth;

  lowered = watched(node, either(lowered, keep_results(node, tail, lowered)));
  if (checks_stack) lowered = make_stack_check(store_, lowered);
  if (tail == Tail::No) lowered_[node.number_in_tree] = lowered;
  return lowered;
}

const Node* Lowering::lower_whole(const Syntax& node, Tail tail) {
  if (node.kind == SyntaxKind::Path) return lower_path(node);
  // A quirk: a tail call loses its grouping and its `[]`.
  if (is_bare(node) || (node.kind == SyntaxKind::Call && tail != Tail::No)) return lower_bare(node, tail);
  return lower_filtered(node, tail != Tail::No ? Tail::Filtered : Tail::No);
}

const Node* Lowering::lower_bare(const Syntax& node, Tail tail) {
  switch (node.kind) {
    case SyntaxKind::Name: return make_name(store_, constants_.string(node.text));
    case SyntaxKind::Wildcard: return make_wildcard(store_);
    case SyntaxKind::Descendants: return make_descendants(store_);
    case SyntaxKind::Regex: return lower_regex(node);
    case SyntaxKind::Variable:
    case SyntaxKind::Parent:
      return node.text.empty() ? make_context(store_)
                               : lower_reference(*analysis_.of(node).reference, analysis_.of(node));
    case SyntaxKind::Negation: return make_negation(store_, node.place, lower(*node.children[0]));
    case SyntaxKind::Operators: {
      const Node* joined = join_short_texts(node);
      return joined != nullptr ? joined : lower_chain(node, node.links.size());
    }
    case SyntaxKind::Array:
    case SyntaxKind::Object: return lower_constructor(node);
    case SyntaxKind::Block: return lower_block(node, tail);
    case SyntaxKind::Bind: return lower_bind(node);
    case SyntaxKind::Condition: return lower_condition(node, tail);
    case SyntaxKind::Template: return lower_template(node);
    case SyntaxKind::Call:
    case SyntaxKind::Partial: return lower_call(node, tail);
    case SyntaxKind::Lambda:
    case SyntaxKind::Transform: return lower_function(node);
    default: return make_constant(store_, constants_.literal(node));
  }
}

const Node* Lowering::lower_reference(const Reference& reference, const NodeFacts& use, bool outermost_only) {
  if (!analysis_.by_name && reference.is_certain && reference.candidates.size() == 1) {
    applied.add(Optimisation::Slots);
    return make_variable(store_, slot_of(*reference.candidates[0], *reference.scope));
  }
  const Value name = constants_.string(reference.name);
  Value builtin = reference.builtin != nullptr ? borrow_function(*reference.builtin) : Value();
  if (reference.builtin != nullptr && reference.builtin->has(traits::extension) && !use.is_callee) {
    builtin =
        use.is_argument ? Value::pointing_to(Kind::Missing, builtin.storage(), 0, Value::names_extension) : Value();
  }
  const Node* otherwise = nullptr;
  if (reference.name == "$") {
    otherwise = make_root(store_);
  } else if (builtin.is_function() && !analysis_.by_name && analysis_.settings.host != Host::Anything) {
    otherwise = make_constant(store_, builtin);
  } else {
    otherwise = make_global(store_, name, builtin);
  }
  if (analysis_.by_name) return make_named_lookup(store_, name, outermost_only, otherwise);

  std::vector<Candidate> candidates;
  for (const Variable* variable : reference.candidates) {
    const Slot slot = slot_of(*variable, *reference.scope);
    if (reference.is_certain && variable == reference.candidates.back()) {
      otherwise = make_variable(store_, slot);
    } else {
      candidates.push_back({slot, variable->is_tuple});
    }
  }
  return candidates.empty() ? otherwise : make_lookup(store_, name, std::move(candidates), otherwise);
}

const Node* Lowering::lower_bind(const Syntax& node) {
  const Node* value = lower(*node.children[0]);
  if (analysis_.by_name) return make_named_bind(store_, constants_.string(node.text), value);
  const NodeFacts& facts = analysis_.of(node);
  return make_bind(store_, slot_of(*facts.bound, *facts.scope), value);
}

const Node* Lowering::lower_block(const Syntax& node, Tail tail) {
  if (node.children.empty()) return make_constant(store_, {});
  std::vector<const Node*> expressions;
  expressions.reserve(node.children.size());
  for (const Syntax* child : node.children)
    expressions.push_back(lower(*child, child == node.children.back() ? tail : Tail::No));
  const ScopeLayout& layout = analysis_.scopes_by_key.at(body_scope(node))->layout;
  // Brackets around arithmetic and the like have nothing to do: there is no sequence for them to collapse.
  const Syntax& first = *node.children[0];
  if (expressions.size() == 1 && !layout.is_on_heap() && layout.local_count == 0 && is_bare(first) &&
      first.kind == SyntaxKind::Operators && first.links.back().op != syntax::Operator::Apply) {
    return expressions[0];
  }
  return make_block(store_, layout, std::move(expressions));
}

const Node* Lowering::lower_condition(const Syntax& node, Tail tail) {
  const NodeFacts& facts = analysis_.of(node);
  const bool calls_exists =
      facts.reference != nullptr && (analysis_.exists_is_value || analysis_.builtin_of(*facts.reference) == nullptr);
  const Node* exists = calls_exists ? lower_reference(*facts.reference, facts) : nullptr;
  std::vector<Branch> branches;
  for (const syntax::Branch& branch : node.branches) {
    // A left side of `?:` or `??` that ends in a call is made again as a tail call, whose result may differ.
    const Syntax* result = branch.result;
    if (result == nullptr && tail != Tail::No && ends_in_call(*branch.condition)) result = branch.condition;
    branches.push_back(
        {branch.test, lower(*branch.condition), result != nullptr ? lower(*result, tail) : nullptr, exists});
  }
  return make_condition(store_, std::move(branches), node.children.empty() ? nullptr : lower(*node.children[0], tail));
}

const Node* Lowering::lower_chain(const Syntax& node, std::size_t link_count) {
  const Node* const first = lower(*node.children[0]);
  const Node* left = first;
  std::vector<const Link*> links;
  for (std::size_t index = 0; index < link_count; ++index) {
    const syntax::Link& link = node.links[index];
    const Syntax& right = *node.children[index + 1];
    // The last link is always a node of its own, since a predicate may ask it for its raw result.
    if (index > most_nested_links && index + 1 == link_count) left = make_chain(store_, first, links);
    if (link.op == syntax::Operator::Apply) {
      links.push_back(lower_application(left, node, index));
    } else {
      OperatorSite site{
          link.op,
          link.place,
          hint_for_hyphen(node, index),
          index == 0 ? name_as_written(*node.children[0]) : "",
          name_as_written(right),
          index > 0 ? gives_boolean(node.links[index - 1].op) : analysis_.of(*node.children[0]).is_boolean};
      const Link* indexed = link.op == syntax::Operator::In ? index_membership(node, index, site, left) : nullptr;
      links.push_back(indexed != nullptr ? indexed : make_operator(store_, std::move(site), left, lower(right)));
    }
    left = links.back() = watched(right, links.back());
  }
  return left;
}

const Node* Lowering::lower_constructor(const Syntax& node) {
  if (const Node* folded = fold(node)) return folded;
  if (node.kind == SyntaxKind::Object) return lower_grouping(node)->as_node(store_);
  std::vector<ArrayItem> items;
  items.reserve(node.children.size());
  for (const Syntax* child : node.children) items.push_back({lower(*child), child->kind == SyntaxKind::Array});
  const bool may_append = has(Optimisation::UpdatesInPlace) && !items.empty() && !items[0].is_nested;
  return (may_append ? make_appending_array : make_array)(store_, std::move(items), node.constructs);
}

const Node* Lowering::lower_template(const Syntax& node) {
  std::vector<TemplatePart> parts;
  parts.reserve(node.parts.size());
  for (const syntax::TemplatePart& part : node.parts) {
    parts.push_back(
        {part.expression != nullptr ? lower(*part.expression) : make_constant(store_, constants_.string(part.text)),
         part.place});
  }
  return make_template(store_, std::move(parts));
}

const Node* Lowering::lower_regex(const Syntax& node) {
  lends_code = true;
  try {
    return make_regex_literal(store_, *store_.make<Regex>(node.text, node.flags), node.place);
  } catch (Error& error) {
    error.at(node.place);
    throw;
  }
}

bool ends_in_call(const Syntax& node) {
  check_nesting(0, "the expression");
  if (node.kind == SyntaxKind::Call) return node.predicates.empty();
  if (node.kind != SyntaxKind::Block && node.kind != SyntaxKind::Condition) return false;
  return (!node.children.empty() && ends_in_call(*node.children.back())) ||
         std::any_of(node.branches.begin(), node.branches.end(), [](const syntax::Branch& branch) {
           return ends_in_call(branch.result != nullptr ? *branch.result : *branch.condition);
         });
}

}  // namespace jsonata::engine
