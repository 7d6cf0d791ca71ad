// The switches of the optimisations.
//
// None changes a result or an error's code. Every case runs with all of them and with none, and the differential tester
// also turns each off alone. What has no switch is local: an operator that settles two numbers in line, for example.
#pragma once

#include <array>
#include <string_view>

namespace jsonata::engine {

/// The files are those of `eval/shortcuts`, unless a folder is named.
enum class Optimisation : unsigned {
  Slots,              ///< `compile/resolve_variables.hpp`. Without it, variables and built-ins are looked up by name.
  FoldConstants,      ///< `constants.hpp`
  Records,            ///< `records.hpp`
  DirectCalls,        ///< `direct_calls.hpp`
  ComparedMembers,    ///< `compared_members.hpp`
  ShortTexts,         ///< `short_texts.hpp`
  StreamPaths,        ///< `streamed_paths.hpp`
  SortByKeys,         ///< `sort_by_keys.hpp`
  Hoist,              ///< `hoisted.hpp`
  RememberWalks,      ///< `remembered.hpp`, and `functions/text/bookmark.hpp`
  UniformPredicates,  ///< `uniform_predicates.hpp`
  Joins,              ///< `join.hpp` and `membership.hpp`
  Gathering,          ///< `gathering.hpp`
  LastingWork,        ///< `lasting_work.hpp`
  UpdatesInPlace,     ///< `in_place.hpp`
  Projection,         ///< `compile/project_input.hpp`
  VectorReader,       ///< `json/tokens.hpp`
  RecordReader,       ///< `json/record_reader.hpp`
};

inline constexpr std::array<std::string_view, 18> optimisation_names{
    "slots",          "fold-constants",     "records",
    "direct-calls",   "compared-members",   "short-texts",
    "stream-paths",   "sort-by-keys",       "hoist",
    "remember-walks", "uniform-predicates", "joins",
    "gathering",      "lasting-work",       "updates-in-place",
    "projection",     "vector-reader",      "record-reader"};

struct Optimisations {
  unsigned bits = 0;

  bool has(Optimisation optimisation) const { return (bits >> static_cast<unsigned>(optimisation) & 1) != 0; }
  void add(Optimisation optimisation) { bits |= 1U << static_cast<unsigned>(optimisation); }
  void remove(Optimisation optimisation) { bits &= ~(1U << static_cast<unsigned>(optimisation)); }
};

}  // namespace jsonata::engine
