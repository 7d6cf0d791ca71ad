// The syntax tree: an expression with its paths laid out as steps and every `%` tied to the step it refers to.
//
// Chains that a user sees as flat (`a + b + c`, `p ? x : q ? y : z`, `a.b.c`) are flat here too, so the depth of
// the tree is bounded by the nesting limit however long they are.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/syntax/pool.hpp"
#include "engine/syntax/signature.hpp"
#include "engine/value/error.hpp"

namespace jsonata::engine::syntax {

struct Node;

/// What a node is, and which of its fields then have a meaning.
enum class Kind : std::uint8_t {
  Path,         ///< `children` are the steps. A lone name is a path of one step.
  Name,         ///< `text`. Only ever a step.
  Sort,         ///< `children` are the terms, with `descending`. Only ever a step, and never the first.
  Wildcard,     ///< `*`
  Descendants,  ///< `**`
  Parent,       ///< `%`. `text` is the label ("!0") under which an earlier step keeps its context.
  String,       ///< `text`
  Number,       ///< `number`. For an integer beyond 2^53, `text` has its sign and digits; else it is empty.
  Boolean,      ///< `truth`
  Null,         ///<
  Regex,        ///< `text` is the pattern, not yet checked; `flags` holds any of `i` and `m`.
  Variable,     ///< `text` is the name without its `$`: empty for the context, "$" for the root.
  Negation,     ///< `children[0]`
  Operators,    ///< `children[0]`, then `links[i]` applied with `children[i + 1]`, from left to right.
  Array,        ///< `children`. A range is an `Operators` child with one link.
  Object,       ///< `children` are keys and values in turn.
  Block,        ///< `children`
  Bind,         ///< `text` := `children[0]`
  Condition,    ///< The first of `branches` that holds, else `children[0]` if there is one.
  Template,     ///< `parts`
  Call,         ///< `children[0]` is the callee; the arguments follow.
  Partial,      ///< As `Call`, with at least one `Placeholder` argument.
  Placeholder,  ///< `?`
  Lambda,       ///< `parameters`, `signature`, and the body in `children[0]`. Tail calls are not marked.
  Transform,    ///< `children` are the location, the update and perhaps the deletions.
};

enum class Operator : std::uint8_t {
  Add,
  Subtract,
  Multiply,
  Divide,
  Remainder,
  Equal,
  NotEqual,
  Less,
  LessOrEqual,
  Greater,
  GreaterOrEqual,
  Concatenate,
  And,
  Or,
  In,
  Range,
  Apply,
};

constexpr bool is_arithmetic(Operator op) { return op <= Operator::Remainder; }
constexpr bool is_ordering(Operator op) { return op >= Operator::Less && op <= Operator::GreaterOrEqual; }
constexpr bool is_logic(Operator op) { return op == Operator::And || op == Operator::Or; }

/// The operator as it is written.
const char* spelling(Operator op);

struct Link {
  Operator op{};
  Place place;
  bool keep_array = false;  ///< For `~>`: `[]` stands on this or an earlier operand of the run of `~>`.
};

struct Branch {
  enum class Test : std::uint8_t { Then, Truthy, Exists };  ///< `c ? t :`, `c ?:` and `c ??`
  Test test{};
  Place place;
  Node* condition = nullptr;
  Node* result = nullptr;  ///< Null unless the test is `Then`: the condition is its own result.
};

struct TemplatePart {
  std::string text;
  Node* expression = nullptr;  ///< Null for literal text.
  Place place;                 ///< Of the expression's `{`.
};

/// A `[predicate]`, or a `#$name` that follows one.
struct Stage {
  Node* predicate = nullptr;  ///< Null for a position binding.
  std::string position_name;
  Place place;
  Place span;  ///< From the `[` or `#` to its end.
};

struct Node {
  Node() {}  // NOLINT(modernize-use-equals-default): that would fill it with zeros first.

  std::size_t number_in_tree = 0;
  Kind kind{};
  Place place;  ///< All zero where the reference gives the node no position (a path, a parent).
  /// All of its text, and the same without the predicates and grouping that follow. A step's stages are in neither.
  Place span;
  Place bare_span;
  std::string text;
  std::string flags;
  double number = 0;
  bool truth = false;
  std::vector<Node*> children;
  std::vector<Link> links;
  std::vector<Branch> branches;
  std::vector<TemplatePart> parts;
  std::vector<bool> descending;
  std::vector<std::string> parameters;
  std::shared_ptr<const Signature> signature;

  // What may follow any node.
  std::vector<Stage> predicates;  ///< Filters on the node's own result, before a sequence of one collapses.
  Node* group = nullptr;          ///< `{key: value}` after the node: an `Object`.
  bool keep_array = false;        ///< `[]`

  // What a node gains as a step.
  std::vector<Stage> stages;                 ///< Filters that the path applies to the step's result.
  std::optional<std::string> focus_name;     ///< `@$name`
  std::optional<std::string> position_name;  ///< `#$name`, where no stage comes before it.
  std::optional<std::string> parent_label;   ///< Some `%` refers to this step's context by this label.
  /// On a step: the path carries tuples of bindings from here on. On a path: it hands its tuples to the path
  /// that encloses it.
  bool tuples = false;
  /// An array constructor at either end of a path, or a block around one: its result is not flattened.
  bool constructs = false;
  bool keep_singleton = false;  ///< On a path: one of its steps has `[]`.
};

/// Whether a node has no predicate, grouping or `[]`.
inline bool is_bare(const Node& node) { return node.predicates.empty() && node.group == nullptr && !node.keep_array; }

/// The reference's name for a node's type, as in its `ast()` and in the token of S0217.
const char* type_name(const Node& node);

/// Owns its nodes side by side, so that destroying it does not recurse.
struct Tree {
  Pool<Node> nodes;
  Node* root = nullptr;
};

}  // namespace jsonata::engine::syntax
