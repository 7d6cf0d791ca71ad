// What the analyses find out about a syntax tree. Each fills in its own fields, in the order of `program.cpp`.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <set>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/compile/parts.hpp"
#include "engine/compile/settings.hpp"
#include "engine/eval/scope.hpp"
#include "engine/eval/shortcuts/hoisted.hpp"
#include "engine/value/stack.hpp"

namespace jsonata::engine {

struct Scope;

struct Variable {
  Scope* scope = nullptr;
  std::optional<std::uint32_t> argument{};  ///< Its position, if it is a parameter.
  bool is_tuple = false;                    ///< It holds the scope's tuple.
  bool is_captured = false;
  bool is_read = false;
  bool is_bound = false;       ///< For certain, at the place that the walk has reached.
  bool may_change = false;     ///< It is bound more than once.
  bool has_early_use = false;  ///< Some use may find it unbound.
  unsigned bindings = 0;
  std::uint32_t index = 0;  ///< In the frame, or in its scope on the heap.
};

struct Scope {
  Scope* parent = nullptr;
  Scope* function = nullptr;  ///< The nearest that has a frame of its own: a lambda's, or the root.
  unsigned depth = 0;
  unsigned loop_depth = 0;  ///< How many repeated parts enclose its inside.
  std::map<std::string_view, Variable*> named{};
  std::vector<Variable*> variables{};
  const std::set<std::string_view>* tuple_names = nullptr;  ///< What its tuple may bind.
  Variable* tuple = nullptr;
  std::uint32_t parameter_count = 0;

  ScopeLayout layout{};
  std::uint32_t heap_depth = 0;  ///< How many are on the heap, of this scope and those around it.
  std::uint32_t slot_count = 0;  ///< Of the frame, if it has its own.
};

/// What a name may mean at one place.
struct Reference {
  std::string_view name{};
  Scope* scope = nullptr;
  std::vector<Variable*> candidates{};       ///< From the innermost.
  bool is_certain = false;                   ///< The last candidate is bound. Otherwise the name may be the host's.
  const BuiltinFunction* builtin = nullptr;  ///< The function of that name, unless `is_certain`.
};

/// Whether a name means one variable that may not be bound yet, as when a lambda is written before it.
inline bool is_bound_late(const Reference& reference) {
  return !reference.is_certain && reference.candidates.size() == 1 && !reference.candidates[0]->is_tuple;
}

/// Whether a node's result is that of a lambda, so that a call there is a tail call.
enum class Tail : std::uint8_t { No, Yes, Filtered };

/// A variable, or one member of the object in it.
struct Holding {
  const Variable* variable = nullptr;
  std::optional<std::string_view> member{};
};

/// A node that remembers its results, and what they depend on.
struct Walk {
  std::vector<Reference> inputs{};
  bool reads_context = false;
  bool repeats_for_array = false;
};

struct NodeFacts : Effects {
  // resolve_variables
  Scope* scope = nullptr;
  unsigned loop_depth = 0;
  Tail tail = Tail::No;
  bool is_tested = false;          ///< In tail position, but within the left of `?:` or `??`: more may follow it.
  bool is_callee = false;          ///< It is called, or stands right of `~>`.
  bool is_argument = false;        ///< Of a call.
  bool is_applied = false;         ///< A call right of `~>`, which gives it one more argument.
  bool gives_positions = false;    ///< It is the `[a..b]` of a predicate, or its range.
  Reference* reference = nullptr;  ///< Of a variable or `%`; also `$clone` for a transform, `$exists` for `??`, and
                                   ///< the variable named like a call's field.
  Variable* bound = nullptr;       ///< By `:=`.

  // infer_facts. A bit for each scope depth.
  std::uint64_t reads = 0;     ///< Scopes outside the node whose variables it reads.
  std::uint64_t unsteady = 0;  ///< Those where such a variable may change between two evaluations of it.
  bool uses_context = false;
  std::string_view binding;  ///< The name of a binding of the host that it reads, if any.
  bool varies_otherwise =
      false;                 ///< It reads `$$`, the clock or a second binding, which the next evaluation may not share.
  bool cannot_fail = false;  ///< But for a limit.
  bool is_boolean = false;   ///< Or missing.
  Exposure exposure = Exposure::Whole;

