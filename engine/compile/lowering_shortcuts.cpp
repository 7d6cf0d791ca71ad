// Puts the nodes of `eval/shortcuts` in the place of plain ones.
#include <algorithm>

#include "engine/compile/fold_constants.hpp"
#include "engine/compile/lowering.hpp"
#include "engine/compile/resolve_variables.hpp"
#include "engine/eval/nodes/variables.hpp"
#include "engine/eval/shortcuts/constants.hpp"
#include "engine/eval/shortcuts/gathering.hpp"
#include "engine/eval/shortcuts/in_place.hpp"
#include "engine/eval/shortcuts/remembered.hpp"
#include "engine/eval/shortcuts/streamed_paths.hpp"
#include "engine/eval/shortcuts/uniform_predicates.hpp"

namespace jsonata::engine {
namespace {

bool is_name(const Syntax& step) {
  return step.kind == SyntaxKind::Name && step.predicates.empty() && step.group == nullptr && !step.tuples;
}

/// The first step from `index` on that is not a name with no stage.
std::size_t end_of_names(const Syntax& path, std::size_t index) {
  while (index < path.children.size() && is_name(*path.children[index]) && path.children[index]->stages.empty())
    ++index;
  return index;
}

}  // namespace

const Node* Lowering::keep_results(const Syntax& node, Tail tail, const Node* plain) {
  const NodeFacts& facts = analysis_.of(node);
  const auto slot = [&](const Variable* variable) { return slot_of(*variable, *facts.scope); };
  if (const std::optional<Walk>& walk = facts.walk) {
    const NodeFacts& source = analysis_.of(*walk->source);
    const LatestWalk latest{walk->source == &node ? make_context(store_) : lower_reference(*source.reference, source),
                            slot(walk->latest_source), slot(walk->latest_result),
                            walk->source->kind == SyntaxKind::Parent};
    plain = make_remembered(store_, latest, {plain, facts});
  }
  if (facts.kept == nullptr || tail != Tail::No) return plain;
  Hoisting hoisting{slot(facts.kept), {}, facts.exposure, analysis_.compares_identity};
  for (const Variable* needed : facts.kept_needs) hoisting.needs.push_back(slot(needed));
  if (facts.kept_is_new != nullptr) hoisting.is_new = slot(facts.kept_is_new);
  if (facts.kept_changes != nullptr) hoisting.changes = slot(facts.kept_changes);
  return make_hoisted(store_, std::move(hoisting), {plain, facts});
}

const Node* Lowering::fold(const Syntax& constructor) {
  if (!has(Optimisation::FoldConstants)) return nullptr;
  // The facts are about the result after any predicate or grouping, which may keep the container or its parts.
  const Exposure exposure = is_bare(constructor) ? analysis_.of(constructor).exposure : Exposure::Whole;
  const bool is_compared = analysis_.compares_identity && exposure != Exposure::Nothing;
  const auto folded = fold_constant(constructor, !is_compared, constants_);
  if (!folded) return nullptr;
  applied.add(Optimisation::FoldConstants);
  return make_folded(store_, folded->value, folded->longest_array, is_compared && exposure == Exposure::Whole);
}

const Node* Lowering::shorten_path(const Syntax& node, const Path* plain) {
  const Syntax& first = *node.children[0];
  if (is_absolute(node) && (!first.stages.empty() || first.tuples)) return plain;
  if (const Node* gathering = gather(node, plain)) return gathering;
  const std::size_t begin = is_absolute(node) ? 1 : 0;
  const std::size_t end = end_of_names(node, begin);
  if (!has(Optimisation::StreamPaths) || end == 0) return plain;
  std::vector<Value> names;
  names.reserve(end - begin);
  for (std::size_t index = begin; index < end; ++index) names.push_back(constants_.string(node.children[index]->text));
  applied.add(Optimisation::StreamPaths);
  return make_field_path(store_, plain, std::move(names));
}

const Node* Lowering::gather(const Syntax& node, const Path* plain) {
  if (!has(Optimisation::Gathering) || !is_absolute(node) || node.children[0]->text.empty()) return nullptr;
  const std::size_t index = end_of_names(node, 1);
  if (index == node.children.size()) return nullptr;
  const Syntax& step = *node.children[index];
  const auto joined = is_name(step) && step.stages.size() == 1 ? joined_.find(step.stages[0].predicate) : joined_.end();
  if (joined == joined_.end() || joined->second.first->evaluates_items()) return nullptr;
  return make_gathering(store_, plain, {new_site(), index, joined->second.first, joined->second.second});
}

const Stage* Lowering::shorten_predicate(const Syntax& predicate, bool is_followed, const Stage* plain) {
  const NodeFacts& facts = analysis_.of(predicate);
  if (facts.is_boolean) {
    // The predicate is itself one loop.
    const Join* join = facts.loop_depth > 1 ? lower_join(predicate, {}) : nullptr;
    if (join == nullptr) return plain;
    joined_[&predicate] = {join, plain};
    return make_joined_stage(store_, join, plain);
  }
  if (!has(Optimisation::UniformPredicates) || facts.uses_context || !may_move(facts)) return plain;
  applied.add(Optimisation::UniformPredicates);
  return make_uniform_predicate(store_, lower_movable(predicate), is_followed, plain);
}

const Join* Lowering::lower_join(const Syntax& predicate, const JoinedItem& item) {
  const auto plan = find_join(predicate, item, analysis_);
  if (!plan) return nullptr;
  const auto lower_test = [&](const JoinPlan::Test& test) -> Movable {
    return {test.links == 0 ? lower(*test.node) : lower_chain(*test.node, test.links), effects_of(test, analysis_)};
  };
  Join join{new_site(), plan->relation, lower_movable(*plan->probe)};
  for (const JoinPlan::Test& gate : plan->gates) join.gates.push_back(lower_test(gate));
  for (const JoinPlan::Test& guard : plan->guards) join.guards.push_back(lower_test(guard));
  if (plan->key != nullptr) join.key = lower_movable(*plan->key);
  for (const std::string_view name : plan->key_path) join.key_path.push_back(constants_.string(name));
  for (const Reference& input : plan->inputs) join.inputs.push_back(lower_reference(input, {}));
  if (item.is_parameter && join.evaluates_items()) join.parameter = slot_of(*item.scope->variables[0], *item.scope);
  return store_.make<Join>(std::move(join));
}

const Node* Lowering::narrow_for_filter(const Node* array, const Syntax& call) {
  const BuiltinFunction* builtin = analysis_.builtin_of(*call.children[0]);
  const NodeFacts& facts = analysis_.of(call);
  const Syntax& lambda = *call.children.back();
  if (builtin == nullptr || !builtin->has(traits::filters_items) || facts.loop_depth == 0 ||
      call.children.size() != (facts.is_applied ? 2 : 3) || lambda.kind != SyntaxKind::Lambda || !is_bare(lambda) ||
      lambda.signature != nullptr || arguments_needed(lambda, analysis_) != 1U) {
    return array;
  }
  const Scope& scope = *analysis_.scopes_by_key.at(body_scope(lambda));
  const Join* join = lower_join(*lambda.children[0], {lambda.parameters[0], {}, &scope, true});
  return join != nullptr ? make_narrowed(store_, array, join, scope.layout, scope.slot_count) : array;
}

const Node* Lowering::finish_frame(const Node* operand, const Syntax& call, const Syntax& callee) {
  const BuiltinFunction* builtin = analysis_.builtin_of(callee);
  const bool may_gain = builtin == nullptr || builtin->has(traits::takes_over_arguments);
  if (!has(Optimisation::UpdatesInPlace) || analysis_.by_name || !may_gain) return operand;
  const Scope* scope = analysis_.of(call).scope;
  const Scope* function = scope->function;
  FinishedFrame finished{function->slot_count};
  for (; scope != function->parent; scope = scope->parent) finished.scope_count += scope->layout.is_on_heap() ? 1 : 0;
  return make_finishing(store_, operand, finished);
}

}  // namespace jsonata::engine
