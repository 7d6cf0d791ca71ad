// A compiled expression.
#pragma once

#include <cstdint>
#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "engine/compile/settings.hpp"
#include "engine/eval/scope.hpp"
#include "engine/json/projection.hpp"

namespace jsonata::engine {

/// Immutable, so any number of threads may run it, unless it is nested.
class Program {
 public:
  /// Needs a current heap. Throws the reference's S codes, X1003, X1004, X2002 and X2005.
  Program(std::string_view source, const Settings& settings);

  /// Evaluates on `run.root`.
  Value run(Evaluation& run) const;
  /// For a nested program: evaluates in the scope of the call.
  Value run_within(const Call& call, const Value& context) const;
  /// For a nested program that is about to be freed.
  void forget_notes(Evaluation& run) const;

  const Projection& projection() const { return projection_; }
  /// The built-ins that it has bound, which the host must then not shadow.
  const std::vector<std::string_view>& bound_names() const { return bound_names_; }
  /// Whether it has a name that only the host could bind.
  bool has_globals() const { return has_globals_; }
  /// Whether a binding of the host's with this name could make a difference.
  bool may_read(std::string_view name) const;
  bool holds_constant(const Value& value) const { return constants_.contains(value.storage()); }
  /// Whether the values that it gives may point into it: functions do.
  bool lends_code() const { return lends_code_; }
  /// One past the last number that it has given to a `Site`.
  std::uint64_t site_end() const { return site_end_; }
  /// For the tests: the optimisations that were settled by compiling. `Heap::taken` has the others.
  Optimisations applied() const { return applied_; }

 private:
  Arena constants_;
  NodeStore store_;
  std::optional<Operand> root_;
  ScopeLayout layout_;
  std::uint32_t slot_count_ = 0;
  Projection projection_;
  std::vector<std::string_view> bound_names_;
  std::vector<std::string> global_names_;  ///< Sorted.
  bool reads_by_name_ = false;
  bool has_globals_ = false;
  bool lends_code_ = false;
  std::uint64_t first_site_ = 0;
  std::uint64_t site_end_ = 0;
  Optimisations applied_;
};

/// The context for an input. An array from outside is one item, so a path does not start once for each of its items.
inline Value as_context(const Value& input) {
  return input.is_array() && !input.is_sequence() ? wrap_in_array(input, Value::sequence | Value::whole_input) : input;
}

}  // namespace jsonata::engine