  // hoist_invariants
  Variable* kept = nullptr;  ///< The hidden variables of `Hoisting`.
  Variable* kept_is_new = nullptr;
  Variable* kept_changes = nullptr;
  std::vector<Variable*> kept_needs;

  // remember_walks
  std::optional<Walk> walk;

  // find_lasting_parts
  bool is_lasting = false;

  // release_merged
  std::optional<Holding> released;  ///< By a call, once it has its arguments.
};

struct Analysis {
  Analysis(const syntax::Tree& syntax_tree, const Settings& given)
      : tree(syntax_tree), settings(given), facts_(tree.nodes.size()) {
    parts_.reserve(tree.nodes.size());
    first_parts_.reserve(tree.nodes.size() + 1);
    first_parts_.push_back(0);
    for (std::size_t number = 0; number < tree.nodes.size(); ++number) {
      add_parts(tree.nodes[number], parts_);
      first_parts_.push_back(parts_.size());
    }
  }

  NodeFacts& of(const Syntax& node) { return facts_[node.number_in_tree]; }
  const NodeFacts& of(const Syntax& node) const { return facts_[node.number_in_tree]; }
  /// In the order of evaluation. Throws X2002 if the stack is low, so a walk needs no check of its own.
  std::span<const Part> parts_of(const Syntax& node) const {
    check_nesting(0, "the expression");
    spend(4 + node.children.size());
    return {parts_.data() + first_parts_[node.number_in_tree], parts_.data() + first_parts_[node.number_in_tree + 1]};
  }
  Variable& add_variable(Scope& scope) {
    return *scope.variables.emplace_back(&variables.emplace_back(Variable{&scope}));
  }

  /// The built-in that a name or callee is sure to give, if any.
  const BuiltinFunction* builtin_of(const Reference& reference) const {
    return !by_name && settings.host != Host::Anything && reference.candidates.empty() ? reference.builtin : nullptr;
  }
  const BuiltinFunction* builtin_of(const Syntax& callee) const {
    const bool is_name = callee.kind == SyntaxKind::Variable && is_bare(callee) && !callee.text.empty();
    return is_name ? builtin_of(*of(callee).reference) : nullptr;
  }

  /// Whether `in` could tell the container that a node gives from the one that it gave the time before.
  bool shows_identity(const NodeFacts& facts) const { return compares_identity && facts.exposure == Exposure::Whole; }

  /// Whether work may be kept for later evaluations. That needs every built-in to be what its name says.
  bool may_keep_work() const {
    return settings.has(Optimisation::LastingWork) && !settings.is_nested && settings.host != Host::Anything;
  }

  const syntax::Tree& tree;
  const Settings& settings;
  std::deque<Scope> scopes;  ///< The root first, and each before those inside it.
  std::unordered_map<ScopeKey, Scope*> scopes_by_key;
  std::unordered_map<const Syntax*, std::set<std::string_view>> tuple_names;
  std::deque<Variable> variables;
  std::deque<Reference> references;

  bool by_name = false;  ///< Scopes keep names; see `eval/scope.hpp`.
  bool has_transform = false;
  bool has_globals = false;  ///< Some name may be the host's.
  bool compares_identity =
      false;                     ///< It has an `in` that may be given two equal containers, and would tell them apart.
  bool exists_is_value = false;  ///< `$exists` is passed or kept, so its error may be blamed on the call of a `??`.
  // What a call may do when its callee is not known.
  bool calls_may_be_impure = false;
  TypeSet calls_may_use_context = 0;

 private:
  std::vector<NodeFacts> facts_;
  std::vector<Part> parts_;
  std::vector<std::size_t> first_parts_;  ///< Where each node's begin.
};

}  // namespace jsonata::engine
