#include "engine/compile/find_joins.hpp"

#include <algorithm>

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

  /// Goes through the conjuncts in order. Gives false once it has a plan, or there can be none.
  bool search(const Syntax& condition, unsigned depth = 0) {
    if (!is_bare(condition) || depth > 8) return pass(condition);
    if (condition.kind == Form::Block && condition.children.size() == 1)
      return search(*condition.children[0], depth + 1);
    if (condition.kind != Form::Operators) return pass(condition);

    // The chain is `a and ...`, or `a OP b and ...` with any number of other operators before the run of `and`.
    std::size_t others = condition.links.size();
    while (others > 0 && condition.links[others - 1].op == Operator::And) --others;
    if (others > 0 && !search_start(condition, others)) return false;
    const auto conjuncts = std::span(condition.children).subspan(others > 0 ? others + 1 : 0);
    return std::all_of(conjuncts.begin(), conjuncts.end(),
                       [&](const Syntax* conjunct) { return search(*conjunct, depth + 1); });
  }

  JoinPlan plan;

 private:
  /// Whether the sought test may come after this one.
  bool pass(const Syntax& test) {
    if (analysis_.of(test).is_boolean && analysis_.of(test).cannot_fail) return true;
    plan.guards.push_back({&test});
    return accept_for_item(test);
  }

  /// As `search`, for the first `links` of a chain.
  bool search_start(const Syntax& chain, std::size_t links) {
    const auto operands = std::span(chain.children).first(links + 1);
    const Operator op = chain.links[0].op;
    if (links == 1 && op == sought_ &&
        (try_sides(*operands[0], *operands[1], Relation::KeyInProbe) ||
         try_sides(*operands[1], *operands[0], Relation::ProbeInKey))) {
      return false;
    }
    const auto all_operands = [&](auto test) { return std::all_of(operands.begin(), operands.end(), test); };
    const bool is_safe = links == 1 && (op == Operator::Equal || op == Operator::NotEqual || op == Operator::In);
    if (is_safe && all_operands([&](const Syntax* side) { return analysis_.of(*side).cannot_fail; })) return true;
    if (links == chain.links.size()) return pass(chain);
    plan.guards.push_back({&chain, links});
    return analysis_.of(chain).is_pure && all_operands([&](const Syntax* side) { return accept_for_item(*side); });
  }

  bool try_sides(const Syntax& key, const Syntax& probe, Relation of_in) {
    const Relation relation = sought_ == Operator::In ? of_in : Relation::Equal;
    if (!is_probe(probe)) return false;
    const auto key_path = key_path_of(key);
    // A list such as `members.id` goes through an array, where following names gives up.
    const bool has_steps = relation == Relation::ProbeInKey && key_path && key_path->size() > 1;
    if ((!key_path || has_steps) && accept_computed_key(key)) {
      plan.key = &key;
    } else if (key_path) {
      plan.key_path = *key_path;
    } else {
      return false;
    }
    plan.probe = &probe;
    plan.relation = relation;
    return true;
  }

  /// Whether it can be evaluated on an item beforehand. What else it reads is added to the plan's inputs.
  bool accept_for_item(const Syntax& node) {
    const NodeFacts& facts = analysis_.of(node);
    if (analysis_.by_name || !facts.is_pure) return false;
    const bool finds_item = item_.variable ? item_.is_parameter && !facts.uses_context : !mentions_item(node);
    return finds_item && add_inputs(node, *facts.scope);
  }

  /// Adds the variables that `node` reads from `place` or further out, other than the item, as seen from `place`.
  bool add_inputs(const Syntax& node, Scope& place) {
    const NodeFacts& facts = analysis_.of(node);
    // The item's scope is opened only once for the index, so it would keep what was hoisted for the first item.
    if (facts.cache != nullptr && facts.cache->scope == item_.scope) return false;
    const Reference* reference = facts.reference;
    if (reference != nullptr && !reference->candidates.empty()) {
      const Scope* nearest = reference->candidates.front()->scope;
      const Scope* furthest = reference->candidates.back()->scope;
      const bool is_item = item_.is_parameter && furthest == item_.scope;
      if (furthest->depth <= place.depth && !is_item) {
        if (node.kind != Form::Variable || nearest->depth > place.depth || plan.inputs.size() == most_inputs)
          return false;
        plan.inputs.emplace_back(*reference).scope = &place;
      }
    }
    const std::vector<Part> parts = parts_of(node);
    return std::all_of(parts.begin(), parts.end(), [&](const Part& part) { return add_inputs(*part.node, place); });
  }

  /// As `accept_for_item`, for a key such as `$lowercase(email)`.
  bool accept_computed_key(const Syntax& key) {
    const std::size_t earlier_inputs = plan.inputs.size();
    if ((item_.variable ? mentions_item(key) : analysis_.of(key).uses_context) && accept_for_item(key)) return true;
    plan.inputs.resize(earlier_inputs);
    return false;
  }

  std::optional<std::vector<std::string_view>> key_path_of(const Syntax& key) const {
    const auto is_item = [&](const Syntax& node) {
      return node.kind == Form::Variable && is_bare_step(node) && node.text == item_.variable.value_or("");
    };
    std::vector<std::string_view> names;
    if (is_item(key)) return names;
    if (key.kind != Form::Path || !is_bare(key) || key.keep_singleton) return {};
    const bool starts_at_item = is_item(*key.children[0]);
    if (item_.variable && !starts_at_item) return {};
    for (std::size_t index = starts_at_item ? 1 : 0; index < key.children.size(); ++index) {
      const Syntax& step = *key.children[index];
      if (step.kind != Form::Name || !is_bare_step(step)) return {};
      names.push_back(step.text);
    }
    return names;
  }

  /// One that reads no variable is a literal of some kind, which picks out too many items to be worth an index.
  bool is_probe(const Syntax& probe) const {
    const NodeFacts& facts = analysis_.of(probe);
    const bool varies = facts.reads != 0 || facts.uses_context;
    return varies && facts.is_pure && (item_.variable || !facts.uses_context) && !mentions_item(probe);
  }

  bool mentions_item(const Syntax& node) const {
    if (node.kind == Form::Variable || node.kind == Form::Parent) {
      const std::vector<std::string_view>& others = item_.other_names;
      if (node.text == item_.variable || std::find(others.begin(), others.end(), node.text) != others.end())
        return true;
    }
    const std::vector<Part> parts = parts_of(node);
    return std::any_of(parts.begin(), parts.end(), [&](const Part& part) { return mentions_item(*part.node); });
  }

  static constexpr std::size_t most_inputs = threshold(16, 2);

  Operator sought_;
  const JoinedItem& item_;
  const Analysis& analysis_;
};

}  // namespace

std::optional<JoinPlan> find_join(const Syntax& predicate, const JoinedItem& item, const Analysis& analysis) {
  if (!analysis.settings.has(Optimisation::Joins) || analysis.of(predicate).writes != 0 || item.variable == "")
    return {};
  for (const Operator sought : {Operator::Equal, Operator::In}) {  // An equality usually picks fewer items.
    JoinFinder finder(sought, item, analysis);
    finder.search(predicate);
    if (finder.plan.probe != nullptr) return finder.plan;
  }
  return {};
}

}  // namespace jsonata::engine
