#include "engine/compile/remember_walks.hpp"

#include <algorithm>

#include "engine/compile/resolve_variables.hpp"

namespace jsonata::engine {
namespace {

/// The operand of `$sum(x)`, `x ~> $sum()` and the like, unless there is nothing to walk.
const Syntax* operand_of_aggregate(const Syntax& node, const Analysis& analysis) {
  if (!is_bare(node) || node.children.size() != 2 || analysis.of(node).is_applied) return nullptr;
  const bool is_call = node.kind == SyntaxKind::Call;
  if (!is_call && (node.kind != SyntaxKind::Operators || node.links[0].op != syntax::Operator::Apply)) return nullptr;
  const Syntax* operand = node.children[is_call ? 1 : 0];
  const Syntax* callee = node.children[is_call ? 0 : 1];
  if (!is_call && callee->kind == SyntaxKind::Call && callee->children.size() == 1) callee = callee->children[0];

  const BuiltinFunction* builtin = analysis.builtin_of(*callee);
  if (builtin == nullptr || !builtin->has(traits::aggregates)) return nullptr;
  const bool only_counts =
      builtin->has(traits::ignores_members) && operand->kind != SyntaxKind::Path && is_bare(*operand);
  return only_counts ? nullptr : operand;
}

/// The variable or `%` that a node starts from, if it reads no other and is bound anew in some loop.
const Syntax* sole_source(const Syntax& node, const Analysis& analysis) {
  const Syntax* source = node.kind == SyntaxKind::Path ? node.children[0] : &node;
  const Reference* reference = analysis.of(*source).reference;
  if ((source->kind != SyntaxKind::Variable && source->kind != SyntaxKind::Parent) || reference == nullptr)
    return nullptr;

  const auto is_in_loop = [](const Variable* variable) { return variable->scope->loop_depth > 0; };
  const auto reads_more = [&](const Part& part) {
    return part.node->tuples || (part.node != source && analysis.of(*part.node).reads != 0);
  };
  const auto has_part_that_reads = [&](const Syntax& whole) {
    const std::vector<Part> parts = parts_of(whole);
    return std::any_of(parts.begin(), parts.end(), reads_more);
  };
  const bool is_sole = !has_part_that_reads(node) && !has_part_that_reads(*source);
  return is_sole && std::any_of(reference->candidates.begin(), reference->candidates.end(), is_in_loop) ? source
                                                                                                        : nullptr;
}

const Syntax* source_of_walk(const Syntax& node, const Analysis& analysis) {
  const NodeFacts& facts = analysis.of(node);
  if (facts.loop_depth == 0 || !may_move(facts)) return nullptr;
  if (node.kind == SyntaxKind::Descendants) {
    const bool is_filtered = is_bare(node) && !node.stages.empty() && node.stages[0].predicate != nullptr;
    return is_filtered && facts.loop_depth > 1 ? &node : nullptr;
  }
  const Syntax* operand = operand_of_aggregate(node, analysis);
  return operand != nullptr ? sole_source(*operand, analysis) : nullptr;
}

}  // namespace

void remember_walks(const Syntax& root, Analysis& analysis) {
  if (const Syntax* source = source_of_walk(root, analysis)) {
    NodeFacts& facts = analysis.of(root);
    const auto add_variable = [&] {
      Variable& variable = analysis.add_variable(analysis.scopes[0]);
      note_use(variable, *facts.scope);
      return &variable;
    };
    facts.walk = {source, add_variable(), add_variable()};
  }
  for (const Part& part : parts_of(root)) remember_walks(*part.node, analysis);
}

}  // namespace jsonata::engine
