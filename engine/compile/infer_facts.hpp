// Works out, from the leaves up, what each node depends on and what it may do. The optimisations go by these facts.
#pragma once

#include "engine/compile/analysis.hpp"

namespace jsonata::engine {

void infer_facts(const Syntax& root, Analysis& analysis);

/// The types of context value that a call may hand to its callee as an argument.
TypeSet context_taken_by(const Syntax& call, const Analysis& analysis);

/// The types of context value that a lambda's signature may take in place of an argument. A built-in such as `$map`
/// calls a lambda with the context that it was written in, unless the lambda has been passed as an argument.
TypeSet context_taken_by_signature(const Syntax& lambda);

/// Whether the operator at `index` of a chain cannot fail, whatever its operands give.
bool is_safe_link(const Syntax& chain, std::size_t index, const Analysis& analysis);

/// Whether an operator gives a boolean, or missing.
bool gives_boolean(syntax::Operator op);

}  // namespace jsonata::engine
