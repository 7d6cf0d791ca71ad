#include "engine/compile/infer_facts.hpp"

#include <algorithm>

namespace jsonata::engine {
namespace {

using syntax::Operator;

/// Scopes deeper than there are bits share the last, which is never cleared.
std::uint64_t bit_of(const Scope& scope) { return std::uint64_t{1} << std::min(scope.depth, 63U); }

/// Known only for literals.
TypeSet types_given_by(const Syntax& node) {
  if (!is_bare(node)) return types::any;
  switch (node.kind) {
    case SyntaxKind::String: return types::string;
    case SyntaxKind::Number: return types::number;
    case SyntaxKind::Boolean: return types::boolean;
    case SyntaxKind::Regex:
    case SyntaxKind::Lambda: return types::function;
    default: return types::any;
  }
}

/// Sums up what any function of the expression may do, for the calls whose callee is not known.
void survey_functions(Analysis& analysis) {
  if (analysis.by_name || analysis.settings.host != Host::Data) {
    analysis.calls_may_be_impure = true;
    analysis.calls_may_use_context = types::any;
    return;
  }
  // A closure that reads a variable which changes may give another result each time.
  analysis.calls_may_be_impure = std::any_of(
      analysis.variables.begin(), analysis.variables.end(),
      [](const Variable& variable) { return variable.is_captured && (variable.may_change || variable.has_early_use); });
  for (std::size_t number = 0; number < analysis.tree.nodes.size(); ++number) {
    const Syntax* node = &analysis.tree.nodes[number];
    const NodeFacts& facts = analysis.of(*node);
    // A built-in right of `~>` may be composed, and is then a tail call with one argument.
    for (std::size_t index = 0; index < node->links.size(); ++index) {
      const BuiltinFunction* applied = analysis.builtin_of(*node->children[index + 1]);
      if (applied != nullptr) analysis.calls_may_use_context |= applied->contract.context_types({&types::any, 1});
    }
    analysis.calls_may_use_context |= context_taken_by_signature(*node);
    if (node->kind == SyntaxKind::Call && facts.tail != Tail::No &&
        analysis.builtin_of(*node->children[0]) != nullptr) {
      analysis.calls_may_use_context |= context_taken_by(*node, analysis);
    }
    const BuiltinFunction* builtin =
        node->kind == SyntaxKind::Variable && facts.reference != nullptr ? facts.reference->builtin : nullptr;
    if (builtin == nullptr) continue;
    if (builtin->has(traits::impure)) analysis.calls_may_be_impure = true;
    if (!facts.is_callee || analysis.builtin_of(*node) == nullptr)
      analysis.calls_may_use_context |= builtin->contract.context_types({});
  }
}

class Inference {
 public:
  explicit Inference(Analysis& analysis) : analysis_(analysis) {}

  void visit(const Syntax& node) {
    NodeFacts& facts = analysis_.of(node);
    bool parts_cannot_fail = true;
    for (const Part& part : analysis_.parts_of(node)) {
      visit(*part.node);
      const NodeFacts& inner = analysis_.of(*part.node);
      const std::uint64_t outside =
          inner.scope != facts.scope && inner.scope->depth < 63 ? ~bit_of(*inner.scope) : ~std::uint64_t{0};
      facts.reads |= inner.reads & outside;
      facts.unsteady |= inner.unsteady & outside;
      // With names, `:=` in a transform or in the scope of a tuple may bind further out.
      facts.writes |= analysis_.by_name ? inner.writes : inner.writes & outside;
      facts.uses_context = facts.uses_context || (inner.uses_context && !part.has_own_context);
      facts.is_pure = facts.is_pure && inner.is_pure;
      note_binding(inner.binding, facts);
      facts.varies_otherwise = facts.varies_otherwise || inner.varies_otherwise;
      parts_cannot_fail = parts_cannot_fail && inner.cannot_fail;
    }
    if (facts.reference != nullptr) read(*facts.reference, facts);
    if (facts.bound != nullptr) facts.writes |= bit_of(*facts.bound->scope);
    facts.cannot_fail = parts_cannot_fail && is_safe(node) && node.predicates.empty() && node.group == nullptr;
    facts.is_boolean = is_boolean(node) && node.predicates.empty() && node.group == nullptr;
    facts.uses_context = facts.uses_context || uses_context(node);
    facts.is_pure = facts.is_pure && is_pure(node);
    // Any call may then be one of `$eval`, which binds in the scope of its caller.
    if (analysis_.by_name && !facts.is_pure) facts.writes |= bit_of(*facts.scope);
    note_exposure(node);
  }

