#include "engine/compile/release_merged.hpp"

#include <algorithm>

#include "engine/value/shape.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

/// For a node that is `$name`, or a path that starts `$name.member` and cannot go back to the variable with `%`.
std::optional<Holding> holding_of(const Syntax& node, const Analysis& analysis) {
  const bool is_path = node.kind == SyntaxKind::Path;
  const Syntax& start = is_path ? *node.children[0] : node;
  if (start.kind != SyntaxKind::Variable || start.text.empty() || !is_bare_step(start)) return {};
  const Reference& reference = *analysis.of(start).reference;
  if (!reference.is_certain || reference.candidates.size() != 1) return {};
  if (!is_path) return Holding{reference.candidates[0]};
  if (node.children.size() < 2 || node.children[1]->kind != SyntaxKind::Name || node.children[1]->tuples) return {};
  return Holding{reference.candidates[0], node.children[1]->text};
}

/// Whether a node's parts may be evaluated in another order than they are written, or a second time.
bool is_out_of_order(const Syntax& node, const NodeFacts& facts) {
  const auto is_integer_key = [](const Syntax* part) {
    return part->kind == SyntaxKind::String && integer_key(part->text);
  };
  return facts.is_tested ||
         (node.kind == SyntaxKind::Object && std::any_of(node.children.begin(), node.children.end(), is_integer_key));
}

/// Walks from the last thing that is evaluated to the first, so the reads that it has met are those that come later.
class Releaser {
 public:
  explicit Releaser(Analysis& analysis) : analysis_(analysis) {}

  /// `fewest_loops` is the loop depth from which on the order of evaluation is that of the text.
  void visit(const Syntax& node, unsigned fewest_loops) {
    NodeFacts& facts = analysis_.of(node);
    if (is_out_of_order(node, facts)) fewest_loops = facts.loop_depth + 1;
    if (node.kind == SyntaxKind::Call && is_bare(node) && facts.loop_depth >= fewest_loops) consider(node, facts);

    const std::optional<Holding> path = node.kind == SyntaxKind::Path ? holding_of(node, analysis_) : std::nullopt;
    const std::size_t first_read = read_count_;
    const std::span<const Part> parts = analysis_.parts_of(node);
    for (auto part = parts.rbegin(); part != parts.rend(); ++part) {
      if (path && part->node == node.children[0]) continue;
      const bool ends_choice =
          node.kind == SyntaxKind::Condition && is_bare(node) && !analysis_.of(*part->node).is_tested;
      if (ends_choice) other_branches_.emplace_back(first_read, read_count_);
      visit(*part->node, fewest_loops);
      if (ends_choice) other_branches_.pop_back();
    }

    if (path) reads_[path->variable].push_back({read_count_++, path->member});
    if (facts.reference == nullptr) return;
    for (const Variable* variable : facts.reference->candidates) reads_[variable].push_back({read_count_++, {}});
  }

 private:
  struct Read {
    std::size_t number;
    std::optional<std::string_view> member;
  };

  void consider(const Syntax& call, NodeFacts& facts) {
    const BuiltinFunction* builtin = analysis_.builtin_of(*call.children[0]);
    if (builtin == nullptr || !builtin->has(traits::updates_first_item) || call.children.size() != 2) return;
    const Syntax& array = *call.children[1];
    if (array.kind != SyntaxKind::Array || array.children.empty()) return;
    const std::optional<Holding> holding = holding_of(*array.children[0], analysis_);
    if (!holding) return;
    const Variable& variable = *holding->variable;
    if (variable.is_captured || variable.may_change || variable.scope->loop_depth != facts.loop_depth) return;

    const std::vector<Read>& reads = reads_[&variable];
    if (reads.size() > most_reads) return;
    Holding released{&variable};
    for (const Read& read : reads) {
      if (is_in_other_branch(read)) continue;
      if (!holding->member || !read.member || read.member == holding->member) return;
      released.member = holding->member;
    }
    facts.released = released;
  }

  bool is_in_other_branch(const Read& read) const {
    const auto range = std::partition_point(other_branches_.begin(), other_branches_.end(),
                                            [&](const auto& numbers) { return numbers.second <= read.number; });
    return range != other_branches_.end() && range->first <= read.number;
  }

  /// Keeps the work linear.
  static constexpr std::size_t most_reads = threshold(256, 2);

  Analysis& analysis_;
  std::unordered_map<const Variable*, std::vector<Read>> reads_;
  std::size_t read_count_ = 0;
  /// Ascending ranges of the reads that are not made if the walk's present place is reached.
  std::vector<std::pair<std::size_t, std::size_t>> other_branches_;
};

}  // namespace

void release_merged(const Syntax& root, Analysis& analysis) {
  const auto merges = [](const Reference& name) {
    return name.builtin != nullptr && name.builtin->has(traits::updates_first_item);
  };
  if (std::any_of(analysis.references.begin(), analysis.references.end(), merges)) Releaser(analysis).visit(root, 0);
}

}  // namespace jsonata::engine
