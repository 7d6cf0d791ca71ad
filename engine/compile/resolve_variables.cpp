#include "engine/compile/resolve_variables.hpp"

#include <algorithm>

#include "engine/value/stack.hpp"

namespace jsonata::engine {
namespace {

/// Each use of a name could have a thousand, and compiling has no memory limit.
constexpr std::size_t most_extra_candidates = 2'000'000;

void gather_tuple_names(const Syntax& node, std::set<std::string_view>& names) {
  check_nesting(0, "the expression");
  if (node.kind == SyntaxKind::Block && node.tuples && !node.children.empty())
    gather_tuple_names(*node.children.back(), names);
  if (node.kind != SyntaxKind::Path) return;
  for (const Syntax* step : node.children) {
    for (const auto* name : {&step->focus_name, &step->position_name, &step->parent_label}) {
      if (*name) names.insert(**name);
    }
    for (const syntax::Stage& stage : step->stages) {
      if (stage.predicate == nullptr) names.insert(stage.position_name);
    }
    gather_tuple_names(*step, names);
  }
}

/// Whether the `in` at `index` of a chain has a literal on its left, or a list of literals on its right.
bool is_scalar_test(const Syntax& chain, std::size_t index) {
  const auto is_scalar = [](const Syntax* node) { return is_literal(*node) && is_bare(*node); };
  const Syntax& list = *chain.children[index + 1];
  return (index == 0 && is_scalar(chain.children[0])) ||
         (list.kind == SyntaxKind::Array && is_bare(list) &&
          std::all_of(list.children.begin(), list.children.end(), is_scalar));
}

class Resolver {
 public:
  explicit Resolver(Analysis& analysis) : analysis_(analysis) {}

  void resolve(const Syntax& root) {
    Scope& scope = analysis_.scopes.emplace_back();
    scope.function = &scope;
    visit(root, {&scope, 0, false});
    for (const Use& use : uses_) complete(use);
  }

 private:
  struct Position {
    Scope* scope;
    unsigned loop_depth;
    bool is_optional;  ///< Within its scope.
  };

  /// A reference, and the nearest variable of its name that is sure to be bound when it is evaluated.
  struct Use {
    Reference* reference;
    Variable* certain;
    bool outermost_only;
  };

  void visit(const Syntax& node, Position position) {
    NodeFacts& facts = analysis_.of(node);
    facts.scope = position.scope;
    facts.loop_depth = position.loop_depth;
    mark_roles(node, facts);
    note_names(node, facts);
    // A lambda cannot run before it is bound, so it may count on its own name.
    const bool binds_first =
        node.kind == SyntaxKind::Bind && node.children[0]->kind == SyntaxKind::Lambda && is_bare(*node.children[0]);
    if (binds_first) bind(node, position);
    Scope* inner = nullptr;
    ScopeKey inner_key = nullptr;
    for (const Part& part : analysis_.parts_of(node)) {
      if (part.scope != inner_key) inner = part.scope != nullptr ? &open_scope(node, part, position) : nullptr;
      inner_key = part.scope;
      if (inner == nullptr) {
        visit(*part.node,
              {position.scope, position.loop_depth + (part.repeats ? 1 : 0), position.is_optional || part.is_optional});
      } else {
        // A tuple's scope is itself opened for each item.
        const bool repeats = part.repeats && part.tuples_of == nullptr;
        visit(*part.node, {inner, inner->loop_depth + (repeats ? 1 : 0), part.is_optional});
      }
      if (node.kind == SyntaxKind::Bind && !binds_first && part.node == node.children[0]) bind(node, position);
    }
  }

  Scope& open_scope(const Syntax& node, const Part& part, Position position) {
    const bool is_function = part.tuples_of == nullptr && node.kind != SyntaxKind::Block;
    Scope& scope = analysis_.scopes.emplace_back();
    analysis_.scopes_by_key[part.scope] = &scope;
    scope.parent = position.scope;
    scope.function = is_function ? &scope : position.scope->function;
    scope.depth = position.scope->depth + 1;
    scope.loop_depth = position.loop_depth + (is_function || part.tuples_of != nullptr ? 1 : 0);
    if (part.tuples_of != nullptr) {
      const auto [names, is_new] = analysis_.tuple_names.try_emplace(part.tuples_of);
      if (is_new) gather_tuple_names(*part.tuples_of, names->second);
      scope.tuple_names = &names->second;
    }
    const auto add_parameter = [&](std::string_view name) {
      Variable& variable = declare(scope, name);
      variable.argument = scope.parameter_count++;
      variable.is_bound = true;
      variable.bindings = 1;
    };
    if (is_function && node.kind == SyntaxKind::Transform) add_parameter(transform_subject);
    if (is_function) std::for_each(node.parameters.begin(), node.parameters.end(), add_parameter);
    return scope;
  }

