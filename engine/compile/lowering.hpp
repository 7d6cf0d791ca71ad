// Builds the executable tree from the syntax tree and what the analyses found. For this folder alone.
#pragma once

#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "engine/compile/analysis.hpp"
#include "engine/compile/constants.hpp"
#include "engine/compile/find_joins.hpp"
#include "engine/compile/probes.hpp"
#include "engine/eval/calls/call_nodes.hpp"
#include "engine/eval/paths/path.hpp"

namespace jsonata::engine {

class Lowering {
 public:
  Lowering(std::string_view source, const Analysis& analysis, NodeStore& store, Constants constants)
      : next_site(analysis.settings.first_site),
        source_(source),
        analysis_(analysis),
        probes_(analysis.settings.probes.get()),
        store_(store),
        constants_(constants),
        lowered_(analysis.tree.nodes.size()) {}

  const Node* lower(const Syntax& node, Tail tail = Tail::No);

  /// Whether values that the tree makes may point into it.
  bool lends_code = false;
  std::uint64_t next_site;
  /// The optimisations that need nothing more at run time, and that have been used.
  Optimisations applied;

 private:
  bool has(Optimisation optimisation) const { return analysis_.settings.has(optimisation); }

  Site new_site() { return Site{next_site++}; }

  // Without probes, these give their last argument.
  template <typename Built>
  const Built* watched(const Syntax& node, const Built* built) {
    return probes_ != nullptr ? probes_->watch(store_, node, built) : built;
  }
  template <typename Built>
  const Built* either(const Built* plain, const Built* shortcut) {
    return probes_ != nullptr && shortcut != plain ? probes_->either(store_, plain, shortcut) : shortcut;
  }

  // lowering.cpp
  const Node* lower_whole(const Syntax& node, Tail tail);
  const Node* lower_bare(const Syntax& node, Tail tail);
  const Node* lower_reference(const Reference& reference, const NodeFacts& use, bool outermost_only = false);
  const Node* lower_bind(const Syntax& node);
  const Node* lower_block(const Syntax& node, Tail tail);
  const Node* lower_condition(const Syntax& node, Tail tail);
  const Node* lower_chain(const Syntax& node, std::size_t link_count);
  const Node* lower_constructor(const Syntax& node);
  const Node* lower_template(const Syntax& node);
  const Node* lower_regex(const Syntax& node);

  // lowering_paths.cpp
  const Node* lower_path(const Syntax& node);
  Step lower_step(const Syntax& step, bool has_tuples);
  const Sorting* lower_sorting(const Syntax& sort);
  const Binder* lower_binder(const Syntax& step);
  const Node* lower_filtered(const Syntax& node, Tail tail);
  Stages lower_stages(std::span<const syntax::Stage> stages);
  const Stage* lower_predicate(const syntax::Stage& stage, bool is_followed);
  const Grouping* lower_grouping(const Syntax& object);
  /// Null if no grouping follows the node.
  const Grouping* lower_group_of(const Syntax& node);
  TupleScope tuple_scope(ScopeKey key) const;

  // lowering_functions.cpp
  const Node* lower_call(const Syntax& node, Tail tail);
  const Link* lower_application(const Node* left, const Syntax& chain, std::size_t index);
  CallParts call_parts(const Syntax& call);
  std::string hint_for(const Syntax& callee);
  const Node* lower_function(const Syntax& node);
  const Node* watch_body(const Syntax& lambda, const Node* body);
  const Node* lower_transform_body(const Syntax& node, const Scope& scope);

  // lowering_shortcuts.cpp. Those that take a plain node or stage give it back if they have nothing better.
  Movable lower_movable(const Syntax& node) { return {lower(node), analysis_.of(node)}; }
  const Node* keep_results(const Syntax& node, Tail tail, const Node* plain);
  const Node* fold(const Syntax& constructor);
  const Node* shorten_path(const Syntax& node, const Path* plain);
  /// Null if the call is not one for `direct_calls.hpp`.
  const Node* call_directly(const Syntax& call, const CallParts& parts, Tail tail);
  /// Null if the chain is not one for `short_texts.hpp`.
  const Node* join_short_texts(const Syntax& chain);
  const Node* gather(const Syntax& node, const Path* plain);
  const Stage* shorten_predicate(const Syntax& predicate, bool is_followed, const Stage* plain);
  const Stage* compare_members(const Syntax& predicate, const Stage* plain);
  const Join* lower_join(const Syntax& predicate, const JoinedItem& item, bool is_in_loop);
  const Join* lower_plan(const JoinPlan& plan, const JoinedItem& item, bool is_in_loop, const Join* alternative);
  /// Null if an index could not serve the `in` at `index` of a chain.
  const Link* index_membership(const Syntax& chain, std::size_t index, const OperatorSite& site, const Node* left);
  /// For the part of this expression that has the site.
  Recipe recipe_for(Site site);
  /// `array`, which is the first argument of `call`; or, if that is a `$filter` with a join, only its likely items.
  const Node* narrow_for_filter(const Node* array, const Syntax& call);
  /// `operand` is the last thing that a lambda evaluates before it ends with `call`, which calls `callee`.
  const Node* finish_frame(const Node* operand, const Syntax& call, const Syntax& callee);

  std::string_view source_;
  std::shared_ptr<const std::string> recipe_text_;
  const Analysis& analysis_;
  Probes* probes_;
  NodeStore& store_;
  Constants constants_;
  unsigned depth_ = 0;
  std::map<std::string_view, std::string> hints_;
  /// Nodes that are lowered twice, as a join's probe or the left of `??` in tail position, share the result.
  std::vector<const Node*> lowered_;  ///< By `Syntax::number_in_tree`.
  /// For each predicate that has become a joined stage: its join, and the plain stage.
  std::unordered_map<const Syntax*, std::pair<const Join*, const Stage*>> joined_;
};

/// Whether a node in tail position is a tail call, or may end in one.
bool ends_in_call(const Syntax& node);

}  // namespace jsonata::engine
