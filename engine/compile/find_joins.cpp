#include "engine/compile/find_joins.hpp"

#include <algorithm>

#include "engine/compile/infer_facts.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

using syntax::Operator;
using Relation = Join::Relation;

class JoinFinder {
 public:
  /// `sought` is `=` or `in`.
  JoinFinder(Operator sought, const JoinedItem& item, const Analysis& analysis)
      : sought_(sought), item_(item), analysis_(analysis) {}

  /// `condition` is the predicate, or one of its alternatives.
  std::optional<JoinPlan> find(const Syntax& predicate, const JoinPlan::Test& condition) && {
    predicate_scope_ = analysis_.of(predicate).scope;
    condition.links == 0 ? search(*condition.node) : search_chain(*condition.node, condition.links, 0);
    const auto is_passable = [&](const Test& test) { return sort_out(test); };
    if (plan_.probe == nullptr || !std::all_of(tests_in_front_.begin(), tests_in_front_.end(), is_passable)) return {};
    return std::move(plan_);
  }

 private:
  using Test = JoinPlan::Test;

  /// Goes through the conjuncts in order. Gives false once it has found the key and the probe.
  bool search(const Syntax& condition, unsigned depth = 0) {
    if (!is_bare(condition) || depth > 8) return pass(condition);
    if (condition.kind == SyntaxKind::Block && condition.children.size() == 1)
      return search(*condition.children[0], depth + 1);
    if (condition.kind != SyntaxKind::Operators) return pass(condition);
    return search_chain(condition, condition.links.size(), depth);
  }

  /// As `search`, for the first `links` of a chain.
  bool search_chain(const Syntax& chain, std::size_t links, unsigned depth) {
    // That is `a and ...`, or `a OP b and ...` with any number of other operators before the run of `and`.
    std::size_t others = links;
    while (others > 0 && chain.links[others - 1].op == Operator::And) --others;
    if (others > 0 && !search_start(chain, others)) return false;
    const auto conjuncts = std::span(chain.children).first(links + 1).subspan(others > 0 ? others + 1 : 0);
    return std::all_of(conjuncts.begin(), conjuncts.end(),
                       [&](const Syntax* conjunct) { return search(*conjunct, depth + 1); });
  }

  /// Notes a test that comes before the sought one. Gives true, to go on.
  bool pass(const Syntax& test, std::size_t links = 0) {
    tests_in_front_.push_back({&test, links});
    return true;
  }

  /// The same, where those links are not a run of `and`.
  bool search_start(const Syntax& chain, std::size_t links) {
    if (links == 1 && chain.links[0].op == sought_ &&
        (try_sides(*chain.children[0], *chain.children[1], Relation::KeyInProbe) ||
         try_sides(*chain.children[1], *chain.children[0], Relation::ProbeInKey))) {
      return false;
    }
    return pass(chain, links == chain.links.size() ? 0 : links);
  }

  /// Makes a test a gate or a guard if it can. Gives whether the join may then pass over it.
  bool sort_out(const Test& test) {
    const auto all_operands = [&](auto holds) {
      const auto operands = std::span(test.node->children).first(test.links == 0 ? 0 : test.links + 1);
      return test.links == 0
                 ? holds(*test.node)
                 : std::all_of(operands.begin(), operands.end(), [&](const Syntax* one) { return holds(*one); });
    };
    const auto links = std::span(test.node->links).first(test.links);
    const bool is_movable = may_move(effects_of(test, analysis_)) && is_in_reach(*test.node);
    if (is_movable && all_operands([&](const Syntax& operand) { return is_same_for_all(operand); })) {
      plan_.gates.push_back(test);
      return true;
    }
    bool is_safe = test.links == 0 ? analysis_.of(*test.node).is_boolean : gives_boolean(links.back().op);
    is_safe = is_safe && all_operands([&](const Syntax& operand) { return analysis_.of(operand).cannot_fail; });
    for (std::size_t index = 0; index < test.links; ++index)
      is_safe = is_safe && is_safe_link(*test.node, index, analysis_);
    // A test that cannot fail is worth evaluating only to keep a computed key from the items that it rejects.
    if (is_safe && plan_.key == nullptr) return true;
    const std::size_t earlier_inputs = plan_.inputs.size();
    const bool is_guard = is_movable && all_operands([&](const Syntax& operand) { return accept_for_item(operand); });
    if (is_guard && (!is_safe || plan_.inputs.size() == earlier_inputs)) {
      plan_.guards.push_back(test);
      return true;
    }
    plan_.inputs.resize(earlier_inputs);
    return is_safe;
  }

