#include "engine/compile/hoist_invariants.hpp"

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

/// `outer` is the nearest enclosing node that is hoisted.
void visit(const Syntax& node, Analysis& analysis, const NodeFacts* outer) {
  NodeFacts& facts = analysis.of(node);
  if (!facts.uses_context && facts.is_pure && facts.unsteady == 0 && facts.writes == 0 && facts.loop_depth > 0 &&
      is_worth_keeping(node, facts)) {
    const auto depth = static_cast<unsigned>(std::bit_width(facts.reads | 1) - 1);
    Scope* home = facts.scope;
    while (home->depth > depth) home = home->parent;
    const bool is_covered = outer != nullptr && outer->cache->scope == home && outer->loop_depth == facts.loop_depth;
    if (facts.loop_depth > home->loop_depth && !is_covered) {
      facts.cache = &analysis.add_variable(*home);
      note_use(*facts.cache, *facts.scope);
      outer = &facts;
    }
  }
  for (const Part& part : parts_of(node)) visit(*part.node, analysis, outer);
}

}  // namespace

void hoist_invariants(const Syntax& root, Analysis& analysis) { visit(root, analysis, nullptr); }

}  // namespace jsonata::engine
