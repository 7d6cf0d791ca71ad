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
    case Form::String: return types::string;
    case Form::Number: return types::number;
    case Form::Boolean: return types::boolean;
    case Form::Regex:
    case Form::Lambda: return types::function;
    default: return types::any;
  }
}

TypeSet context_types_of(const Signature& signature) {
  const auto takes_context = [](const Parameter& parameter) { return parameter.takes_context; };
  return std::any_of(signature.parameters.begin(), signature.parameters.end(), takes_context) ? types::any : 0;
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
  for (const auto& [node, facts] : analysis.nodes) {
    // A built-in right of `~>` may be composed, and is then a tail call with one argument.
    for (std::size_t index = 0; index < node->links.size(); ++index) {
      const BuiltinFunction* applied = analysis.builtin_of(*node->children[index + 1]);
      if (applied != nullptr) analysis.calls_may_use_context |= applied->contract.context_types({&types::any, 1});
    }
    if (node->signature != nullptr) analysis.calls_may_use_context |= context_types_of(*node->signature);
    if (node->kind == Form::Call && facts.tail != Tail::No && analysis.builtin_of(*node->children[0]) != nullptr) {
      analysis.calls_may_use_context |= context_taken_by(*node, analysis);
    }
    const BuiltinFunction* builtin =
        node->kind == Form::Variable && facts.reference != nullptr ? facts.reference->builtin : nullptr;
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
    for (const Part& part : parts_of(node)) {
      visit(*part.node);
      const NodeFacts& inner = analysis_.of(*part.node);
      const std::uint64_t outside =
          inner.scope != facts.scope && inner.scope->depth < 63 ? ~bit_of(*inner.scope) : ~std::uint64_t{0};
      facts.reads |= inner.reads & outside;
      facts.unsteady |= inner.unsteady & outside;
      facts.writes |= inner.writes & outside;
      facts.uses_context = facts.uses_context || (inner.uses_context && !part.has_own_context);
      facts.is_pure = facts.is_pure && inner.is_pure;
      facts.may_build = facts.may_build || inner.may_build;
      parts_cannot_fail = parts_cannot_fail && inner.cannot_fail;
    }
    if (facts.reference != nullptr) read(*facts.reference, facts);
    if (facts.bound != nullptr) facts.writes |= bit_of(*facts.bound->scope);
    facts.cannot_fail = parts_cannot_fail && is_safe(node) && node.predicates.empty() && node.group == nullptr;
    facts.is_boolean = is_boolean(node) && node.predicates.empty() && node.group == nullptr;
    facts.uses_context = facts.uses_context || uses_context(node);
    facts.is_pure = facts.is_pure && is_pure(node);
    facts.may_build = facts.may_build || builds(node) || node.group != nullptr;
  }

 private:
  static void read(const Reference& reference, NodeFacts& facts) {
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
      case Form::Name:
      case Form::Wildcard:
      case Form::Descendants: return true;
      case Form::Variable: return node.text.empty();
      case Form::Call: return context_taken_by(node, analysis_) != 0;
      case Form::Path: {
        // Otherwise the first step runs once for each item of an array, whether it looks at it or not.
        const Syntax& first = *node.children[0];
        return !(is_absolute(node) || first.constructs) || first.focus_name.has_value();
      }
      default: return false;
    }
  }

  /// Whether a function that this gives is known by what it is written as, and so has been looked into.
  bool is_known_function(const Syntax& node) const {
    return node.kind == Form::Lambda || node.kind == Form::Regex || node.kind == Form::String ||
           node.kind == Form::Transform || analysis_.builtin_of(node) != nullptr;
  }

  bool is_pure(const Syntax& node) const {
    const NodeFacts& facts = analysis_.of(node);
    if (!analysis_.calls_may_be_impure) return true;
    if (node.kind == Form::Variable) {
      return facts.reference == nullptr || facts.reference->builtin == nullptr ||
             !facts.reference->builtin->has(traits::impure);
    }
    if (facts.reference != nullptr && node.kind != Form::Parent && analysis_.builtin_of(*facts.reference) == nullptr)
      return false;
    for (std::size_t index = 0; index < node.links.size(); ++index) {
      const Syntax& right = *node.children[index + 1];
      if (node.links[index].op == Operator::Apply && right.kind != Form::Call && !is_known_function(right))
        return false;
    }
    if (node.kind != Form::Call) return true;
    const BuiltinFunction* builtin = analysis_.builtin_of(*node.children[0]);
    if (builtin == nullptr) return false;
    // A function that is its argument could be anything, unless it is written there.
    const std::vector<Parameter>& parameters = builtin->contract.signature().parameters;
    const auto calls_back = [](const Parameter& parameter) {
      return parameter.accepts != types::any && (parameter.accepts & types::function) != 0;
    };
    const auto is_known = [&](const Syntax* argument) { return is_known_function(*argument); };
    return std::none_of(parameters.begin(), parameters.end(), calls_back) ||
           std::all_of(node.children.begin() + (facts.is_applied || node.children.size() < 3 ? 1 : 2),
                       node.children.end(), is_known);
  }

  static bool builds(const Syntax& node) {
    const auto applies = [](const syntax::Link& link) { return link.op == Operator::Apply; };
    return node.kind == Form::Array || node.kind == Form::Object || node.kind == Form::Call ||
           node.kind == Form::Lambda || node.kind == Form::Partial || node.kind == Form::Transform || node.keep_array ||
           node.tuples || std::any_of(node.links.begin(), node.links.end(), applies);
  }

  /// Whether the node cannot fail if its parts cannot.
  bool is_safe(const Syntax& node) const {
    switch (node.kind) {
      case Form::Name:
      case Form::String:
      case Form::Number:
      case Form::Boolean:
      case Form::Null:
      case Form::Variable:
      case Form::Parent:
      case Form::Block: return true;
      case Form::Path:
        return std::all_of(node.children.begin(), node.children.end(),
                           [](const Syntax* step) { return is_bare_step(*step); });
      case Form::Operators:
        for (std::size_t index = 0; index < node.links.size(); ++index) {
          if (!is_safe_link(node, index)) return false;
        }
        return true;
      default: return false;
    }
  }

  bool is_safe_link(const Syntax& chain, std::size_t index) const {
    const Operator op = chain.links[index].op;
    if (op == Operator::Equal || op == Operator::NotEqual || op == Operator::In) return true;
    // Judging an infinite number is an error.
    return (op == Operator::And || op == Operator::Or) && analysis_.of(*chain.children[index + 1]).is_boolean &&
           (index > 0 || analysis_.of(*chain.children[0]).is_boolean);
  }

  bool is_boolean(const Syntax& node) const {
    if (node.kind == Form::Operators) return gives_boolean(node.links.back().op);
    if (node.kind == Form::Block) return !node.children.empty() && analysis_.of(*node.children.back()).is_boolean;
    if (node.kind != Form::Call) return node.kind == Form::Boolean;
    const BuiltinFunction* builtin = analysis_.builtin_of(*node.children[0]);
    return builtin != nullptr && builtin->row.signature.ends_with(":b>") && analysis_.of(node).tail == Tail::No;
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

bool gives_boolean(Operator op) {
  return (op >= Operator::Equal && op <= Operator::GreaterOrEqual) || op == Operator::And || op == Operator::Or ||
         op == Operator::In;
}

}  // namespace jsonata::engine