  /// Whether a part can be evaluated in the predicate's scope. Brackets in between may have variables of their own.
  bool is_in_reach(const Syntax& part) const {
    for (const Scope* scope = analysis_.of(part).scope; scope != predicate_scope_; scope = scope->parent) {
      if (!scope->variables.empty()) return false;
    }
    return true;
  }

  bool try_sides(const Syntax& key, const Syntax& probe, Relation of_in) {
    const Relation relation = sought_ == Operator::In ? of_in : Relation::Equal;
    if (!is_probe(probe) || !is_in_reach(probe)) return false;
    const auto key_path = key_path_of(key);
    // A list such as `members.id` goes through an array, where following names gives up.
    const bool has_steps = relation == Relation::ProbeInKey && key_path && key_path->size() > 1;
    if ((!key_path || has_steps) && accept_computed_key(key)) {
      plan_.key = &key;
    } else if (key_path) {
      plan_.key_path = *key_path;
    } else {
      return false;
    }
    plan_.probe = &probe;
    plan_.relation = relation;
    return true;
  }

  /// Whether it can be evaluated on an item beforehand. What else it reads is added to the plan's inputs.
  bool accept_for_item(const Syntax& node) {
    const NodeFacts& facts = analysis_.of(node);
    if (analysis_.by_name || !may_move(facts)) return false;
    const bool finds_item = item_.variable ? item_.is_parameter && !facts.uses_context : !mentions_item(node);
    return finds_item && add_inputs(node, *facts.scope);
  }

  /// Adds the variables that `node` reads from `place` or further out, other than the item, as seen from `place`.
  bool add_inputs(const Syntax& node, Scope& place) {
    const NodeFacts& facts = analysis_.of(node);
    // The item's scope is opened only once for the index, so it would keep what was hoisted for the first item.
    if (facts.kept != nullptr && facts.kept->scope == item_.scope) return false;
    const Reference* reference = facts.reference;
    if (reference != nullptr && !reference->candidates.empty()) {
      const Scope* nearest = reference->candidates.front()->scope;
      const Scope* furthest = reference->candidates.back()->scope;
      const bool is_item = item_.is_parameter && furthest == item_.scope;
      if (furthest->depth <= place.depth && !is_item) {
        if (node.kind != SyntaxKind::Variable || nearest->depth > place.depth || plan_.inputs.size() == most_inputs)
          return false;
        plan_.inputs.emplace_back(*reference).scope = &place;
      }
    }
    const std::span<const Part> parts = analysis_.parts_of(node);
    return std::all_of(parts.begin(), parts.end(), [&](const Part& part) { return add_inputs(*part.node, place); });
  }

  /// As `accept_for_item`, for a key such as `$lowercase(email)`.
  bool accept_computed_key(const Syntax& key) {
    const std::size_t earlier_inputs = plan_.inputs.size();
    if ((item_.variable ? mentions_item(key) : analysis_.of(key).uses_context) && accept_for_item(key)) return true;
    plan_.inputs.resize(earlier_inputs);
    return false;
  }

  std::optional<std::vector<std::string_view>> key_path_of(const Syntax& key) const {
    const auto is_item = [&](const Syntax& node) {
      return node.kind == SyntaxKind::Variable && is_bare_step(node) && node.text == item_.variable.value_or("");
    };
    std::vector<std::string_view> names;
    if (is_item(key)) return names;
    if (key.kind != SyntaxKind::Path || !is_bare(key) || key.keep_singleton) return {};
    const bool starts_at_item = is_item(*key.children[0]);
    if (item_.variable && !starts_at_item) return {};
    for (std::size_t index = starts_at_item ? 1 : 0; index < key.children.size(); ++index) {
      const Syntax& step = *key.children[index];
      if (step.kind != SyntaxKind::Name || !is_bare_step(step)) return {};
      names.push_back(step.text);
    }
    return names;
  }

  /// One that reads nothing is a literal of some kind, which picks out too many items to be worth an index.
  bool is_probe(const Syntax& probe) const {
    const NodeFacts& facts = analysis_.of(probe);
    return (facts.reads != 0 || facts.uses_context || !facts.binding.empty() || facts.varies_otherwise) &&
           is_same_for_all(probe);
  }

