// Puts the nodes of `eval/shortcuts` in the place of plain ones.
#include <algorithm>
#include <cmath>

#include "engine/compile/fold_constants.hpp"
#include "engine/compile/lowering.hpp"
#include "engine/compile/resolve_variables.hpp"
#include "engine/eval/nodes/variables.hpp"
#include "engine/eval/shortcuts/compared_members.hpp"
#include "engine/eval/shortcuts/constants.hpp"
#include "engine/eval/shortcuts/direct_calls.hpp"
#include "engine/eval/shortcuts/gathering.hpp"
#include "engine/eval/shortcuts/in_place.hpp"
#include "engine/eval/shortcuts/lasting_parts.hpp"
#include "engine/eval/shortcuts/membership.hpp"
#include "engine/eval/shortcuts/remembered.hpp"
#include "engine/eval/shortcuts/short_texts.hpp"
#include "engine/eval/shortcuts/streamed_paths.hpp"
#include "engine/eval/shortcuts/uniform_predicates.hpp"
#include "engine/value/number.hpp"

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

/// `Hop::index` for a step that is a name.
std::int32_t index_of_hop(const Syntax& step) {
  const Syntax* index = step.stages.size() == 1 ? step.stages[0].predicate : nullptr;
  const bool is_small_number =
      index != nullptr && index->kind == SyntaxKind::Number && is_whole(index->number) && std::abs(index->number) < 1e9;
  return is_small_number ? static_cast<std::int32_t>(index->number) : Hop::no_index;
}

/// For an index by the keys that some names lead to. Any expression can use it. `kind` says what it does with a key.
Recipe recipe_of_names(std::string kind, const std::vector<Value>& names) {
  for (const Value& name : names) kind.append(" ").append(std::to_string(name.size())).append(":").append(name.text());
  return {std::make_shared<const std::string>(std::move(kind))};
}

}  // namespace

