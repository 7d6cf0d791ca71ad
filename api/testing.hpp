// What the project's own tests may switch that users may not. Not installed, and not exported by the shared library.
#pragma once

#include <jsonata/expression.hpp>
#include <span>
#include <string_view>

namespace jsonata::testing {

/// A set of bits from `engine::Optimisation`.
using Optimisations = unsigned;

/// The names of the optimisations; bit `i` switches the one at index `i`.
std::span<const std::string_view> optimisation_names();

inline constexpr Optimisations no_optimisations = 0;
inline constexpr Optimisations all_optimisations = ~0U;

/// As `jsonata::compile`, with only the given optimisations. The vector JSON reader counts as one, for the text that
/// the expression is given.
Expression compile(std::string_view source, const CompileOptions& options, Optimisations optimisations);

/// The optimisations that save work when `expression` is evaluated on `input`, whether that ends in a result or an
/// error. The reader's are not among them, except that a projection counts if it would leave anything out.
Optimisations optimisations_used(const Expression& expression, const Value& input, const Options& options = {});

}  // namespace jsonata::testing
