// What an expression is compiled for.
#pragma once

#include <array>
#include <string_view>

#include "engine/eval/function_table.hpp"

namespace jsonata::engine {

/// None changes a result or an error's code. The tests run with all of them and with none.
enum class Optimisation : unsigned {
  Slots,           ///< Variables are slots and built-ins are bound; otherwise all is looked up by name.
  FoldConstants,   ///< `fold_constants.hpp`
  Records,         ///< An object constructor with literal keys has a shape of its own and does no grouping.
  StreamPaths,     ///< Runs of names, and `**[condition]`, build no sequence in between.
  SortByKeys,      ///< Sort keys that cannot fail are evaluated beforehand, and sorted term by term.
  Hoist,           ///< `hoist_invariants.hpp` and `remember_walks.hpp`
  Joins,           ///< `find_joins.hpp`
  UpdatesInPlace,  ///< `$append`, `&` and `$merge` extend what they can; a transform copies less.
  Projection,      ///< `project_input.hpp`
  VectorReader,    ///< `json/tokens.hpp`
};

inline constexpr std::array<std::string_view, 10> optimisation_names{
    "slots", "fold-constants", "records",          "stream-paths", "sort-by-keys",
    "hoist", "joins",          "updates-in-place", "projection",   "vector-reader"};

/// What the compiler may assume of the host's bindings.
enum class Host {
  Data,       ///< None is a function, and none has the name of a built-in.
  Functions,  ///< None has the name of a built-in.
  Anything,
};

struct Settings {
  const FunctionTable& (*functions)() = nullptr;
  bool extensions = true;
  unsigned optimisations = ~0U;  ///< A bit for each.
  Host host = Host::Data;
  /// For `$eval`: the program runs in its caller's scope, and its constants are counted values of that evaluation.
  bool is_nested = false;

  bool has(Optimisation optimisation) const { return (optimisations >> static_cast<unsigned>(optimisation) & 1) != 0; }
};

}  // namespace jsonata::engine