const Node* Lowering::keep_results(const Syntax& node, Tail tail, const Node* plain) {
  const NodeFacts& facts = analysis_.of(node);
  const auto slot = [&](const Variable* variable) { return slot_of(*variable, *facts.scope); };
  if (const std::optional<Walk>& walk = facts.walk) {
    Remembering remembering{new_site(), {}, walk->repeats_for_array, walk->reads_context};
    if (walk->reads_context) remembering.inputs.push_back(make_context(store_));
    for (const Reference& input : walk->inputs) remembering.inputs.push_back(lower_reference(input, {}));
    plain = make_remembered(store_, std::move(remembering), {plain, facts});
  }
  if (facts.is_lasting && tail == Tail::No) {
    const Node* binding = make_global(store_, constants_.string(facts.binding), {});
    plain = make_lasting_part(store_, recipe_for(new_site()), binding, {plain, facts});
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
  if (!has(Optimisation::StreamPaths)) return plain;
  std::vector<Hop> hops;
  for (const Syntax* step : std::span(node.children).subspan(is_absolute(node) ? 1 : 0)) {
    if (!is_name(*step) || hops.size() == most_hops) break;
    hops.reserve(std::min(node.children.size(), most_hops));
    hops.push_back({FieldName(constants_.string(step->text)), index_of_hop(*step)});
  }
  if (hops.empty() && !is_absolute(node)) return plain;
  applied.add(Optimisation::StreamPaths);
  return make_field_path(store_, plain, std::move(hops));
}

const Node* Lowering::call_directly(const Syntax& call, const CallParts& parts, Tail tail) {
  const BuiltinFunction* builtin = has(Optimisation::DirectCalls) ? analysis_.builtin_of(*call.children[0]) : nullptr;
  if (builtin == nullptr || tail == Tail::Filtered) return nullptr;
  const bool only_tests = builtin->has(traits::tests_presence) && parts.arguments.size() == 1 && tail == Tail::No &&
                          !analysis_.exists_is_value;
  const Node* direct = only_tests ? make_presence_test(store_, parts.arguments[0])
                                  : make_direct_call(store_, *builtin, parts, tail == Tail::Yes);
  if (direct != nullptr) applied.add(Optimisation::DirectCalls);
  return direct;
}

const Node* Lowering::join_short_texts(const Syntax& chain) {
  const auto joins = [](const syntax::Link& link) { return link.op == syntax::Operator::Concatenate; };
  if (!has(Optimisation::ShortTexts) || chain.links.size() < 2 ||
      !std::all_of(chain.links.begin(), chain.links.end(), joins))
    return nullptr;
  const Node* first = lower(*chain.children[0]);
  std::vector<JoinedText> others;
  others.reserve(chain.links.size());
  for (std::size_t index = 0; index < chain.links.size(); ++index) {
    others.push_back({lower(*chain.children[index + 1]), chain.links[index].place});
  }
  applied.add(Optimisation::ShortTexts);
  return make_short_texts(store_, first, std::move(others));
}

const Node* Lowering::gather(const Syntax& node, const Path* plain) {
  if (!has(Optimisation::Gathering) || !is_absolute(node) || node.children[0]->text.empty()) return nullptr;
  const std::size_t index = end_of_names(node, 1);
  if (index == node.children.size()) return nullptr;
  const Syntax& step = *node.children[index];
  const auto joined = is_name(step) && step.stages.size() == 1 ? joined_.find(step.stages[0].predicate) : joined_.end();
  const Join* join = joined != joined_.end() ? joined->second.first : nullptr;
  if (join == nullptr || join->evaluates_items() || join->alternative != nullptr || !join->searcher.is_in_loop)
    return nullptr;
  return make_gathering(store_, plain, {new_site(), index, join, joined->second.second});
}

const Stage* Lowering::shorten_predicate(const Syntax& predicate, bool is_followed, const Stage* plain) {
  const NodeFacts& facts = analysis_.of(predicate);
  if (facts.is_boolean) {
    plain = compare_members(predicate, plain);
    // The predicate is itself one loop.
    const Join* join = lower_join(predicate, {}, facts.loop_depth > 1);
    if (join == nullptr) return plain;
    joined_[&predicate] = {join, plain};
    return make_joined_stage(store_, join, plain);
  }
  if (!has(Optimisation::UniformPredicates) || facts.uses_context || !may_move(facts)) return plain;
  applied.add(Optimisation::UniformPredicates);
  if (const Syntax* range = sole_range(predicate); range != nullptr && !analysis_.compares_identity) {
    return make_slicing(store_, {syntax::Operator::Range, range->links[0].place}, lower_movable(*range->children[0]),
                        lower_movable(*range->children[1]), plain);
  }
  return make_uniform_predicate(store_, lower_movable(predicate), is_followed, plain);
}

const Stage* Lowering::compare_members(const Syntax& predicate, const Stage* plain) {
  if (!has(Optimisation::ComparedMembers) || predicate.kind != SyntaxKind::Operators || !is_bare(predicate) ||
      predicate.links.size() != 1 || predicate.links[0].op == syntax::Operator::Apply) {
    return plain;
  }
  const NodeFacts& right = analysis_.of(*predicate.children[1]);
  if (!may_move(right) || right.uses_context || !right.cannot_fail) return plain;
  const Stage* compared = make_compared_member(store_, predicate.links[0].op, lower(*predicate.children[0]),
                                               lower_movable(*predicate.children[1]), lower(predicate), plain);
  if (compared != nullptr) applied.add(Optimisation::ComparedMembers);
  return compared != nullptr ? compared : plain;
}

const Join* Lowering::lower_join(const Syntax& predicate, const JoinedItem& item, bool is_in_loop) {
  const std::vector<JoinPlan> plans = find_join(predicate, item, analysis_);
  // A probe such as `$$.id` is the same throughout an evaluation, so only a later one is likely to search again.
  const auto probe_varies = [&](const JoinPlan& plan) {
    return analysis_.of(*plan.probe).reads != 0 || analysis_.of(*plan.probe).uses_context;
  };
  is_in_loop = is_in_loop && std::any_of(plans.begin(), plans.end(), probe_varies);
  const auto may_last = [&](const JoinPlan& plan) { return has_lasting_index(plan, analysis_); };
  if (!is_in_loop && !std::all_of(plans.begin(), plans.end(), may_last)) return nullptr;
  const Join* join = nullptr;
  for (auto plan = plans.rbegin(); plan != plans.rend(); ++plan) join = lower_plan(*plan, item, is_in_loop, join);
  return join;
}

const Join* Lowering::lower_plan(const JoinPlan& plan, const JoinedItem& item, bool is_in_loop,
                                 const Join* alternative) {
  const auto lower_test = [&](const JoinPlan::Test& test) -> Movable {
    return {test.links == 0 ? lower(*test.node) : lower_chain(*test.node, test.links), effects_of(test, analysis_)};
  };
  Join join{{new_site(), is_in_loop}, plan.relation, lower_movable(*plan.probe)};
  for (const JoinPlan::Test& gate : plan.gates) join.gates.push_back(lower_test(gate));
  for (const JoinPlan::Test& guard : plan.guards) join.guards.push_back(lower_test(guard));
  if (plan.key != nullptr) join.key = lower_movable(*plan.key);
  for (const std::string_view name : plan.key_path) join.key_path.push_back(constants_.string(name));
  for (const Reference& input : plan.inputs) join.inputs.push_back(lower_reference(input, {}));
  if (item.is_parameter && join.evaluates_items()) join.parameter = slot_of(*item.scope->variables[0], *item.scope);
  if (has_lasting_index(plan, analysis_)) {
    join.searcher.recipe =
        join.evaluates_items()
            ? recipe_for(join.searcher.site)
            : recipe_of_names(plan.relation == Join::Relation::ProbeInKey ? "lists" : "keys", join.key_path);
  }
  join.alternative = alternative;
  return store_.make<Join>(std::move(join));
}

const Link* Lowering::index_membership(const Syntax& chain, std::size_t index, const OperatorSite& site,
                                       const Node* left) {
  const Syntax& list = *chain.children[index + 1];
  const NodeFacts& facts = analysis_.of(list);
  const bool is_in_loop = facts.loop_depth > 0 && (!facts.uses_context || facts.kept != nullptr);
  const bool may_last =
      analysis_.may_keep_work() && (!facts.binding.empty() || facts.varies_otherwise || facts.reads != 0);
  if (!has(Optimisation::Joins) || (!is_in_loop && !may_last)) return nullptr;
  Membership membership{{new_site(), is_in_loop}};
  const bool is_of_members = list.kind == SyntaxKind::Path && is_bare(list) && !list.keep_singleton &&
                             is_absolute(list) && is_bare_step(*list.children[0]) && list.children.size() == 2 &&
                             end_of_names(list, 1) == 2;
  // A list that is kept is the same array each time, and can have the index itself.
  if (is_of_members && facts.reads != 0 && facts.kept == nullptr) {
    membership.variable = lower(*list.children[0]);
    membership.names.push_back(constants_.string(list.children[1]->text));
    membership.of_members = {new_site(), is_in_loop};
    if (may_last) membership.of_members.recipe = recipe_of_names("scalars", membership.names);
  }
  if (may_last) membership.of_list.recipe = recipe_of_names("scalars", {});
  return make_indexed_in(store_, std::move(membership), site, left, lower(list));
}

Recipe Lowering::recipe_for(Site site) {
  // The numbers of the sites depend on the settings too.
  const Settings& settings = analysis_.settings;
  if (recipe_text_ == nullptr) {
    std::string text = std::to_string(settings.optimisations.bits) + (settings.extensions ? " + " : " - ") +
                       std::to_string(static_cast<int>(settings.host));
    for (const ImportedFile& imported : settings.imports) {
      text += "$" + imported.name + " " + std::to_string(imported.source.size()) + " " + imported.source;
    }
    recipe_text_ = std::make_shared<const std::string>(text + " " + std::string(source_));
  }
  return {recipe_text_, 1 + static_cast<std::uint64_t>(site)};
}

const Node* Lowering::narrow_for_filter(const Node* array, const Syntax& call) {
  const BuiltinFunction* builtin = analysis_.builtin_of(*call.children[0]);
  const NodeFacts& facts = analysis_.of(call);
  const Syntax& lambda = *call.children.back();
  if (builtin == nullptr || !builtin->has(traits::filters_items) ||
      call.children.size() != (facts.is_applied ? 2 : 3) || lambda.kind != SyntaxKind::Lambda || !is_bare(lambda) ||
      lambda.signature != nullptr || arguments_needed(lambda, analysis_) != 1U) {
    return array;
  }
  const Scope& scope = *analysis_.scopes_by_key.at(body_scope(lambda));
  const Join* join = lower_join(*lambda.children[0], {lambda.parameters[0], {}, &scope, true}, facts.loop_depth > 0);
  return join != nullptr ? either(array, make_narrowed(store_, array, join, scope.layout, scope.slot_count)) : array;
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