  Variable& declare(Scope& scope, std::string_view name) {
    Variable*& variable = scope.named[name];
    if (variable == nullptr) variable = &analysis_.add_variable(scope);
    return *variable;
  }

  void bind(const Syntax& node, Position position) {
    Variable& variable = declare(*position.scope, node.text);
    variable.may_change = ++variable.bindings > 1 || position.loop_depth > position.scope->loop_depth;
    variable.is_bound = variable.is_bound || !position.is_optional;
    analysis_.of(node).bound = &variable;
    // A quirk: a transform has no scope of its own, and after a sort a tuple may have none. The variable is then bound
    // further out, and only names can follow.
    const Scope& scope = *position.scope;
    if (scope.tuple_names != nullptr || scope.named.contains(transform_subject)) analysis_.by_name = true;
  }

  /// Tells the node's children what they are to it.
  void mark_roles(const Syntax& node, const NodeFacts& facts) {
    const auto pass_tail = [&](const Syntax* child) {
      if (facts.tail != Tail::No) analysis_.of(*child).tail = is_bare(node) ? facts.tail : Tail::Filtered;
      analysis_.of(*child).is_tested = facts.is_tested;
    };
    for (const auto* stages : {&node.predicates, &node.stages}) {
      for (const syntax::Stage& stage : *stages) {
        const Syntax* range = stage.predicate != nullptr ? sole_range(*stage.predicate) : nullptr;
        if (range != nullptr)
          analysis_.of(*stage.predicate).gives_positions = analysis_.of(*range).gives_positions = true;
      }
    }
    // Such a call can escape among other values while it waits to be made, and is then made by whichever function gives
    // it as its result. Only the general way of calling, which names bring about, looks for that after a built-in.
    if (node.kind == SyntaxKind::Call && facts.tail == Tail::Filtered) analysis_.by_name = true;
    if (node.kind == SyntaxKind::Lambda) analysis_.of(*node.children[0]).tail = Tail::Yes;
    if ((node.kind == SyntaxKind::Block || node.kind == SyntaxKind::Condition) && !node.children.empty())
      pass_tail(node.children.back());
    for (const syntax::Branch& branch : node.branches) {
      pass_tail(branch.result != nullptr ? branch.result : branch.condition);
      analysis_.of(*branch.condition).is_tested = true;
    }
    if (node.kind == SyntaxKind::Call || node.kind == SyntaxKind::Partial) {
      for (const Syntax* child : node.children) {
        (child == node.children[0] ? analysis_.of(*child).is_callee : analysis_.of(*child).is_argument) = true;
      }
    }
    for (std::size_t index = 0; index < node.links.size(); ++index) {
      const Syntax& right = *node.children[index + 1];
      if (node.links[index].op == syntax::Operator::In && !is_scalar_test(node, index)) {
        analysis_.compares_identity = true;
      }
      if (node.links[index].op != syntax::Operator::Apply) continue;
      (right.kind == SyntaxKind::Call ? analysis_.of(right).is_applied : analysis_.of(right).is_callee) = true;
    }
  }

  void note_names(const Syntax& node, NodeFacts& facts) {
    const auto tests_existence = [](const syntax::Branch& branch) {
      return branch.test == syntax::Branch::Test::Exists;
    };
    if ((node.kind == SyntaxKind::Variable && !node.text.empty()) || node.kind == SyntaxKind::Parent) {
      use(node.text, facts);
      if (node.text == "exists" && !facts.is_callee) analysis_.exists_is_value = true;
    } else if (node.kind == SyntaxKind::Transform) {
      use("clone", facts, true);
      analysis_.has_transform = true;
    } else if (std::any_of(node.branches.begin(), node.branches.end(), tests_existence)) {
      use("exists", facts);
    } else if ((node.kind == SyntaxKind::Call || node.kind == SyntaxKind::Partial) &&
               node.children[0]->kind == SyntaxKind::Path) {
      const Syntax& first = *node.children[0]->children[0];
      if (first.kind == SyntaxKind::Name || first.kind == SyntaxKind::Variable) use(first.text, facts);
    }
  }

