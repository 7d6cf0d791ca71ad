#include "tools/explain/ledger.hpp"

#include <algorithm>
#include <tuple>

#include "tools/explain/samples.hpp"

namespace jsonata::tools {
namespace {

constexpr std::size_t most_samples = 3;
constexpr unsigned most_samples_tried = 100;

const char* kind_of_part(const Syntax& node) {
  switch (node.kind) {
    case SyntaxKind::Path: return "path";
    case SyntaxKind::Name:
    case SyntaxKind::Wildcard:
    case SyntaxKind::Descendants:
    case SyntaxKind::Parent: return "step";
    case SyntaxKind::Variable: return "variable";
    case SyntaxKind::Negation:
    case SyntaxKind::Operators: return "operator";
    case SyntaxKind::Array: return "array";
    case SyntaxKind::Object: return "object";
    case SyntaxKind::Block: return "block";
    case SyntaxKind::Bind: return "binding";
    case SyntaxKind::Condition: return "condition";
    case SyntaxKind::Template: return "template";
    case SyntaxKind::Call: return "call";
    case SyntaxKind::Partial:
    case SyntaxKind::Lambda: return "function";
    case SyntaxKind::Transform: return "transform";
    default: return "literal";
  }
}

}  // namespace

void Tally::note(const engine::Value& result, std::uint64_t evaluation, std::uint64_t times) {
  if (result.is_missing()) {
    empty_runs += times;
    return;
  }
  values_out += count_values(result) * times;
  if (result.is_boolean() && result.truth()) true_runs += times;
  if (!result.is_null()) (result.is_array() ? arrays : singles).note(result, evaluation);
  if (result.is_array() && result.size() > 0 && result.items()[0].is_array()) tables.note(result, evaluation);
  if (samples.size() == most_samples || samples_tried == most_samples_tried) return;
  ++samples_tried;
  std::string sample = sample_of(result, focus);
  if (std::find(samples.begin(), samples.end(), sample) == samples.end()) samples.push_back(std::move(sample));
}

Ledger::Ledger(const Subject& subject) : subject_(subject), slots_(subject.tree().nodes.size()) {
  for (const Syntax* node : subject.nodes()) add_node(*node);
  for (const Syntax* node : subject.nodes()) connect(*node);
}

Tally* Ledger::add(const char* kind, const Place& span, const Syntax& node) {
  Tally& tally = tallies_.emplace_back(Tally{kind, span, &node});
  tally.is_shown = span.end != 0;  // Not what joins the imports.
  return &tally;
}

void Ledger::add_node(const Syntax& node) {
  const engine::NodeFacts& facts = subject_.of(node);
  // None of these is evaluated by itself. Watching a callee would also hide from its call that it is a built-in.
  const bool is_index = node.kind == SyntaxKind::Number && of_stage(node) != nullptr;
  const bool is_called_name = facts.is_callee && node.kind == SyntaxKind::Variable && is_bare(node);
  if (is_index || is_called_name || facts.is_applied || node.kind == SyntaxKind::Placeholder) return;

  const bool is_filtered = node.kind != SyntaxKind::Path && !is_bare(node);
  const bool has_suffix = is_filtered && (!node.predicates.empty() || node.group != nullptr);
  Slots& slots = slots_of(node);
  slots.whole = add(has_suffix ? "path" : kind_of_part(node), node.span, node);
  if (has_suffix) slots.bare = add(kind_of_part(node), node.bare_span, node);
  if (node.kind == SyntaxKind::Name) (has_suffix ? slots.bare : slots.whole)->absence = std::make_unique<Absence>();
  if (node.kind == SyntaxKind::Path && node.children.size() == 1 && node.children[0]->span.end == node.span.end) {
    slots.whole->is_shown = false;
  }
  add_suffixes(node);
  add_links(node);
}

void Ledger::add_suffixes(const Syntax& node) {
  const auto add_stages = [&](const std::vector<engine::syntax::Stage>& stages, std::string_view focus) {
    for (const engine::syntax::Stage& stage : stages) {
      if (stage.predicate == nullptr) continue;
      Tally* tally = slots_of(*stage.predicate).stage = add("predicate", stage.span, *stage.predicate);
      tally->focus = focus;
    }
  };
  add_stages(node.predicates, {});
  if (node.group != nullptr) slots_of(*node.group).whole = add("grouping", node.group->span, *node.group);
  if (node.kind != SyntaxKind::Path) return;
  for (const Syntax* step : node.children) {
    if (step->kind == SyntaxKind::Sort) slots_of(*step).whole = add("sort", step->span, *step);
    add_stages(step->stages, step->focus_name ? std::string_view(*step->focus_name) : "");
  }
}

void Ledger::add_links(const Syntax& chain) {
  for (std::size_t index = 0; index < chain.links.size(); ++index) {
    const Syntax& right = *chain.children[index + 1];
    const Operator op = chain.links[index].op;
    if (op == Operator::Apply) {
      slots_of(right).link = add("call", right.span, right);
      continue;
    }
    Place span = chain.bare_span;
    span.end = right.span.end;
    Tally* link = slots_of(right).link = add("operator", span, chain);
    link->is_shown = index + 1 < chain.links.size();
    if (op == Operator::Equal || op == Operator::In) link->comparison = std::make_unique<Comparison>();
    link->compares_items = op == Operator::In;
  }
}

/// Tells the tallies of a node's children what they are to it.
void Ledger::connect(const Syntax& node) {
  const auto relabel = [&](const Syntax* child, const char* kind) {
    Tally* tally = child != nullptr ? of(*child) : nullptr;
    if (tally == nullptr) return;
    tally->kind = kind;
    tally->is_shown = true;
  };
  const auto tallies_of_arguments = [&](const Syntax& call, std::vector<Tally*> tallies) {
    for (const Syntax* argument : std::span(call.children).subspan(1)) tallies.push_back(of(*argument));
    return tallies;
  };
  if (node.kind == SyntaxKind::Path) {
    for (const Syntax* step : node.children) {
      const bool keeps_kind = step->kind == SyntaxKind::Sort || step->kind == SyntaxKind::Call ||
                              (step == node.children[0] && step->kind == SyntaxKind::Variable) ||
                              of_bare(*step) != nullptr;
      if (!keeps_kind) relabel(step, "step");
    }
  }
  for (const engine::syntax::Branch& branch : node.branches) relabel(branch.result, "branch");
  if (node.kind == SyntaxKind::Condition && !node.children.empty()) relabel(node.children[0], "branch");
  if (node.kind == SyntaxKind::Call && of(node) != nullptr) {
    connect_call(of_bare(node) != nullptr ? *of_bare(node) : *of(node), *node.children[0],
                 tallies_of_arguments(node, {}));
  }
  for (std::size_t index = 0; index < node.links.size(); ++index) {
    const Syntax& right = *node.children[index + 1];
    Tally& link = *of_link(right);
    Tally* left = of_left(node, index);
    if (link.comparison != nullptr) {
      left->operand_of = of(right)->operand_of = &link;
      of(right)->side = 1;
    } else if (node.links[index].op == Operator::Apply && right.kind == SyntaxKind::Call) {
      connect_call(link, *right.children[0], tallies_of_arguments(right, {left}));
    } else if (node.links[index].op == Operator::Apply) {
      connect_call(link, right, {left});
    }
  }
}

void Ledger::connect_call(Tally& call, const Syntax& callee, const std::vector<Tally*>& arguments) const {
  const engine::Reference* name = callee.kind == SyntaxKind::Variable ? subject_.of(callee).reference : nullptr;
  call.callee = &callee;
  call.calls_builtin = name != nullptr && name->builtin != nullptr && name->candidates.empty();
  call.argument_count = arguments.size();
  for (Tally* argument : arguments) argument->argument_of = &call;
}

std::vector<Explanation::Part> Ledger::parts() const {
  std::vector<const Tally*> shown;
  for (const Tally& tally : tallies_) {
    if (tally.is_shown) shown.push_back(&tally);
  }
  std::stable_sort(shown.begin(), shown.end(), [](const Tally* left, const Tally* right) {
    return std::tie(left->span.file, left->span.begin, right->span.end) <
           std::tie(right->span.file, right->span.begin, left->span.end);
  });
  std::vector<Explanation::Part> parts;
  parts.reserve(shown.size());
  std::vector<Place> enclosing;
  for (const Tally* tally : shown) {
    const Place& span = tally->span;
    while (!enclosing.empty() && (enclosing.back().file != span.file || enclosing.back().end <= span.begin))
      enclosing.pop_back();
    parts.push_back({tally->kind,
                     subject_.file_of(span),
                     {span.begin, span.end},
                     enclosing.size(),
                     tally->runs,
                     tally->empty_runs,
                     tally->values_in,
                     tally->values_out,
                     tally->samples});
    enclosing.push_back(span);
  }
  return parts;
}

}  // namespace jsonata::tools
