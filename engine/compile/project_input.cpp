#include "engine/compile/project_input.hpp"

#include <algorithm>

#include "engine/compile/infer_facts.hpp"
#include "engine/value/stack.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

// Past these, a place is simply wanted whole.
constexpr std::size_t most_places = threshold(256, 2);
constexpr std::size_t most_fields = threshold(256, 3);
constexpr unsigned most_depth = threshold(32, 3);

/// A function's body is followed again for each call, which could take exponential time. Past this many nodes in all,
/// arguments are wanted whole instead.
constexpr std::size_t most_followed_nodes = threshold(20000, 60);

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

Projection& own_field(Projection& parent, const std::string& name) {
  const auto has_name = [&](const Projection& field) { return field.name == name; };
  const auto found = std::find_if(parent.fields.begin(), parent.fields.end(), has_name);
  return found != parent.fields.end() ? *found : parent.add(name);
}

Places field_of(const Places& places, const std::string& name) {
  Places fields;
  for (const auto& [parent, depth] : places) {
    if (depth == most_depth || parent->fields.size() >= most_fields) parent->is_whole = true;
    if (!parent->is_whole) fields.push_back({&own_field(*parent, name), depth + 1});
  }
  return fields;
}

/// `*` gives an object's members, but an array's items, which are at the array's own place.
Places children_of(const Places& places) {
  Places members;
  for (const auto& [parent, depth] : places) {
    if (depth == most_depth) parent->is_whole = true;
    if (!parent->is_whole) members.push_back({&parent->add_others(), depth + 1});
  }
  add(members, places);
  return members;
}

/// Adds all that `more` wants. That could take exponential time, so once `budget` is spent it wants everything.
void widen(Projection& projection, const Projection& more, std::size_t& budget) {
  budget -= std::min(budget, 1 + more.fields.size() * projection.fields.size());
  if (more.is_whole || budget == 0) projection.is_whole = true;
  if (projection.is_whole) return;
  for (const Projection& field : more.fields) widen(own_field(projection, field.name), field, budget);
  for (const Projection& others : more.others) widen(projection.add_others(), others, budget);
}

/// What `*` wants of every member, it wants of those with a field of their own too.
void spread_wildcards(Projection& projection, std::size_t& budget) {
  if (projection.is_whole) return;
  for (Projection& field : projection.fields) {
    for (const Projection& others : projection.others) widen(field, others, budget);
    spread_wildcards(field, budget);
  }
  for (Projection& others : projection.others) spread_wildcards(others, budget);
}

class Projector {
 public:
  Projector(const Analysis& analysis, Projection& input) : analysis_(analysis), root_{{&input, 0}} {}

  void project(const Syntax& root) { consume(root, root_); }

 private:
  void consume(const Syntax& node, const Places& context) { need_whole(follow(node, context)); }

  Places follow(const Syntax& node, const Places& context) {
    check_nesting(0, "the expression");
    ++followed_nodes_;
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
      case SyntaxKind::Wildcard: return children_of(context);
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
        for (const Part& part : analysis_.parts_of(node)) {
          if (!part.has_own_context) consume(*part.node, context);
        }
        return {};
      case SyntaxKind::Lambda:
        // It may be called where that cannot be followed. Its arguments are then wanted whole, and so is its result.
        take_context(context_taken_by_signature(node), context);
        return need_whole(follow_body({&node, context}, {}));
      default:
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
    const Variable& variable = *analysis_.of(node).bound;
    bind(variable, value);
    if (!variable.may_change && is_plain_lambda(*node.children[0])) functions_[&variable] = {node.children[0], context};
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
      } else if (const auto function = function_of(right, context);
                 function && chain.links[index].op == syntax::Operator::Apply) {
        consume(right, context);
        left = follow_body(*function, {left});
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
    const bool has_first = analysis_.of(call).is_applied || !rest.empty();
    if (!analysis_.of(call).is_applied && !rest.empty()) {
      first = follow(*rest[0], context);
      rest = rest.subspan(1);
    }
    if (const auto function = function_of(*call.children[0], context)) {
      std::vector<Places> arguments(has_first ? 1 : 0, first);
      for (const Syntax* argument : rest) arguments.push_back(follow(*argument, context));
      return follow_body(*function, arguments);
    }
    const BuiltinFunction* builtin = analysis_.builtin_of(*call.children[0]);
    const bool takes_callback =
        builtin != nullptr && builtin->has(traits::maps_items | traits::filters_items) && rest.size() == 1;
    if (const auto function = takes_callback ? function_of(*rest[0], context) : std::nullopt) {
      // It is given an item, its position and the array.
      Places results = follow_body(*function, {first, {}, first});
      if (builtin->has(traits::maps_items)) return results;
      need_whole(results);
      return first;
    }
    if (builtin == nullptr || !builtin->has(traits::ignores_members)) need_whole(first);
    for (const Syntax* argument : rest) consume(*argument, context);
    return {};
  }