  void use(std::string_view name, NodeFacts& facts, bool outermost_only = false) {
    facts.reference = &analysis_.references.emplace_back(Reference{name, facts.scope});
    Variable* certain = nullptr;
    for (Scope* scope = facts.scope; scope != nullptr && certain == nullptr && !outermost_only; scope = scope->parent) {
      const auto found = scope->named.find(name);
      if (found != scope->named.end() && found->second->is_bound) certain = found->second;
    }
    uses_.push_back({facts.reference, certain, outermost_only});
  }

  /// Now that every scope's variables are known.
  void complete(const Use& use) {
    Reference& reference = *use.reference;
    const auto add = [&](Variable& variable) {
      if (!reference.candidates.empty() && ++extra_candidates_ > most_extra_candidates) {
        fail("X2002", "the expression has too many variables that may be bound in any of too many scopes");
      }
      reference.candidates.push_back(&variable);
      variable.is_read = true;
      note_use(variable, *reference.scope);
      if (use.outermost_only) variable.is_captured = true;  // A transform asks from within its own frame.
    };
    for (Scope* scope = use.outermost_only ? &analysis_.scopes[0] : reference.scope; scope != nullptr;
         scope = scope->parent) {
      spend();
      if (const auto found = scope->named.find(reference.name); found != scope->named.end()) {
        add(*found->second);
        reference.is_certain = found->second == use.certain;
        if (reference.is_certain) break;
        found->second->has_early_use = true;
      }
      if (scope->tuple_names != nullptr && scope->tuple_names->contains(reference.name)) {
        if (scope->tuple == nullptr) scope->tuple = &analysis_.add_variable(*scope);
        scope->tuple->is_tuple = true;
        add(*scope->tuple);
      }
    }
    if (reference.is_certain) {
      // Unless it is the only candidate, whoever reads it cannot tell which variable that is.
      if (reference.candidates.size() > 1) reference.candidates.back()->has_early_use = true;
    } else if (reference.name != "$" && !reference.name.starts_with('!')) {
      find_builtin(reference);
    }
  }

  void find_builtin(Reference& reference) {
    const Settings& settings = analysis_.settings;
    const BuiltinFunction* builtin = settings.functions().find(reference.name);
    if (builtin != nullptr && (settings.extensions || !builtin->has(traits::extension))) reference.builtin = builtin;
    if (reference.builtin == nullptr || builtin->has(traits::extension)) analysis_.has_globals = true;
    if (reference.builtin != nullptr && builtin->has(traits::sees_scope)) analysis_.by_name = true;
  }

  Analysis& analysis_;
  std::vector<Use> uses_;
  std::size_t extra_candidates_ = 0;
};

}  // namespace

void resolve_variables(const Syntax& root, Analysis& analysis) {
  analysis.by_name = analysis.settings.is_nested || !analysis.settings.has(Optimisation::Slots);
  Resolver(analysis).resolve(root);
  if (analysis.by_name) analysis.compares_identity = true;
}

void lay_out_scopes(Analysis& analysis) {
  std::unordered_map<const Scope*, std::uint32_t> first_free;
  for (Scope& scope : analysis.scopes) {
    const bool has_frame = scope.function == &scope;
    ScopeLayout& layout = scope.layout;
    layout.by_name = analysis.by_name;
    layout.first_local = has_frame ? scope.parameter_count : first_free[scope.parent];
    std::uint32_t next = layout.first_local;
    for (Variable* variable : scope.variables) {
      if (analysis.by_name) break;
      // The first item of a scope on the heap is its parent.
      variable->index = variable->is_captured ? ++layout.captured_count
                        : variable->argument  ? *variable->argument
                                              : next++;
    }
    layout.local_count = has_frame ? 0 : next - layout.first_local;
    scope.heap_depth = (scope.parent != nullptr ? scope.parent->heap_depth : 0) + (layout.is_on_heap() ? 1 : 0);
    first_free[&scope] = next;
    scope.function->slot_count = std::max(scope.function->slot_count, next);
  }
}

std::optional<std::size_t> arguments_needed(const Syntax& lambda, const Analysis& analysis) {
  const Scope& scope = *analysis.scopes_by_key.at(body_scope(lambda));
  std::optional<std::size_t> count;
  for (std::size_t index = 0; index < lambda.parameters.size(); ++index) {
    const Variable& parameter = *scope.named.at(lambda.parameters[index]);
    if (parameter.argument != index) return {};
    if (index == 0 || parameter.is_read) count = index + 1;
  }
  return count;
}

Slot slot_of(const Variable& variable, const Scope& from) {
  if (!variable.is_captured) return {variable.index};
  return {variable.index, from.heap_depth - variable.scope->heap_depth};
}

}  // namespace jsonata::engine