  bool is_same_for_all(const Syntax& node) const {
    const NodeFacts& facts = analysis_.of(node);
    return may_move(facts) && (item_.variable || !facts.uses_context) && !mentions_item(node);
  }

  bool mentions_item(const Syntax& node) const {
    if (node.kind == SyntaxKind::Variable || node.kind == SyntaxKind::Parent) {
      const std::vector<std::string_view>& others = item_.other_names;
      if (node.text == item_.variable || std::find(others.begin(), others.end(), node.text) != others.end())
        return true;
    }
    const std::span<const Part> parts = analysis_.parts_of(node);
    return std::any_of(parts.begin(), parts.end(), [&](const Part& part) { return mentions_item(*part.node); });
  }

  static constexpr std::size_t most_inputs = threshold(16, 2);

  Operator sought_;
  const JoinedItem& item_;
  const Analysis& analysis_;
  const Scope* predicate_scope_ = nullptr;
  std::vector<Test> tests_in_front_;
  JoinPlan plan_;
};

/// Adds the operands of a run of `or`, or else the condition itself.
void add_alternatives(const Syntax& condition, std::vector<JoinPlan::Test>& alternatives, unsigned depth = 0) {
  const bool may_open = is_bare(condition) && depth < 8;
  if (may_open && condition.kind == SyntaxKind::Block && condition.children.size() == 1) {
    return add_alternatives(*condition.children[0], alternatives, depth + 1);
  }
  std::size_t others = condition.links.size();
  while (may_open && others > 0 && condition.links[others - 1].op == Operator::Or) --others;
  if (others == condition.links.size()) return alternatives.push_back({&condition});
  if (others > 0) alternatives.push_back({&condition, others});
  for (const Syntax* operand : std::span(condition.children).subspan(others > 0 ? others + 1 : 0)) {
    add_alternatives(*operand, alternatives, depth + 1);
  }
}

}  // namespace

Effects effects_of(const JoinPlan::Test& test, const Analysis& analysis) {
  const auto links = std::span(test.node->links).first(test.links);
  const auto applies = [](const syntax::Link& link) { return link.op == Operator::Apply; };
  // What `~>` may call is known only for the whole chain.
  if (links.empty() || std::any_of(links.begin(), links.end(), applies)) return analysis.of(*test.node);
  Effects effects;
  for (const Syntax* operand : std::span(test.node->children).first(test.links + 1)) {
    effects.is_pure = effects.is_pure && analysis.of(*operand).is_pure;
    effects.writes |= analysis.of(*operand).writes;
  }
  return effects;
}

bool has_lasting_index(const JoinPlan& plan, const Analysis& analysis) {
  const auto varies = [&](const Syntax* node) {
    return !analysis.of(*node).binding.empty() || analysis.of(*node).varies_otherwise;
  };
  const auto test_varies = [&](const JoinPlan::Test& test) {
    const auto operands = std::span(test.node->children).first(test.links == 0 ? 0 : test.links + 1);
    return test.links == 0 ? varies(test.node) : std::any_of(operands.begin(), operands.end(), varies);
  };
  return analysis.may_keep_work() && plan.inputs.empty() && (plan.key == nullptr || !varies(plan.key)) &&
         std::none_of(plan.guards.begin(), plan.guards.end(), test_varies);
}

std::vector<JoinPlan> find_join(const Syntax& predicate, const JoinedItem& item, const Analysis& analysis) {
  constexpr std::size_t most_alternatives = threshold(8, 3);
  const NodeFacts& facts = analysis.of(predicate);
  const bool may_have_probe = facts.reads != 0 || !facts.binding.empty() || facts.varies_otherwise || item.variable;
  if (!analysis.settings.has(Optimisation::Joins) || !may_have_probe || facts.writes != 0 || item.variable == "")
    return {};
  std::vector<JoinPlan::Test> alternatives;
  add_alternatives(predicate, alternatives);
  if (alternatives.size() > most_alternatives) return {};
  std::vector<JoinPlan> plans;
  for (const JoinPlan::Test& alternative : alternatives) {
    // An equality usually picks fewer items.
    std::optional<JoinPlan> plan = JoinFinder(Operator::Equal, item, analysis).find(predicate, alternative);
    if (!plan) plan = JoinFinder(Operator::In, item, analysis).find(predicate, alternative);
    if (!plan) return {};
    plans.push_back(std::move(*plan));
  }
  return plans;
}

}  // namespace jsonata::engine
