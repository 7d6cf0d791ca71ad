// The subexpressions of a node, and how each is evaluated. The analyses walk the syntax tree through this.
#pragma once

#include <cstdint>
#include <vector>

#include "engine/syntax/tree.hpp"

namespace jsonata::engine {

using Syntax = syntax::Node;
using SyntaxKind = syntax::Kind;

/// Identifies a scope by the piece of syntax that opens it.
using ScopeKey = const void*;
inline ScopeKey body_scope(const Syntax& node) { return &node.children; }  ///< Of a block, lambda or transform.
inline ScopeKey step_scope(const Syntax& step) { return &step.stages; }
inline ScopeKey stage_scope(const syntax::Stage& stage) { return &stage; }
inline ScopeKey terms_scope(const Syntax& sort) { return &sort.descending; }
inline ScopeKey group_scope(const Syntax& group) { return &group.parts; }

struct Part {
  const Syntax* node = nullptr;
  bool has_own_context = false;       ///< Rather than that of its parent.
  bool repeats = false;               ///< It may be evaluated many times for one evaluation of its parent.
  bool is_optional = false;           ///< It may not be evaluated.
  ScopeKey scope = nullptr;           ///< Parts in a row with the same key share one scope.
  const Syntax* tuples_of = nullptr;  ///< For a tuple's scope: the path or block that gives the tuples.
};

/// Appends those of a node, in the order of evaluation.
void add_parts(const Syntax& node, std::vector<Part>& parts);

/// Whether a step is bare, and has no stage or binding either.
inline bool is_bare_step(const Syntax& step) { return is_bare(step) && step.stages.empty() && !step.tuples; }

inline bool is_absolute(const Syntax& path) { return path.children[0]->kind == SyntaxKind::Variable; }

inline bool is_literal(const Syntax& node) {
  return node.kind == SyntaxKind::String || node.kind == SyntaxKind::Number || node.kind == SyntaxKind::Boolean ||
         node.kind == SyntaxKind::Null;
}

/// The `a..b` of a predicate that is `[a..b]`, or null.
const Syntax* sole_range(const Syntax& predicate);

/// Whether the keys of an object constructor or grouping are all bare strings.
bool has_literal_keys(const Syntax& object);

}  // namespace jsonata::engine
