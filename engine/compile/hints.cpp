#include "engine/compile/hints.hpp"

#include <algorithm>
#include <array>
#include <numeric>

namespace jsonata::engine {
namespace {

constexpr std::size_t longest_name = 32;
constexpr std::size_t most_names_tried = 400;

/// Edits from one name to the other, ignoring case; swapping two neighbours is one.
std::size_t distance(std::string_view from, std::string_view to) {
  const auto same = [&](std::size_t left, std::size_t right) { return (from[left] | 0x20) == (to[right] | 0x20); };
  std::array<std::array<std::size_t, longest_name + 1>, 3> rows{};
  std::iota(rows[0].begin(), rows[0].end(), 0);
  for (std::size_t left = 1; left <= from.size(); ++left) {
    auto& row = rows[left % 3];
    const auto& above = rows[(left + 2) % 3];
    row[0] = left;
    for (std::size_t right = 1; right <= to.size(); ++right) {
      row[right] =
          std::min({above[right] + 1, row[right - 1] + 1, above[right - 1] + (same(left - 1, right - 1) ? 0 : 1)});
      if (left > 1 && right > 1 && same(left - 1, right - 2) && same(left - 2, right - 1)) {
        row[right] = std::min(row[right], rows[(left + 1) % 3][right - 2] + 1);
      }
    }
  }
  return rows[from.size() % 3][to.size()];
}

}  // namespace

bool NearestName::consider(std::string_view other) {
  const auto [shorter, longer] = std::minmax({name_.size(), other.size()});
  if (longer > longest_name || longer >= shorter + least_) return false;
  spend(name_.size());
  const std::size_t edits = distance(name_, other);
  if (edits >= least_ || edits >= name_.size()) return false;
  least_ = edits;
  nearest_ = other;
  return true;
}

void NearestName::consider(const Scope* scope) {
  for (std::size_t tried = 0; scope != nullptr; scope = scope->parent) {
    for (auto next = scope->named.begin(); next != scope->named.end() && ++tried < most_names_tried; ++next) {
      if (next->first != name_) consider(next->first);
    }
  }
}

std::string hint_for_callee(const Reference& reference, const Analysis& analysis) {
  const std::string_view name = reference.name;
  if (!reference.candidates.empty() || reference.builtin != nullptr || name.size() > longest_name) return "";
  const FunctionTable& table = analysis.settings.functions();
  if (table.find(name) != nullptr)
    return std::string("$").append(name) + " is an extension, and those are switched off";
  NearestName nearest(name);
  nearest.consider(reference.scope);
  for (const BuiltinFunction& function : table.all()) {
    if (analysis.settings.extensions || !function.has(traits::extension)) nearest.consider(function.row.name);
  }
  return nearest.found().empty() ? "" : "did you mean $" + nearest.found() + "?";
}

std::string name_as_written(const Syntax& operand) {
  if (!is_bare(operand)) return "";
  if (operand.kind == SyntaxKind::Variable) return "$" + operand.text;
  if (operand.kind != SyntaxKind::Path) return "";
  std::string text;
  for (const Syntax* step : operand.children) {
    // A name in quotes takes more room than its text.
    const bool is_simple = step->kind == SyntaxKind::Name && step->place.end - step->place.begin == step->text.size();
    if (!is_bare_step(*step) || (!is_simple && step->kind != SyntaxKind::Variable) || text.size() > longest_name)
      return "";
    text += (text.empty() ? "" : ".") + (is_simple ? step->text : name_as_written(*step));
  }
  return text;
}

}  // namespace jsonata::engine
