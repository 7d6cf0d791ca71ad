#include "engine/compile/program.hpp"

#include <algorithm>

#include "engine/compile/drop_unused_imports.hpp"
#include "engine/compile/find_lasting_parts.hpp"
#include "engine/compile/hoist_invariants.hpp"
#include "engine/compile/imports.hpp"
#include "engine/compile/infer_facts.hpp"
#include "engine/compile/lowering.hpp"
#include "engine/compile/project_input.hpp"
#include "engine/compile/release_merged.hpp"
#include "engine/compile/remember_walks.hpp"
#include "engine/compile/resolve_variables.hpp"

namespace jsonata::engine {
namespace {

/// An error cannot be underlined in a text that the user does not see.
void forget_spans(syntax::Tree& tree) {
  const auto forget = [](Place& place) { place.begin = place.end = 0; };
  for (std::size_t number = 0; number < tree.nodes.size(); ++number) {
    Syntax& node = tree.nodes[number];
    forget(node.place);
    for (syntax::Link& link : node.links) forget(link.place);
    for (syntax::TemplatePart& part : node.parts) forget(part.place);
  }
}

}  // namespace

Program::Program(std::string_view source, const Settings& settings) try {
  syntax::Tree tree = parse_with_imports(source, settings.imports);
  if (!settings.imports.empty() && settings.has(Optimisation::FoldConstants)) drop_unused_imports(tree, settings);
  if (settings.is_nested) forget_spans(tree);
  const Syntax& root = *tree.root;

  Analysis analysis(tree, settings);
  resolve_variables(root, analysis);
  infer_facts(root, analysis);
  if (!analysis.by_name) {
    if (settings.has(Optimisation::Hoist)) hoist_invariants(root, analysis);
    if (settings.has(Optimisation::RememberWalks)) remember_walks(root, analysis);
    if (analysis.may_keep_work()) find_lasting_parts(root, analysis);
    if (settings.has(Optimisation::UpdatesInPlace)) release_merged(root, analysis);
  }
  projection_.is_whole = !settings.has(Optimisation::Projection) || analysis.by_name;
  if (!projection_.is_whole) project_input(root, analysis, projection_);
  lay_out_scopes(analysis);

  Lowering lowering(source, analysis, store_, Constants(settings.is_nested ? nullptr : &constants_));
  const Node* lowered = lowering.lower(root);
  root_.emplace(settings.probes != nullptr ? settings.probes->watch_program(store_, lowered) : lowered);
  lends_code_ = lowering.lends_code;
  first_site_ = settings.first_site;
  site_end_ = lowering.next_site;
  applied_ = lowering.applied;
  if (!projection_.is_whole) applied_.add(Optimisation::Projection);
  layout_ = analysis.scopes[0].layout;
  slot_count_ = analysis.scopes[0].slot_count;
  has_globals_ = analysis.has_globals && !analysis.by_name;
  reads_by_name_ = analysis.by_name;
  for (const Reference& reference : analysis.references) {
    if (analysis.by_name || reference.is_certain) continue;
    if (reference.builtin == nullptr) {
      global_names_.emplace_back(reference.name);
      continue;
    }
    const std::string_view name = reference.builtin->row.name;
    if (std::find(bound_names_.begin(), bound_names_.end(), name) == bound_names_.end()) bound_names_.push_back(name);
  }
  std::sort(global_names_.begin(), global_names_.end());
  global_names_.erase(std::unique(global_names_.begin(), global_names_.end()), global_names_.end());
} catch (Error& error) {
  name_file(error, settings.imports);
  throw;
}

bool Program::may_read(std::string_view name) const {
  return reads_by_name_ || std::binary_search(global_names_.begin(), global_names_.end(), name) ||
         std::find(bound_names_.begin(), bound_names_.end(), name) != bound_names_.end();
}

Value Program::run(Evaluation& run) const {
  run.site_count = site_end_;
  const Value no_scope;
  const Value context = as_context(run.root);
  const Call call{run, context, no_scope};
  Arguments slots;
  slots.extend(slot_count_);
  Frame frame{run, slots.all().data(), &no_scope, call};
  const OpenScope scope(frame, layout_);
  return root_->evaluate(frame, context);
}

Value Program::run_within(const Call& call, const Value& context) const {
  Frame frame{call.run, nullptr, &call.scope, call};
  return root_->evaluate(frame, context);
}

void Program::forget_notes(Evaluation& run) const {
  for (std::uint64_t site = first_site_; site < site_end_; ++site) engine::forget_notes(run, Site{site});
}

}  // namespace jsonata::engine