  /// A lambda, and the context that it was made in.
  struct KnownFunction {
    const Syntax* lambda = nullptr;
    Places context;
  };

  /// Whether each argument goes to the parameter in its own position.
  static bool is_plain_lambda(const Syntax& node) {
    if (node.kind != SyntaxKind::Lambda || !is_bare(node)) return false;
    const auto may_shift = [](const Parameter& parameter) {
      return parameter.optional || parameter.repeats || parameter.takes_context;
    };
    return node.signature == nullptr ||
           std::none_of(node.signature->parameters.begin(), node.signature->parameters.end(), may_shift);
  }

  /// The lambda that a node is sure to give, if its body can be followed now. It cannot from within itself.
  std::optional<KnownFunction> function_of(const Syntax& node, const Places& context) const {
    if (is_plain_lambda(node))
      return followed_nodes_ < most_followed_nodes ? std::optional(KnownFunction{&node, context}) : std::nullopt;
    const Reference* reference =
        node.kind == SyntaxKind::Variable && is_bare(node) ? analysis_.of(node).reference : nullptr;
    if (reference == nullptr || !reference->is_certain || reference->candidates.size() != 1) return {};
    const auto found = functions_.find(reference->candidates[0]);
    if (found == functions_.end() || followed_nodes_ >= most_followed_nodes || is_open(*found->second.lambda))
      return {};
    return found->second;
  }

  bool is_open(const Syntax& lambda) const { return std::find(open_.begin(), open_.end(), &lambda) != open_.end(); }

  Places follow_body(const KnownFunction& function, const std::vector<Places>& arguments) {
    const Syntax& lambda = *function.lambda;
    const Scope& scope = *analysis_.scopes_by_key.at(body_scope(lambda));
    for (std::size_t index = 0; index < lambda.parameters.size(); ++index) {
      bind(*scope.named.at(lambda.parameters[index]), index < arguments.size() ? arguments[index] : Places());
    }
    open_.push_back(&lambda);
    Places result = follow(*lambda.children[0], function.context);
    open_.pop_back();
    return result;
  }

  const Analysis& analysis_;
  const Places root_;
  std::unordered_map<const Variable*, Places> aliases_;
  std::unordered_map<const Variable*, KnownFunction> functions_;
  std::vector<const Syntax*> open_;  ///< The lambdas whose bodies are being followed.
  std::size_t followed_nodes_ = 0;
};

}  // namespace

void project_input(const Syntax& root, const Analysis& analysis, Projection& input) {
  try {
    Projector(analysis, input).project(root);
    std::size_t budget = most_followed_nodes;
    spread_wildcards(input, budget);
  } catch (const Error& error) {
    // Following calls goes deeper than the expression nests, and may need more stack than there is.
    if (error.code != "X2002") throw;
    input.is_whole = true;
  }
}

}  // namespace jsonata::engine
