#include "engine/compile/project_input.hpp"

#include <algorithm>

#include "engine/compile/infer_facts.hpp"
#include "engine/compile/resolve_variables.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

// Past these, a place is simply wanted whole.
constexpr std::size_t most_places = threshold(16, 2);
constexpr std::size_t most_fields = threshold(32, 3);
constexpr unsigned most_depth = threshold(32, 3);

struct InputPlace {
  Projection* projection;
  unsigned depth;
  bool operator==(const InputPlace&) const = default;
};
using Places = std::vector<InputPlace>;

/// Gives no places: nothing more needs following.
Places need_whole(const Places& places) {
  for (const InputPlace& place : places) place.projection->is_whole = true;
  return {};
}

void add(Places& places, const Places& more) {
  for (const InputPlace& place : more) {
    if (std::find(places.begin(), places.end(), place) == places.end()) places.push_back(place);
  }
  if (places.size() > most_places) places = need_whole(places);
}

Places field_of(const Places& places, const std::string& name) {
  Places fields;
  for (const auto& [parent, depth] : places) {
    if (depth == most_depth || parent->fields.size() == most_fields) parent->is_whole = true;
    if (parent->is_whole) continue;
    auto* field = const_cast<Projection*>(parent->find(name));
    fields.push_back({field != nullptr ? field : &parent->add(name), depth + 1});
  }
  return fields;
}

class Projector {
 public:
  Projector(const Analysis& analysis, Projection& input) : analysis_(analysis), root_{{&input, 0}} {}

  void project(const Syntax& root) { consume(root, root_); }

 private:
  void consume(const Syntax& node, const Places& context) { need_whole(follow(node, context)); }

  Places follow(const Syntax& node, const Places& context) {
    check_nesting(0, "the expression");
    Places result = follow_bare(node, context);
    judge(node.predicates, result);
    if (node.group == nullptr) return result;
    for (const Syntax* part : node.group->children) consume(*part, result);
    // A tail call loses its grouping.
    return analysis_.of(node).tail != Tail::No ? result : Places();
  }

  void judge(const std::vector<syntax::Stage>& stages, const Places& items) {
    for (const syntax::Stage& stage : stages) {
      if (stage.predicate != nullptr) consume(*stage.predicate, items);
    }
  }

  Places follow_bare(const Syntax& node, const Places& context) {
    Places result;
    switch (node.kind) {
      case SyntaxKind::Name: return field_of(context, node.text);
      case SyntaxKind::Wildcard:
      case SyntaxKind::Descendants: return need_whole(context);
      case SyntaxKind::Variable: return node.text.empty() ? context : follow_variable(*analysis_.of(node).reference);
      case SyntaxKind::Bind: return follow_bind(node, context);
      case SyntaxKind::Path: return follow_path(node, context);
      case SyntaxKind::Operators: return follow_chain(node, context);
      case SyntaxKind::Call: return follow_call(node, context, {});
      case SyntaxKind::Array:
        for (const Syntax* item : node.children) add(result, follow(*item, context));
        return result;
      case SyntaxKind::Block:
        for (const Syntax* expression : node.children) result = follow(*expression, context);
        return result;
      case SyntaxKind::Condition:
        for (const syntax::Branch& branch : node.branches) {
          consume(*branch.condition, context);
          if (branch.result != nullptr) add(result, follow(*branch.result, context));
        }
        if (analysis_.of(node).reference != nullptr) take_context(analysis_.calls_may_use_context, context);
        for (const Syntax* otherwise : node.children) add(result, follow(*otherwise, context));
        return result;
      case SyntaxKind::Template:
        for (const syntax::TemplatePart& part : node.parts) {
          if (part.expression != nullptr) consume(*part.expression, context);
        }
        return {};
      case SyntaxKind::Partial:  // Its arguments come before its callee, and may bind what that reads.
        for (const Part& part : parts_of(node)) {
          if (!part.has_own_context) consume(*part.node, context);
        }
        return {};
      default:
        take_context(context_taken_by_signature(node), context);
        for (const Syntax* child : node.children)
          consume(*child, node.kind == SyntaxKind::Transform ? Places() : context);
        return {};
    }
  }

