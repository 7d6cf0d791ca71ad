// An expression as the lint and the explainer study it: its text, its syntax tree, and what the compiler finds out.
#pragma once

#include <jsonata/tools.hpp>
#include <span>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/compile/analysis.hpp"

namespace jsonata::tools {

using engine::Place;
using engine::Syntax;
using engine::SyntaxKind;
using engine::syntax::Operator;

class Subject {
 public:
  explicit Subject(Expression expression);
  Subject(const Subject&) = delete;
  Subject& operator=(const Subject&) = delete;

  const engine::syntax::Tree& tree() const { return tree_; }
  const engine::Analysis& analysis() const { return analysis_; }
  const engine::NodeFacts& of(const Syntax& node) const { return analysis_.of(node); }
  /// The nodes that are evaluated, each before those within it. Sorts and groupings are parts of their paths.
  const std::vector<const Syntax*>& nodes() const { return nodes_; }

  /// The `:=` that bind a variable.
  std::span<const Syntax* const> bindings_of(const engine::Variable& variable) const;
  /// What gives a node its value, where that is sure: the last expression of a block, the only binding of a variable,
  /// or a member of an object that is written out. Otherwise the node itself.
  const Syntax& source_of(const Syntax& node) const;
  /// For a call such as `$lib.round(x)`: the object constructor in which its function is looked up, if that is sure.
  const Syntax* object_called_on(const Syntax& call) const;
  /// What `source_of` makes of the function that a call calls.
  const Syntax& callee_of(const Syntax& call) const;
  /// The built-in that a call calls, unless the host shadows it; or null.
  const engine::BuiltinFunction* builtin_called_by(const Syntax& call) const;
  bool calls(const Syntax& node, std::string_view builtin) const;
  /// With the left side of `~>` first. That is null if it is itself a run of operators.
  std::vector<const Syntax*> arguments_of(const Syntax& call) const;

  std::string_view text(const Place& span) const;
  /// In back-quotes, on one line, and cut short if it is long.
  std::string quoted(const Place& span) const;
  std::string file_of(const Place& span) const;
  Finding finding(const char* code, const Place& span, std::string message, std::string hint = {}) const;

 private:
  void survey(const Syntax& node);
  const Syntax* step_towards_source(const Syntax& node, unsigned& steps_left) const;
  const Syntax& source_of(const Syntax& node, unsigned& steps_left) const;

  const Expression expression_;
  engine::Settings settings_;
  engine::syntax::Tree tree_;
  engine::Analysis analysis_;
  std::vector<const Syntax*> nodes_;
  std::unordered_map<const engine::Variable*, std::vector<const Syntax*>> bindings_;
  /// For a call right of `~>`, the left side; for one that is the second step of a path, the first.
  std::unordered_map<const Syntax*, const Syntax*> left_of_;
};

/// Puts findings in the order of the text, with those of the main expression first.
void sort_findings(std::vector<Finding>& findings);

/// The name that a path consists of, or null.
const Syntax* lone_name(const Syntax& node);

/// Whether a node is a path such as `$lib.name`: one step and then a name, with no suffix.
bool is_member_path(const Syntax& node);

/// Whether a node is an object constructor, with no suffix, whose keys are all written out.
bool is_literal_object(const Syntax& node);
/// The value of such an object's member, or null.
const Syntax* member_of(const Syntax& object, std::string_view key);

/// The first `size` bytes of a text, less any part of a character, and "…" if there is more.
std::string cut_short(std::string_view text, std::size_t size);

/// Such as "1 item" or "2 items".
std::string counted(std::uint64_t count, std::string_view noun);

/// Such as "a", "a and b" or "a, b and c".
std::string listed(const std::vector<std::string>& words, std::string_view conjunction = "and");

}  // namespace jsonata::tools
