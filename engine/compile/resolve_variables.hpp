// Finds the scopes of an expression, and which variables each name may mean.
//
// Binding happens at run time: `$x := 1` may be in a branch, and a closure sees what its block binds later. So a name
// has a list of candidates, ending at the first that is sure to be bound. Most have exactly one.
#pragma once

#include "engine/compile/analysis.hpp"

namespace jsonata::engine {

/// The name of a transform's parameter; no expression can spell it.
inline constexpr std::string_view transform_subject = "|";

void resolve_variables(const Syntax& root, Analysis& analysis);

/// Marks a variable as captured if it is used from another frame than its own.
inline void note_use(Variable& variable, const Scope& from) {
  if (variable.scope->function != from.function) variable.is_captured = true;
}

/// How many of its arguments a lambda needs: the first, and on to the last that it reads. Nothing if it has no
/// parameter, or two of one name.
std::optional<std::size_t> arguments_needed(const Syntax& lambda, const Analysis& analysis);

/// Gives every variable its place. Comes after whatever adds variables.
void lay_out_scopes(Analysis& analysis);

Slot slot_of(const Variable& variable, const Scope& from);

}  // namespace jsonata::engine
