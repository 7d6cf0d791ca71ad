// Paths, predicates, sorting and grouping.
#include "engine/compile/fold_constants.hpp"
#include "engine/compile/lowering.hpp"
#include "engine/compile/resolve_variables.hpp"
#include "engine/eval/grouping.hpp"
#include "engine/eval/selectors.hpp"

namespace jsonata::engine {

namespace {

/// Whether the scopes from `inner` out to `outer` hold nothing, so that what is in one can be evaluated in the other.
bool is_in_same_place(const Scope& inner, const Scope& outer) {
  for (const Scope* scope = &inner; scope != &outer; scope = scope->parent) {
    if (!scope->variables.empty()) return false;
  }
  return true;
}

/// Finds a join that only plain names lead up to, as in `$$.orders.lines[sku = $wanted]`.
void plan_gathering(const Syntax& path, std::vector<Step>& steps) {
  std::size_t last = 1;
  while (last < steps.size() && steps[last].field.is_string() && is_bare_step(*path.children[last])) ++last;
  if (last == steps.size() || !steps[last].field.is_string() || steps[last].stages.size() != 1) return;
  const Join* join = steps[last].stages[0].join;
  // An item that lacks the field is judged as missing, which a computed key might accept, or a guard fail on.
  if (join == nullptr || join->evaluates_items()) return;
  for (std::size_t index = 1; index <= last; ++index) steps[index].gathers_until = last;
}

}  // namespace

const Node* Lowering::lower_path(const Syntax& node) {
  Path path;
  bool has_tuples = false;
  for (const Syntax* step : node.children) {
    has_tuples = has_tuples || step->tuples;
    path.steps.push_back(lower_step(*step, has_tuples));
  }
  if (is_absolute(node) && !node.children[0]->text.empty() && !has_tuples) plan_gathering(node, path.steps);
  path.is_absolute = is_absolute(node);
  path.starts_constructed = node.children[0]->constructs;
  path.gives_tuples = node.tuples;
  path.keep_singleton = node.keep_singleton;
  path.keep_array = node.keep_array;
  path.follows_fields = has(Optimisation::StreamPaths);
  path.grouping = lower_grouping(node.group);
  return make_path(store_, std::move(path));
}

Step Lowering::lower_step(const Syntax& step, bool has_tuples) {
  Step lowered;
  if (step.kind == Form::Sort) {
    Sorting sorting{step.place, {}, has(Optimisation::SortByKeys), tuple_scope(terms_scope(step))};
    for (std::size_t index = 0; index < step.children.size(); ++index) {
      sorting.terms.push_back({lower(*step.children[index]), step.descending[index]});
      sorting.keys_cannot_fail = sorting.keys_cannot_fail && analysis_.of(*step.children[index]).cannot_fail;
    }
    lowered.sorting = store_.make<Sorting>(std::move(sorting));
  } else {
    lowered.node = lower(step);
  }
  if (step.kind == Form::Name && step.predicates.empty() && step.group == nullptr)
    lowered.field = constants_.string(step.text);
  lowered.stages = lower_stages(step.stages);
  if (!has_tuples) return lowered;

  lowered.has_tuples = true;
  lowered.scope = tuple_scope(step_scope(step));
  JoinedItem item{step.focus_name};
  const auto name_of = [&](const std::optional<std::string>& name) {
    if (name) item.other_names.emplace_back(*name);
    return name ? constants_.string(*name) : Value();
  };
  lowered.focus_name = name_of(step.focus_name);
  lowered.position_name = name_of(step.position_name);
  lowered.parent_label = name_of(step.parent_label);
  const bool is_item_hidden = step.focus_name && step.focus_name == step.position_name;
  if (step.kind != Form::Sort && !step.stages.empty() && step.stages[0].predicate != nullptr && !is_item_hidden) {
    item.scope = analysis_.of(*step.stages[0].predicate).scope;
    lowered.join = lower_join(*step.stages[0].predicate, item);
  }
  return lowered;
}

const Node* Lowering::lower_filtered(const Syntax& node, Tail tail) {
  std::vector<Stage> predicates = lower_stages(node.predicates);
  const Node* inner = nullptr;
  // With no context the predicate would still be evaluated once, so it must not be able to fail or to bind.
  if (node.kind == Form::Descendants && has(Optimisation::StreamPaths) && predicates.size() == 1 &&
      predicates[0].is_boolean && analysis_.of(*node.predicates[0].predicate).cannot_fail) {
    inner = make_filtered_descendants(store_, predicates[0].predicate);
    predicates.clear();
  } else {
    inner = lower_bare(node, tail);
  }
  return make_filtered(store_, inner, std::move(predicates), lower_grouping(node.group), node.keep_array);
}

std::vector<Stage> Lowering::lower_stages(std::span<const syntax::Stage> stages) {
  std::vector<Stage> lowered;
  for (const syntax::Stage& stage : stages) {
    Stage& added = lowered.emplace_back();
    if (stage.predicate == nullptr) {
      added.position_name = constants_.string(stage.position_name);
      continue;
    }
    const NodeFacts& facts = analysis_.of(*stage.predicate);
    added.predicate = lower(*stage.predicate);
    if (stage.predicate->kind == Form::Number) added.index = stage.predicate->number;
    added.is_boolean = facts.is_boolean;
    added.scope = tuple_scope(stage_scope(stage));
    added.is_uniform = has(Optimisation::Hoist) && !added.scope.is_present && !facts.uses_context && facts.is_pure &&
                       facts.writes == 0;
    // The predicate is itself one loop.
    if (!added.scope.is_present && facts.loop_depth > 1) added.join = lower_join(*stage.predicate, {});
  }
  return lowered;
}

const Join* Lowering::lower_join(const Syntax& predicate, const JoinedItem& item) {
  const auto plan = find_join(predicate, item, analysis_);
  // What stands inside brackets with variables of their own would be evaluated outside their scope.
  const auto is_in_reach = [&](const Syntax& part) {
    return is_in_same_place(*analysis_.of(part).scope, *analysis_.of(predicate).scope);
  };
  if (!plan || !is_in_reach(*plan->probe)) return nullptr;
  Join join{.relation = plan->relation,
            .key = plan->key != nullptr ? lower(*plan->key) : nullptr,
            .probe = lower(*plan->probe)};
  for (const auto& [test, links] : plan->guards) {
    if (!is_in_reach(*test)) return nullptr;
    join.guards.push_back(links == 0 ? lower(*test) : lower_chain(*test, links));
  }
  for (const Reference& input : plan->inputs) join.inputs.push_back(lower_reference(input, {}));
  if (item.is_parameter && join.evaluates_items()) join.parameter = slot_of(*item.scope->variables[0], *item.scope);
  for (const std::string_view name : plan->key_path) join.key_path.push_back(constants_.string(name));
  return store_.make<Join>(std::move(join));
}

const Node* Lowering::narrow_for_filter(const Node* array, const Syntax& call) {
  const BuiltinFunction* builtin = analysis_.builtin_of(*call.children[0]);
  const NodeFacts& facts = analysis_.of(call);
  const Syntax& lambda = *call.children.back();
  if (builtin == nullptr || !builtin->has(traits::filters_items) || facts.loop_depth == 0 ||
      call.children.size() != (facts.is_applied ? 2 : 3) || lambda.kind != Form::Lambda || !is_bare(lambda) ||
      lambda.signature != nullptr || arguments_needed(lambda, analysis_) != 1U) {
    return array;
  }
  const Scope& scope = *analysis_.scopes_by_key.at(body_scope(lambda));
  const Join* join = lower_join(*lambda.children[0], {lambda.parameters[0], {}, &scope, true});
  return join != nullptr ? make_narrowed(store_, array, join, scope.layout, scope.slot_count) : array;
}

const Grouping* Lowering::lower_grouping(const Syntax* object) {
  if (object == nullptr) return nullptr;
  std::vector<Grouping::Pair> pairs;
  for (std::size_t index = 0; index < object->children.size(); index += 2) {
    pairs.push_back({lower(*object->children[index]), lower(*object->children[index + 1])});
  }
  Grouping::Record record;
  if (const auto holder = has(Optimisation::Records) ? record_of(*object, constants_) : std::nullopt) {
    record = {&holder->object().shape(), std::vector<std::uint32_t>(pairs.size()), *holder};
    for (std::uint32_t position = 0; position < pairs.size(); ++position) {
      record.positions[static_cast<std::size_t>(holder->object().values()[position].as_double())] = position;
    }
  }
  return store_.make<Grouping>(object->place, std::move(pairs), std::move(record), tuple_scope(group_scope(*object)));
}

TupleScope Lowering::tuple_scope(ScopeKey key) const {
  const auto found = analysis_.scopes_by_key.find(key);
  if (found == analysis_.scopes_by_key.end()) return {};
  const Scope& scope = *found->second;
  TupleScope lowered{true, scope.layout, {}};
  if (scope.tuple != nullptr && !analysis_.by_name) lowered.tuple = slot_of(*scope.tuple, scope);
  return lowered;
}

}  // namespace jsonata::engine
