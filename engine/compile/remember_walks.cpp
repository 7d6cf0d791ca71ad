#include "engine/compile/remember_walks.hpp"

#include <algorithm>

#include "engine/eval/shortcuts/remembered.hpp"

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

/// Adds the variables outside `place` that a node reads, as seen from there. False if a name may mean one inside too.
bool add_inputs(const Syntax& node, Scope& place, const Analysis& analysis, std::vector<Reference>& inputs) {
  const NodeFacts& facts = analysis.of(node);
  if (facts.reads == 0) return true;
  const Reference* reference = facts.reference;
  if (reference != nullptr && !reference->candidates.empty() &&
      reference->candidates.back()->scope->depth <= place.depth) {
    const bool is_variable = node.kind == SyntaxKind::Variable || node.kind == SyntaxKind::Parent;
    if (!is_variable || reference->candidates.front()->scope->depth > place.depth) return false;
    const auto has_its_name = [&](const Reference& input) { return input.name == reference->name; };
    if (std::none_of(inputs.begin(), inputs.end(), has_its_name)) inputs.emplace_back(*reference).scope = &place;
  }
  const std::span<const Part> parts = analysis.parts_of(node);
  return inputs.size() <= Remembering::most_inputs && std::all_of(parts.begin(), parts.end(), [&](const Part& part) {
           return add_inputs(*part.node, place, analysis, inputs);
         });
}

/// Whether a path starts with a `%`, and so uses its context only to be evaluated once for each item of an array.
bool starts_at_parent(const Syntax& node) {
  return node.kind == SyntaxKind::Path && node.children[0]->kind == SyntaxKind::Parent &&
         std::none_of(node.children.begin(), node.children.end(), [](const Syntax* step) { return step->tuples; });
}

bool sorts(const Syntax& node) {
  const auto is_sort = [](const Syntax* step) { return step->kind == SyntaxKind::Sort; };
  return node.kind == SyntaxKind::Path && !node.tuples &&
         std::any_of(node.children.begin(), node.children.end(), is_sort);
}

std::optional<Walk> walk_of(const Syntax& node, const Analysis& analysis) {
  const NodeFacts& facts = analysis.of(node);
  if (facts.loop_depth == 0 || !may_move(facts)) return {};
  if (node.kind == SyntaxKind::Descendants) {
    const bool is_filtered = is_bare(node) && !node.stages.empty() && node.stages[0].predicate != nullptr;
    return is_filtered && facts.loop_depth > 1 ? std::optional(Walk{.reads_context = true}) : std::nullopt;
  }
  const Syntax* walked = sorts(node) ? &node : operand_of_aggregate(node, analysis);
  if (walked == nullptr) return {};
  Walk walk{.repeats_for_array = starts_at_parent(*walked)};
  if ((facts.uses_context && !walk.repeats_for_array) || !add_inputs(node, *facts.scope, analysis, walk.inputs))
    return {};
  // Hoisting is enough for what reads nothing that a loop binds.
  const auto is_bound_in_loop = [](const Reference& input) { return input.candidates.front()->scope->loop_depth > 0; };
  if (std::none_of(walk.inputs.begin(), walk.inputs.end(), is_bound_in_loop)) return {};
  return walk;
}

}  // namespace

void remember_walks(const Syntax& root, Analysis& analysis) {
  if (std::optional<Walk> walk = walk_of(root, analysis)) analysis.of(root).walk = std::move(walk);
  for (const Part& part : analysis.parts_of(root)) remember_walks(*part.node, analysis);
}

}  // namespace jsonata::engine