  Places follow_variable(const Reference& reference) {
    if (!reference.is_certain) return reference.name == "$" ? root_ : Places();
    const auto found = aliases_.find(reference.candidates.back());
    return found != aliases_.end() ? found->second : Places();
  }

  /// A variable stands for what it is bound to if it is bound once, and before every use.
  void bind(const Variable& variable, const Places& value) {
    if (variable.may_change || variable.has_early_use) need_whole(value);
    aliases_[&variable] = value;
  }

  Places follow_bind(const Syntax& node, const Places& context) {
    Places value = follow(*node.children[0], context);
    bind(*analysis_.of(node).bound, value);
    return value;
  }

  Places follow_path(const Syntax& path, Places items) {
    bool has_tuples = false;
    for (const Syntax* step : path.children) {
      has_tuples = has_tuples || step->tuples;
      // Tuples hold items in ways that are not followed; only a position is harmless.
      const bool is_held =
          step->focus_name || step->parent_label || (has_tuples && (path.tuples || step->kind == SyntaxKind::Sort));
      if (is_held) need_whole(items);
      if (step->kind == SyntaxKind::Sort) {
        for (const Syntax* term : step->children) consume(*term, items);
      } else {
        items = follow(*step, items);
      }
      if (is_held) need_whole(items);
      judge(step->stages, items);
    }
    return items;
  }

  Places follow_chain(const Syntax& chain, const Places& context) {
    Places left = follow(*chain.children[0], context);
    for (std::size_t index = 0; index < chain.links.size(); ++index) {
      const Syntax& right = *chain.children[index + 1];
      if (analysis_.of(right).is_applied) {
        left = follow_call(right, context, left);
      } else {
        left = need_whole(left);
        consume(right, context);
      }
    }
    return left;
  }

  static void take_context(TypeSet taken, const Places& context) {
    if ((taken & (types::array | types::object)) != 0) need_whole(context);
  }

  /// `first` is what `~>` gives it.
  Places follow_call(const Syntax& call, const Places& context, Places first) {
    consume(*call.children[0], context);
    take_context(context_taken_by(call, analysis_), context);
    std::span<Syntax* const> rest = std::span(call.children).subspan(1);
    if (!analysis_.of(call).is_applied && !rest.empty()) {
      first = follow(*rest[0], context);
      rest = rest.subspan(1);
    }
    const BuiltinFunction* builtin = analysis_.builtin_of(*call.children[0]);
    if (builtin != nullptr && builtin->has(traits::maps_items | traits::filters_items) && rest.size() == 1 &&
        is_item_callback(*rest[0])) {
      const Syntax& lambda = *rest[0];
      bind(*analysis_.scopes_by_key.at(body_scope(lambda))->named.at(lambda.parameters[0]), first);
      Places results = follow(*lambda.children[0], context);
      if (builtin->has(traits::maps_items)) return results;
      need_whole(results);
      return first;
    }
    if (builtin == nullptr || !builtin->has(traits::ignores_members)) need_whole(first);
    for (const Syntax* argument : rest) consume(*argument, context);
    return {};
  }

  /// A lambda that reads an item and perhaps its position, but not the array.
  bool is_item_callback(const Syntax& node) const {
    if (node.kind != SyntaxKind::Lambda || !is_bare(node) || node.signature != nullptr) return false;
    const auto count = arguments_needed(node, analysis_);
    return count && *count <= 2;
  }

  const Analysis& analysis_;
  const Places root_;
  std::unordered_map<const Variable*, Places> aliases_;
};

}  // namespace

void project_input(const Syntax& root, const Analysis& analysis, Projection& input) {
  Projector(analysis, input).project(root);
}

}  // namespace jsonata::engine