 private:
  static void note_binding(std::string_view name, NodeFacts& facts) {
    if (facts.binding.empty()) facts.binding = name;
    if (!name.empty() && name != facts.binding) facts.varies_otherwise = true;
  }

  static void read(const Reference& reference, NodeFacts& facts) {
    if (reference.builtin != nullptr) {
      facts.varies_otherwise = facts.varies_otherwise || reference.builtin->has(traits::reads_clock);
    } else if (!reference.is_certain && (reference.name == "$" || reference.name.empty())) {
      facts.varies_otherwise = true;
    } else if (!reference.is_certain && !reference.name.starts_with('!')) {
      note_binding(reference.name, facts);
    }
    for (const Variable* variable : reference.candidates) {
      const bool is_settled = variable->is_tuple || is_bound_late(reference) ||
                              (reference.is_certain && variable == reference.candidates.back());
      facts.reads |= bit_of(*variable->scope);
      if (variable->may_change || !is_settled || variable->scope->depth >= 63)
        facts.unsteady |= bit_of(*variable->scope);
    }
  }

  bool uses_context(const Syntax& node) const {
    switch (node.kind) {
      case SyntaxKind::Name:
      case SyntaxKind::Wildcard:
      case SyntaxKind::Descendants: return true;
      case SyntaxKind::Variable: return node.text.empty();
      case SyntaxKind::Call: return context_taken_by(node, analysis_) != 0;
      case SyntaxKind::Lambda: return context_taken_by_signature(node) != 0;
      case SyntaxKind::Condition: {
        // `??` calls whatever `$exists` is.
        const Reference* exists = analysis_.of(node).reference;
        return exists != nullptr && analysis_.builtin_of(*exists) == nullptr && analysis_.calls_may_use_context != 0;
      }
      case SyntaxKind::Path: {
        // Otherwise the first step runs once for each item of an array, whether it looks at it or not.
        const Syntax& first = *node.children[0];
        return !(is_absolute(node) || first.constructs) || first.focus_name.has_value();
      }
      default: return false;
    }
  }

  /// Whether calling what this gives can do no more than the node itself shows. That is not so of `$map`, say, which
  /// calls whatever it is handed.
  bool is_known_function(const Syntax& node) const {
    if (const BuiltinFunction* builtin = analysis_.builtin_of(node)) return !calls_back(*builtin);
    return is_bare(node) && (is_literal(node) || node.kind == SyntaxKind::Lambda || node.kind == SyntaxKind::Regex ||
                             node.kind == SyntaxKind::Transform);
  }

  static bool is_for_function(const Parameter& parameter) {
    return parameter.accepts != types::any && (parameter.accepts & types::function) != 0;
  }
  static bool calls_back(const BuiltinFunction& builtin) {
    const std::vector<Parameter>& parameters = builtin.contract.signature().parameters;
    return std::any_of(parameters.begin(), parameters.end(), is_for_function);
  }

  /// Whether every function that a call of a built-in may call in turn is known.
  bool has_known_callbacks(const Syntax& call, const BuiltinFunction& builtin) const {
    const std::vector<Parameter>& parameters = builtin.contract.signature().parameters;
    // Where the context stands in for the first argument, the others move up by one.
    const bool may_move_up = context_taken_by(call, analysis_) != 0;
    const std::size_t applied = analysis_.of(call).is_applied ? 1 : 0;
    for (std::size_t index = 0; index < applied + call.children.size() - 1; ++index) {
      const auto lands_on_function = [&](std::size_t at) {
        return at < parameters.size() && is_for_function(parameters[at]);
      };
      if (!lands_on_function(index) && !(may_move_up && lands_on_function(index + 1))) continue;
      if (index < applied) return false;
      const Syntax& argument = *call.children[index + 1 - applied];
      // What a matcher gives holds another function, which may come from anywhere.
      const bool may_match = argument.kind != SyntaxKind::Regex && !is_literal(argument);
      if (!is_known_function(argument) || (builtin.has(traits::calls_matcher) && may_match)) return false;
    }
    return true;
  }

