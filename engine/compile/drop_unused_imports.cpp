#include "engine/compile/drop_unused_imports.hpp"

#include <algorithm>
#include <unordered_set>

#include "engine/compile/fold_constants.hpp"
#include "engine/compile/infer_facts.hpp"
#include "engine/compile/resolve_variables.hpp"
#include "engine/regex/regex.hpp"

namespace jsonata::engine {
namespace {

bool is_inert(const Syntax& node) {
  return is_bare(node) && (node.kind == SyntaxKind::Lambda || node.kind == SyntaxKind::Variable || is_literal(node));
}

/// Finds what may be dropped, then takes back whatever the rest turns out to need.
class UnusedFinder {
 public:
  explicit UnusedFinder(const Analysis& analysis) : analysis_(analysis) {}

  std::unordered_set<const Syntax*> find(const Syntax& root) && {
    for (const Syntax* binding : std::span(root.children).first(root.children.size() - 1)) note_import(*binding);
    pending_.push_back(&root);
    while (!pending_.empty()) {
      const Syntax& node = *pending_.back();
      pending_.pop_back();
      visit(node);
    }
    return std::move(unused_);
  }

 private:
  using Name = std::pair<const Variable*, std::string_view>;

  void note_import(const Syntax& binding) {
    const Syntax& block = *binding.children[0];
    if (block.children.empty()) return;
    for (const Syntax* statement : std::span(block.children).first(block.children.size() - 1)) {
      if (statement->kind != SyntaxKind::Bind || !is_bare(*statement) || !is_inert(*statement->children[0])) continue;
      unused_.insert(statement);
      needed_by_variable_[analysis_.of(*statement).bound].push_back(statement);
    }
    const Syntax& object = *block.children.back();
    Constants constants(nullptr);
    // A function that is called as a step has the object as its context.
    if (object.kind != SyntaxKind::Object || !is_bare(object) || !record_of(object, constants) ||
        (analysis_.calls_may_use_context & types::object) != 0) {
      return;
    }
    const Variable* variable = analysis_.of(binding).bound;
    for (std::size_t index = 0; index < object.children.size(); index += 2) {
      const Syntax* value = object.children[index + 1];
      if (!is_inert(*value)) continue;
      unused_.insert(value);
      needed_by_variable_[variable].push_back(value);
      needed_by_name_[{variable, object.children[index]->text}].push_back(value);
    }
  }

  /// The one member that a path such as `$lib.name` or `$lib.name($x)` reads of the variable that it starts with.
  const Syntax* member_read_by(const Syntax& path) const {
    if (path.kind != SyntaxKind::Path || path.children.size() < 2 || !is_absolute(path) ||
        path.children[0]->text.empty())
      return nullptr;
    const auto has_tuples = [](const Syntax* step) { return step->tuples; };
    if (!is_bare_step(*path.children[0]) || std::any_of(path.children.begin(), path.children.end(), has_tuples))
      return nullptr;
    const Syntax& step = *path.children[1];
    if (step.kind != SyntaxKind::Call) return step.kind == SyntaxKind::Name ? &step : nullptr;
    const Syntax& callee = *step.children[0];
    const auto sees_object = [&](const Syntax* argument) { return analysis_.of(*argument).uses_context; };
    if (callee.kind != SyntaxKind::Path || callee.children.size() != 1 || !is_bare(callee) ||
        std::any_of(step.children.begin() + 1, step.children.end(), sees_object)) {
      return nullptr;
    }
    return callee.children[0]->kind == SyntaxKind::Name && is_bare_step(*callee.children[0]) ? callee.children[0]
                                                                                             : nullptr;
  }

  void visit(const Syntax& node) {
    if (const Reference* reference = analysis_.of(node).reference) {
      for (const Variable* variable : reference->candidates) take_back(needed_by_variable_, variable);
    }
    const Syntax* member = member_read_by(node);
    const Reference* start = member != nullptr ? analysis_.of(*node.children[0]).reference : nullptr;
    const bool is_import = start != nullptr && start->candidates.size() == 1 && start->candidates[0]->scope->depth == 1;
    if (is_import) take_back(needed_by_name_, Name{start->candidates[0], member->text});
    for (const Part& part : analysis_.parts_of(node)) {
      if (!unused_.contains(part.node) && (!is_import || part.node != node.children[0])) pending_.push_back(part.node);
    }
  }

  template <typename Map>
  void take_back(Map& needs, const typename Map::key_type& key) {
    const auto entry = needs.extract(key);
    if (entry.empty()) return;
    for (const Syntax* node : entry.mapped()) {
      if (unused_.erase(node) > 0) pending_.push_back(node);
    }
  }

  const Analysis& analysis_;
  std::unordered_set<const Syntax*> unused_;
  std::unordered_map<const Variable*, std::vector<const Syntax*>> needed_by_variable_;
  std::map<Name, std::vector<const Syntax*>> needed_by_name_;
  std::vector<const Syntax*> pending_;
};

/// Some analyses go through all the nodes of a tree, so one that has left it must have nothing to say.
void blank_out(const Syntax& node, const Analysis& analysis, syntax::Tree& tree) {
  try {
    // A malformed one is still an error.
    if (node.kind == SyntaxKind::Regex) const Regex checked(node.text, node.flags);
  } catch (Error& error) {
    error.at(node.place);
    throw;
  }
  for (const Part& part : analysis.parts_of(node)) blank_out(*part.node, analysis, tree);
  Syntax blank;
  blank.number_in_tree = node.number_in_tree;
  blank.kind = SyntaxKind::Null;
  tree.nodes[node.number_in_tree] = std::move(blank);
}

}  // namespace

void drop_unused_imports(syntax::Tree& tree, const Settings& settings) {
  Analysis analysis(tree, settings);
  resolve_variables(*tree.root, analysis);
  if (analysis.by_name) return;
  infer_facts(*tree.root, analysis);
  const std::unordered_set<const Syntax*> unused = UnusedFinder(analysis).find(*tree.root);
  const auto drop = [&](const Syntax* node) {
    if (unused.contains(node)) blank_out(*node, analysis, tree);
    return unused.contains(node);
  };
  for (const Syntax* binding : std::span(tree.root->children).first(settings.imports.size())) {
    std::vector<Syntax*>& statements = binding->children[0]->children;
    std::erase_if(statements, drop);
    if (statements.empty() || statements.back()->kind != SyntaxKind::Object) continue;
    std::vector<Syntax*> kept;
    const std::vector<Syntax*>& pairs = statements.back()->children;
    for (std::size_t index = 0; index < pairs.size(); index += 2) {
      if (!drop(pairs[index + 1])) kept.insert(kept.end(), {pairs[index], pairs[index + 1]});
    }
    statements.back()->children = std::move(kept);
  }
}

}  // namespace jsonata::engine
