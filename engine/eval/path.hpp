// Paths.
//
// Each step is evaluated for every item that the step before gave, and the results are flattened into one sequence.
// From the first step with `@`, `#` or a `%` that refers to it, the items are tuples of bindings instead; see
// `tuple_step.hpp`.
#pragma once

#include <vector>

#include "engine/eval/filter.hpp"
#include "engine/eval/sorting.hpp"

namespace jsonata::engine {

struct Step {
  const Node* node = nullptr;  ///< Null for a sort.
  const Sorting* sorting = nullptr;
  Value field{};  ///< The name, if the step is one.
  std::vector<Stage> stages{};

  /// From here up to this step there are only plain names, and that one has a join as its only stage. Where an array
  /// comes here repeatedly, what they select from it is gathered once and indexed as a whole. 0 if that is not so.
  std::size_t gathers_until = 0;

  // Where the path has tuples. The names are strings, or missing.
  bool has_tuples = false;
  Value focus_name{};
  Value position_name{};
  Value parent_label{};
  TupleScope scope{};
  const Join* join = nullptr;  ///< Of the first stage, which it spares most of the tuples.
};

struct Path {
  std::vector<Step> steps;
  bool is_absolute = false;         ///< It starts with a variable, so an array as context is one item.
  bool starts_constructed = false;  ///< Its first step is evaluated once, whatever the context.
  bool gives_tuples = false;
  bool keep_singleton = false;
  bool keep_array = false;
  bool follows_fields = false;  ///< Runs of names go from object to object with no sequence in between.
  const Grouping* grouping = nullptr;
};

const Node* make_path(NodeStore& store, Path path);

}  // namespace jsonata::engine
