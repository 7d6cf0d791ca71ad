#include "tools/lint/input_routes.hpp"

#include <algorithm>

namespace jsonata::tools {
namespace {

constexpr unsigned most_steps_to_input = 16;
constexpr std::size_t longest_route = 16;

}  // namespace

InputRoutes::InputRoutes(const Subject& subject) : subject_(subject) { note_at_top(*subject.tree().root); }

void InputRoutes::note_at_top(const Syntax& node) {
  at_top_.insert(&node);
  for (const engine::Part& part : subject_.analysis().parts_of(node)) {
    if (!part.has_own_context) note_at_top(*part.node);
  }
}

Route InputRoutes::of(const Syntax* node) const { return of(node, most_steps_to_input); }

Route InputRoutes::of_start(const Syntax& node) const { return of_start(node, most_steps_to_input); }

Route InputRoutes::of(const Syntax* node, unsigned steps_left) const {
  if (node == nullptr || node->group != nullptr || steps_left == 0) return {};
  const auto keeps = [&](const engine::syntax::Stage& stage) { return keeps_many(stage); };
  if (!std::all_of(node->predicates.begin(), node->predicates.end(), keeps)) return {};
  if (node->kind != SyntaxKind::Path) return of_start(*node, steps_left);
  Route route = of(node->children[0], steps_left - 1);
  for (const Syntax* step : node->children) {
    if (step != node->children[0]) route = after_step(std::move(route), *step);
    if (!route || step->focus_name || !std::all_of(step->stages.begin(), step->stages.end(), keeps)) return {};
  }
  return route;
}

Route InputRoutes::of_start(const Syntax& node, unsigned steps_left) const {
  Route context = at_top_.contains(&node) ? Route(std::in_place) : Route();
  if (node.kind == SyntaxKind::Variable) {
    if (node.text.empty()) return context;
    if (node.text == "$") return Route(std::in_place);
    const engine::Reference& name = *subject_.of(node).reference;
    if (name.candidates.size() != 1 || name.candidates[0]->argument) return {};
    const auto bindings = subject_.bindings_of(*name.candidates[0]);
    return bindings.size() == 1 ? of(bindings[0]->children[0], steps_left - 1) : Route();
  }
  if (node.kind == SyntaxKind::Block && !node.children.empty()) return of(node.children.back(), steps_left - 1);
  if (subject_.calls(node, "sort") || subject_.calls(node, "reverse")) {
    const std::vector<const Syntax*> arguments = subject_.arguments_of(node);
    return arguments.empty() ? Route() : of(arguments[0], steps_left - 1);
  }
  return after_step(context, node);
}

Route InputRoutes::after_step(Route route, const Syntax& step) {
  if (!route || step.kind == SyntaxKind::Sort) return route;
  if (step.kind != SyntaxKind::Name && step.kind != SyntaxKind::Descendants) return {};
  if (route->size() == longest_route) return {};
  route->emplace_back(step.kind == SyntaxKind::Name ? std::string_view(step.text) : "**");
  return route;
}

bool InputRoutes::keeps_many(const engine::syntax::Stage& stage) const {
  if (stage.predicate == nullptr) return true;
  const std::vector<engine::syntax::Link>& links = stage.predicate->links;
  const auto is_equality = [](const engine::syntax::Link& link) { return link.op == Operator::Equal; };
  return subject_.of(*stage.predicate).is_boolean && std::none_of(links.begin(), links.end(), is_equality);
}

}  // namespace jsonata::tools
