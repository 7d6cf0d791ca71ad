// Paths.
//
// Each step is evaluated for every item that the step before gave, and the results are flattened into one sequence.
// A step is finished before the next begins, because that decides which of two errors comes first. From the first step
// with `@`, `#` or a `%` that refers to it, the items are tuples of bindings instead; see `tuples.hpp`.
#pragma once

#include <optional>
#include <vector>

#include "engine/eval/paths/filters.hpp"
#include "engine/eval/paths/sorting.hpp"

namespace jsonata::engine {

class Binder;

struct Step {
  std::optional<Operand> node{};  ///< Nothing for a sort.
  const Sorting* sorting = nullptr;
  Stages stages{};
  const Binder* binder = nullptr;  ///< Where the path has tuples.
};

struct PathParts {
  std::vector<Step> steps;
  bool is_absolute = false;         ///< It starts with a variable, so an array as context is one item.
  bool starts_constructed = false;  ///< Its first step is evaluated once, whatever the context.
  bool gives_tuples = false;
  bool keep_singleton = false;
  bool keep_array = false;
  const Grouping* grouping = nullptr;
};

class Path final : public Node {
 public:
  explicit Path(PathParts given);

  Value evaluate(Frame& frame, const Value& context) const override;

  /// What the step at `index`, which has no tuples, gives for `input`.
  ItemList apply_step(Frame& frame, std::size_t index, const ItemList& input) const;
  /// The path's result, where `input` is that of the step at `index`. The path ends at a step that gives nothing.
  Value continue_from(Frame& frame, std::size_t index, ItemList input) const;
  /// The same, where the step before `index` was evaluated on one item, has no stages and gave `result`.
  Value continue_from_result(Frame& frame, std::size_t index, const Value& result) const;
  /// The same, where that step has stages and they gave `result`.
  Value continue_from_filtered(Frame& frame, std::size_t index, ItemList result) const;

  const PathParts parts;

 private:
  Value run_steps(Frame& frame, std::size_t index, ItemList input) const;
  Value evaluate_constructed(Frame& frame, const ItemList& input) const;
  Value continue_from_bare_value(Frame& frame, Value value) const;
  Value continue_with_tuples(Frame& frame, std::size_t index, const ItemList& input) const;
  Value finish(Frame& frame, ItemList list) const;
};

}  // namespace jsonata::engine
