#include "engine/compile/hoist_invariants.hpp"

#include <algorithm>
#include <bit>

#include "engine/compile/fold_constants.hpp"
#include "engine/compile/resolve_variables.hpp"

namespace jsonata::engine {
namespace {

/// The variables outside `scope` that a node may read before they are bound.
void find_late_variables(const Syntax& node, const Scope& scope, const Analysis& analysis,
                         std::vector<Variable*>& found) {
  const Reference* reference = analysis.of(node).reference;
  if (reference != nullptr && is_bound_late(*reference) && reference->candidates[0]->scope->depth <= scope.depth) {
    found.push_back(reference->candidates[0]);
  }
  for (const Part& part : analysis.parts_of(node)) find_late_variables(*part.node, scope, analysis, found);
}

struct Surroundings {
  const NodeFacts* hoisted = nullptr;  ///< The nearest enclosing node that is.
  /// The outermost scope during which the context stays the same, if there is one. A lambda keeps its context.
  const Scope* context_scope = nullptr;
};

/// The outermost scope during which the node's result cannot change, if there is one.
Scope* home_of(const NodeFacts& facts, const Surroundings& around) {
  if (!may_move(facts) || facts.unsteady != 0) return nullptr;
  if (facts.uses_context && around.context_scope == nullptr) return nullptr;
  const auto depth = std::max(static_cast<unsigned>(std::bit_width(facts.reads | 1) - 1),
                              facts.uses_context ? around.context_scope->depth : 0);
  Scope* home = facts.scope;
  while (home->depth > depth) home = home->parent;
  return home;
}

void visit(const Syntax& node, Analysis& analysis, Surroundings around) {
  NodeFacts& facts = analysis.of(node);
  if (Scope* home = facts.loop_depth > 0 && is_worth_keeping(node, facts) ? home_of(facts, around) : nullptr) {
    const NodeFacts* outer = around.hoisted;
    const bool is_covered = outer != nullptr && outer->kept->scope == home && outer->loop_depth == facts.loop_depth;
    if (facts.loop_depth > home->loop_depth && !is_covered) {
      const auto add_variable = [&] {
        Variable& variable = analysis.add_variable(*home);
        note_use(variable, *facts.scope);
        return &variable;
      };
      facts.kept = add_variable();
      if (analysis.shows_identity(facts)) facts.kept_is_new = add_variable();
      if (analysis.has_transform && facts.kept->is_captured) facts.kept_changes = add_variable();
      find_late_variables(node, *facts.scope, analysis, facts.kept_needs);
      around.hoisted = &facts;
    }
  }
  for (const Part& part : analysis.parts_of(node)) {
    Surroundings inside = around;
    if (part.repeats || part.has_own_context) inside.context_scope = nullptr;
    if (inside.context_scope == nullptr && part.scope != nullptr && node.kind != SyntaxKind::Transform) {
      inside.context_scope = analysis.of(*part.node).scope;
    }
    visit(*part.node, analysis, inside);
  }
}

}  // namespace

bool is_worth_keeping(const Syntax& node, const NodeFacts& facts) {
  if (facts.is_applied || facts.is_callee) return false;
  if (facts.gives_positions) return false;                         // A slice needs only its bounds.
  if (node.kind == SyntaxKind::Path && node.tuples) return false;  // The path around it changes its tuples.
  if (facts.tail != Tail::No &&
      (node.kind == SyntaxKind::Call || node.kind == SyntaxKind::Block || node.kind == SyntaxKind::Condition))
    return false;
  if (!node.predicates.empty() || node.group != nullptr) return true;
  switch (node.kind) {
    case SyntaxKind::Array:
    case SyntaxKind::Object: return !is_constant(node);
    case SyntaxKind::Path:
    case SyntaxKind::Operators:
    case SyntaxKind::Block:
    case SyntaxKind::Condition:
    case SyntaxKind::Template:
    case SyntaxKind::Call: return true;
    default: return false;
  }
}

void hoist_invariants(const Syntax& root, Analysis& analysis) { visit(root, analysis, {nullptr, &analysis.scopes[0]}); }

}  // namespace jsonata::engine
