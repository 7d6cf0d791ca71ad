// Advice for slips that compile and show only when they are evaluated.
#pragma once

#include <string>
#include <string_view>

#include "engine/compile/analysis.hpp"

namespace jsonata::engine {

/// Finds which of some names a misspelt one was most likely meant to be.
class NearestName {
 public:
  explicit NearestName(std::string_view name) : name_(name), least_(2 + name.size() / 4) {}

  /// Gives whether `other` is the nearest so far.
  bool consider(std::string_view other);
  /// Considers the variables that are in scope.
  void consider(const Scope* scope);
  /// Empty if none was near.
  const std::string& found() const { return nearest_; }

 private:
  std::string_view name_;
  std::size_t least_;
  std::string nearest_;
};

/// For a name that is called and may be no function: the one that was probably meant, if any.
std::string hint_for_callee(const Reference& reference, const Analysis& analysis);

/// The text of a variable or a short path of simple names; otherwise nothing.
std::string name_as_written(const Syntax& operand);

}  // namespace jsonata::engine
