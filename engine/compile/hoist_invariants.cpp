#include "engine/compile/hoist_invariants.hpp"

#include <algorithm>
#include <bit>

#include "engine/compile/fold_constants.hpp"
#include "engine/compile/resolve_variables.hpp"

namespace jsonata::engine {
namespace {

/// Whether there is work to save, and the node is evaluated as a whole.
bool is_worth_keeping(const Syntax& node, const NodeFacts& facts) {
  if (facts.is_applied || facts.is_callee) return false;
  if (facts.tail != Tail::No && (node.kind == Form::Call || node.kind == Form::Block || node.kind == Form::Condition))
    return false;
  if (!node.predicates.empty() || node.group != nullptr) return true;
  switch (node.kind) {
    case Form::Array:
    case Form::Object: return !is_constant(node);
    case Form::Path:
    case Form::Operators:
    case Form::Block:
    case Form::Condition:
    case Form::Template:
    case Form::Call: return true;
    default: return false;
  }
}

/// The variables outside `scope` that a node may read before they are bound.
void find_late_variables(const Syntax& node, const Scope& scope, const Analysis& analysis,
                         std::vector<Variable*>& found) {
  const Reference* reference = analysis.of(node).reference;
  if (reference != nullptr && is_bound_late(*reference) && reference->candidates[0]->scope->depth <= scope.depth) {
    found.push_back(reference->candidates[0]);
  }
  for (const Part& part : parts_of(node)) find_late_variables(*part.node, scope, analysis, found);
}

struct Surroundings {
  const NodeFacts* hoisted = nullptr;  ///< The nearest enclosing node that is.
  /// The outermost scope during which the context stays the same, if there is one. A lambda keeps its context.
  const Scope* context_scope = nullptr;
};

/// The outermost scope during which the node's result cannot change, if there is one.
Scope* home_of(const NodeFacts& facts, const Surroundings& around) {
  if (!facts.is_pure || facts.unsteady != 0 || facts.writes != 0) return nullptr;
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
    const bool is_covered = outer != nullptr && outer->cache->scope == home && outer->loop_depth == facts.loop_depth;
    if (facts.loop_depth > home->loop_depth && !is_covered) {
      facts.cache = &analysis.add_variable(*home);
      note_use(*facts.cache, *facts.scope);
      find_late_variables(node, *facts.scope, analysis, facts.cache_needs);
      around.hoisted = &facts;
    }
  }
  for (const Part& part : parts_of(node)) {
    Surroundings inside = around;
    if (part.repeats || part.has_own_context) inside.context_scope = nullptr;
    if (inside.context_scope == nullptr && part.scope != nullptr && node.kind != Form::Transform) {
      inside.context_scope = analysis.of(*part.node).scope;
    }
    visit(*part.node, analysis, inside);
  }
}

}  // namespace

void hoist_invariants(const Syntax& root, Analysis& analysis) { visit(root, analysis, {nullptr, &analysis.scopes[0]}); }

}  // namespace jsonata::engine
