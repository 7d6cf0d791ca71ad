#include "engine/compile/find_joins.hpp"

#include <algorithm>

namespace jsonata::engine {
namespace {

using syntax::Operator;

class JoinFinder {
 public:
  JoinFinder(const JoinedItem& item, const Analysis& analysis) : item_(item), analysis_(analysis) {}

  /// Goes through the conjuncts in order. Gives false once one may fail.
  bool search(const Syntax& condition, unsigned depth = 0) {
    const NodeFacts& facts = analysis_.of(condition);
    if (!is_bare(condition) || !facts.is_boolean || depth > 8) return false;
    if (condition.kind == Form::Block && condition.children.size() == 1)
      return search(*condition.children[0], depth + 1);
    if (condition.kind != Form::Operators) return facts.cannot_fail;
    const auto is_and = [](const syntax::Link& link) { return link.op == Operator::And; };
    if (!std::all_of(condition.links.begin() + 1, condition.links.end(), is_and)) return facts.cannot_fail;

    // The chain is `a and ...` or `a OP b and ...`.
    const Operator first = condition.links[0].op;
    const Syntax& left = *condition.children[0];
    const Syntax& right = *condition.children[1];
    if (first == Operator::Equal && (try_sides(left, right) || try_sides(right, left))) return false;
    if (first != Operator::And) {
      const bool is_safe = first == Operator::Equal || first == Operator::NotEqual || first == Operator::In;
      if (!is_safe || !analysis_.of(left).cannot_fail || !analysis_.of(right).cannot_fail) return false;
    }
    return std::all_of(condition.children.begin() + (first == Operator::And ? 0 : 2), condition.children.end(),
                       [&](const Syntax* conjunct) { return search(*conjunct, depth + 1); });
  }

  std::optional<JoinPlan> plan;

 private:
  bool try_sides(const Syntax& key, const Syntax& probe) {
    const auto key_path = key_path_of(key);
    if ((key_path || is_computed_key(key)) && is_probe(probe)) {
      plan = key_path ? JoinPlan{*key_path, nullptr, &probe} : JoinPlan{{}, &key, &probe};
    }
    return plan.has_value();
  }

  /// Such as `$lowercase(email)`.
  bool is_computed_key(const Syntax& key) const {
    const NodeFacts& facts = analysis_.of(key);
    return !item_.variable && !analysis_.by_name && facts.uses_context && facts.is_pure && facts.reads == 0;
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

  const JoinedItem& item_;
  const Analysis& analysis_;
};

}  // namespace

std::optional<JoinPlan> find_join(const Syntax& predicate, const JoinedItem& item, const Analysis& analysis) {
  if (!analysis.settings.has(Optimisation::Joins) || analysis.of(predicate).writes != 0 || item.variable == "")
    return {};
  JoinFinder finder(item, analysis);
  finder.search(predicate);
  return finder.plan;
}

}  // namespace jsonata::engine
