#include "engine/compile/find_lasting_parts.hpp"

#include <algorithm>

#include "engine/compile/hoist_invariants.hpp"

namespace jsonata::engine {
namespace {

/// Most such paths, like `$settings.rate`, pick one member, which is quicker than finding a kept result.
bool has_only_names(const Syntax& node) {
  const auto is_name = [](const Syntax* step) {
    return (step->kind == SyntaxKind::Name || step->kind == SyntaxKind::Variable) && is_bare_step(*step);
  };
  return node.kind == SyntaxKind::Path && is_bare(node) &&
         std::all_of(node.children.begin(), node.children.end(), is_name);
}

}  // namespace

void find_lasting_parts(const Syntax& root, Analysis& analysis) {
  NodeFacts& facts = analysis.of(root);
  if (facts.binding.empty()) return;
  const bool is_exposed = facts.exposure != Exposure::Nothing;
  facts.is_lasting = may_move(facts) && facts.reads == 0 && !facts.uses_context && !facts.varies_otherwise &&
                     is_worth_keeping(root, facts) &&
                     !(is_exposed && (analysis.compares_identity || has_only_names(root)));
  if (facts.is_lasting) return;
  for (const Part& part : analysis.parts_of(root)) find_lasting_parts(*part.node, analysis);
}

}  // namespace jsonata::engine
