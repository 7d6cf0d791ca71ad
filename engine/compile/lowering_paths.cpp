// Paths, predicates, sorting and grouping.
#include "engine/compile/fold_constants.hpp"
#include "engine/compile/lowering.hpp"
#include "engine/compile/resolve_variables.hpp"
#include "engine/eval/shortcuts/records.hpp"
#include "engine/eval/shortcuts/sort_by_keys.hpp"
#include "engine/eval/shortcuts/streamed_paths.hpp"

namespace jsonata::engine {

const Node* Lowering::lower_path(const Syntax& node) {
  PathParts path;
  path.steps.reserve(node.children.size());
  bool has_tuples = false;
  for (const Syntax* step : node.children) {
    has_tuples = has_tuples || step->tuples;
    path.steps.push_back(lower_step(*step, has_tuples));
  }
  path.is_absolute = is_absolute(node);
  path.starts_constructed = node.children[0]->constructs;
  path.gives_tuples = node.tuples;
  path.keep_singleton = node.keep_singleton;
  path.keep_array = node.keep_array;
  path.grouping = lower_group_of(node);
  const Path* plain = store_.make<Path>(std::move(path));
  return either<Node>(plain, shorten_path(node, plain));
}

Step Lowering::lower_step(const Syntax& step, bool has_tuples) {
  Step lowered;
  if (step.kind == SyntaxKind::Sort) {
    lowered.sorting = watched(step, lower_sorting(step));
  } else {
    lowered.node = lower(step);
  }
  lowered.stages = lower_stages(step.stages);
  if (has_tuples) lowered.binder = lower_binder(step);
  return lowered;
}

const Sorting* Lowering::lower_sorting(const Syntax& sort) {
  std::vector<Sorting::Term> terms;
  std::vector<Movable> keys;
  for (std::size_t index = 0; index < sort.children.size(); ++index) {
    const Syntax& key = *sort.children[index];
    terms.push_back({lower(key), sort.descending[index]});
    if (has(Optimisation::SortByKeys) && may_move(analysis_.of(key))) keys.push_back(lower_movable(key));
  }
  const TupleScope scope = tuple_scope(terms_scope(sort));
  if (keys.size() < terms.size()) return store_.make<Sorting>(sort.place, std::move(terms), scope);
  return make_sorting_by_keys(store_, sort.place, std::move(terms), scope, std::move(keys));
}

const Binder* Lowering::lower_binder(const Syntax& step) {
  JoinedItem item{step.focus_name};
  const auto name_of = [&](const std::optional<std::string>& name) {
    if (name) item.other_names.emplace_back(*name);
    return name ? constants_.string(*name) : Value();
  };
  Binder::Names names{name_of(step.focus_name), name_of(step.position_name), name_of(step.parent_label)};
  const TupleScope scope = tuple_scope(step_scope(step));
  const bool is_item_hidden = step.focus_name && step.focus_name == step.position_name;
  if (step.kind != SyntaxKind::Sort && !step.stages.empty() && step.stages[0].predicate != nullptr && !is_item_hidden) {
    item.scope = analysis_.of(*step.stages[0].predicate).scope;
    if (const Join* join = lower_join(*step.stages[0].predicate, item, true)) {
      const Binder* joined = make_joined_binder(store_, names, scope, join, tuple_scope(stage_scope(step.stages[0])));
      return either(store_.make<Binder>(std::move(names), scope), joined);
    }
  }
  return store_.make<Binder>(std::move(names), scope);
}

const Node* Lowering::lower_filtered(const Syntax& node, Tail tail) {
  if (node.kind == SyntaxKind::Descendants && has(Optimisation::StreamPaths) && node.predicates.size() == 1) {
    const Syntax& condition = *node.predicates[0].predicate;
    if (analysis_.of(condition).is_boolean && analysis_.of(condition).cannot_fail) {
      applied.add(Optimisation::StreamPaths);
      return make_filtered(store_, make_filtered_descendants(store_, lower(condition)), {}, lower_group_of(node),
                           node.keep_array);
    }
  }
  Stages predicates = lower_stages(node.predicates);
  const Node* inner = lower_bare(node, tail);
  if (probes_ != nullptr) inner = probes_->watch_bare(store_, node, inner);
  return make_filtered(store_, inner, std::move(predicates), lower_group_of(node), node.keep_array);
}

Stages Lowering::lower_stages(std::span<const syntax::Stage> stages) {
  Stages lowered;
  for (std::size_t index = 0; index < stages.size(); ++index) {
    const syntax::Stage& stage = stages[index];
    const bool is_followed = index + 1 < stages.size() && stages[index + 1].predicate != nullptr;
    lowered.push_back(stage.predicate != nullptr
                          ? watched(*stage.predicate, lower_predicate(stage, is_followed))
                          : make_position_binding(store_, constants_.string(stage.position_name)));
  }
  return lowered;
}

const Stage* Lowering::lower_predicate(const syntax::Stage& stage, bool is_followed) {
  const Syntax& predicate = *stage.predicate;
  const Node* test = lower(predicate);
  if (predicate.kind == SyntaxKind::Number) return make_index(store_, predicate.number);
  const TupleScope scope = tuple_scope(stage_scope(stage));
  const Stage* plain = analysis_.of(predicate).is_boolean ? make_condition_stage(store_, test, scope)
                                                          : make_predicate(store_, test, scope, is_followed);
  if (scope.is_present) return plain;
  const Stage* shorter = shorten_predicate(predicate, is_followed, plain);
  // Positions that are the same for every item show a tool nothing new when they are evaluated again.
  return analysis_.of(predicate).is_boolean ? either(plain, shorter) : shorter;
}

const Grouping* Lowering::lower_group_of(const Syntax& node) {
  return node.group != nullptr ? watched(*node.group, lower_grouping(*node.group)) : nullptr;
}

const Grouping* Lowering::lower_grouping(const Syntax& object) {
  std::vector<Grouping::Pair> pairs;
  pairs.reserve(object.children.size() / 2);
  for (std::size_t index = 0; index < object.children.size(); index += 2) {
    pairs.push_back({lower(*object.children[index]), lower(*object.children[index + 1])});
  }
  const TupleScope scope = tuple_scope(group_scope(object));
  if (auto model = has(Optimisation::Records) && !scope.is_present ? record_of(object, constants_) : std::nullopt) {
    applied.add(Optimisation::Records);
    return make_record(store_, object.place, std::move(pairs), std::move(*model));
  }
  if (has(Optimisation::Records) && !scope.is_present && pairs.size() == 1)
    return make_sole_member(store_, object.place, std::move(pairs));
  return store_.make<Grouping>(object.place, std::move(pairs), scope);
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