  bool is_pure(const Syntax& node) const {
    const NodeFacts& facts = analysis_.of(node);
    if (!analysis_.calls_may_be_impure) return true;
    if (node.kind == SyntaxKind::Variable) {
      return facts.reference == nullptr || facts.reference->builtin == nullptr ||
             !facts.reference->builtin->has(traits::impure);
    }
    if (facts.reference != nullptr && node.kind != SyntaxKind::Parent &&
        analysis_.builtin_of(*facts.reference) == nullptr)
      return false;
    for (std::size_t index = 0; index < node.links.size(); ++index) {
      const Syntax& right = *node.children[index + 1];
      if (node.links[index].op == Operator::Apply && right.kind != SyntaxKind::Call && !is_known_function(right))
        return false;
    }
    if (node.kind != SyntaxKind::Call) return true;
    const BuiltinFunction* builtin = analysis_.builtin_of(*node.children[0]);
    return builtin != nullptr && has_known_callbacks(node, *builtin);
  }

  /// Tells an operand if the node lets less than the whole of it out.
  void note_exposure(const Syntax& node) {
    for (std::size_t index = 0; index < node.links.size(); ++index) {
      if (node.links[index].op == Operator::In) analysis_.of(*node.children[index + 1]).exposure = Exposure::Nothing;
    }
    const bool has_first_argument =
        node.kind == SyntaxKind::Call && node.children.size() > 1 && !analysis_.of(node).is_applied;
    const BuiltinFunction* builtin = has_first_argument ? analysis_.builtin_of(*node.children[0]) : nullptr;
    if (builtin == nullptr) return;
    Exposure& exposure = analysis_.of(*node.children[1]).exposure;
    if (builtin->has(traits::ignores_members | traits::aggregates)) exposure = Exposure::Nothing;
    if (builtin->has(traits::selects_member)) exposure = Exposure::Parts;
  }

  /// Whether the node cannot fail if its parts cannot.
  bool is_safe(const Syntax& node) const {
    switch (node.kind) {
      case SyntaxKind::Name:
      case SyntaxKind::String:
      case SyntaxKind::Number:
      case SyntaxKind::Boolean:
      case SyntaxKind::Null:
      case SyntaxKind::Variable:
      case SyntaxKind::Parent:
      case SyntaxKind::Block: return true;
      case SyntaxKind::Path:
        return std::all_of(node.children.begin(), node.children.end(),
                           [](const Syntax* step) { return is_bare_step(*step); });
      case SyntaxKind::Operators:
        for (std::size_t index = 0; index < node.links.size(); ++index) {
          if (!is_safe_link(node, index, analysis_)) return false;
        }
        return true;
      default: return false;
    }
  }

  bool is_boolean(const Syntax& node) const {
    if (node.kind == SyntaxKind::Operators) return gives_boolean(node.links.back().op);
    if (node.kind == SyntaxKind::Block) return !node.children.empty() && analysis_.of(*node.children.back()).is_boolean;
    if (node.kind != SyntaxKind::Call) return node.kind == SyntaxKind::Boolean;
    const BuiltinFunction* builtin = analysis_.builtin_of(*node.children[0]);
    return builtin != nullptr && builtin->has(traits::gives_boolean) && analysis_.of(node).tail == Tail::No;
  }

  Analysis& analysis_;
};

}  // namespace

void infer_facts(const Syntax& root, Analysis& analysis) {
  survey_functions(analysis);
  Inference(analysis).visit(root);
}

TypeSet context_taken_by(const Syntax& call, const Analysis& analysis) {
  const BuiltinFunction* builtin = analysis.builtin_of(*call.children[0]);
  if (builtin == nullptr) return analysis.calls_may_use_context;
  std::vector<TypeSet> arguments;
  if (analysis.of(call).is_applied) arguments.push_back(types::any);
  for (const Syntax* argument : std::span(call.children).subspan(1)) arguments.push_back(types_given_by(*argument));
  return builtin->contract.context_types(arguments);
}

TypeSet context_taken_by_signature(const Syntax& lambda) {
  if (lambda.signature == nullptr) return 0;
  const std::vector<Parameter>& parameters = lambda.signature->parameters;
  const auto takes_context = [](const Parameter& parameter) { return parameter.takes_context; };
  return std::any_of(parameters.begin(), parameters.end(), takes_context) ? types::any : 0;
}

bool is_safe_link(const Syntax& chain, std::size_t index, const Analysis& analysis) {
  const Operator op = chain.links[index].op;
  if (op == Operator::Equal || op == Operator::NotEqual || op == Operator::In) return true;
  // Judging an infinite number is an error.
  return is_logic(op) && analysis.of(*chain.children[index + 1]).is_boolean &&
         (index > 0 ? gives_boolean(chain.links[index - 1].op) : analysis.of(*chain.children[0]).is_boolean);
}

bool gives_boolean(Operator op) {
  return (op >= Operator::Equal && op <= Operator::GreaterOrEqual) || is_logic(op) || op == Operator::In;
}

}  // namespace jsonata::engine
