// Calls, lambdas and transforms.
#include "engine/compile/hints.hpp"
#include "engine/compile/lowering.hpp"
#include "engine/compile/resolve_variables.hpp"
#include "engine/eval/calls/closure.hpp"
#include "engine/eval/calls/partial.hpp"
#include "engine/eval/nodes/transform.hpp"
#include "engine/eval/nodes/variables.hpp"
#include "engine/eval/shortcuts/in_place.hpp"
#include "engine/value/number.hpp"

namespace jsonata::engine {
namespace {

/// What the reference calls a function in an error: the text of the token that its callee was made from.
std::optional<std::string> token_of(const Syntax& callee) {
  switch (callee.kind) {
    case SyntaxKind::Path: return token_of(*callee.children[0]);
    case SyntaxKind::Name:
    case SyntaxKind::String:
    case SyntaxKind::Variable: return callee.text;
    // A literal that JavaScript takes for false is as good as no token.
    case SyntaxKind::Number: return callee.number != 0 ? number_to_text(callee.number) : "";
    case SyntaxKind::Boolean: return callee.truth ? "true" : "";
    case SyntaxKind::Null: return "";
    case SyntaxKind::Template: return callee.text;
    case SyntaxKind::Call:
    case SyntaxKind::Partial: return "(";
    case SyntaxKind::Array: return "[";
    case SyntaxKind::Object: return "{";
    case SyntaxKind::Wildcard: return "*";
    case SyntaxKind::Descendants: return "**";
    default: return {};
  }
}

/// The names of a location that is `$` or a path of names, with or without predicates.
std::optional<std::vector<Value>> names_of(const Syntax& location, Constants& constants) {
  std::vector<Value> names;
  if (location.group != nullptr) return {};
  if (location.kind == SyntaxKind::Variable && location.text.empty()) return names;
  if (location.kind != SyntaxKind::Path) return {};
  for (const Syntax* step : location.children) {
    if (step->kind != SyntaxKind::Name || step->tuples || step->group != nullptr) return {};
    names.push_back(constants.string(step->text));
  }
  return names;
}

}  // namespace

const Node* Lowering::lower_call(const Syntax& node, Tail tail) {
  CallParts parts = call_parts(node);
  if (node.kind == SyntaxKind::Partial) {
    lends_code = true;
    std::vector<bool> is_open;
    for (const Syntax* argument : std::span(node.children).subspan(1))
      is_open.push_back(argument->kind == SyntaxKind::Placeholder);
    return make_partial(store_, std::move(parts), std::move(is_open));
  }
  if (!parts.arguments.empty()) parts.arguments[0] = narrow_for_filter(&parts.arguments[0].node(), node);
  if (tail == Tail::No) {
    const Node* direct = call_directly(node, parts, tail);
    return direct != nullptr ? direct : make_call(store_, std::move(parts));
  }
  // A tail call is blamed on its callee rather than its bracket.
  const Syntax& callee = *node.children[0];
  parts.site = {callee.place, callee.kind == SyntaxKind::Variable ? parts.site.token : std::nullopt};
  if (tail == Tail::Yes && !parts.arguments.empty() && analysis_.builtin_of(callee) != nullptr) {
    parts.arguments.back() = finish_frame(&parts.arguments.back().node(), node, callee);
  }
  if (const Node* direct = call_directly(node, parts, tail)) return direct;
  return make_tail_call(store_, std::move(parts), tail == Tail::Filtered);
}

const Link* Lowering::lower_application(const Node* left, const Syntax& chain, std::size_t index) {
  const syntax::Link& link = chain.links[index];
  const Syntax& right = *chain.children[index + 1];
  const bool ends_lambda = index + 1 == chain.links.size() && is_bare(chain) && analysis_.of(chain).tail == Tail::Yes &&
                           !analysis_.of(chain).is_tested && analysis_.of(chain).kept == nullptr;
  // A quirk: a call here loses its predicates and its grouping.
  CallParts parts = right.kind == SyntaxKind::Call
                        ? call_parts(right)
                        : CallParts{{link.place, {}}, lower(right), {}, nullptr, hint_for(right)};
  if (right.kind != SyntaxKind::Call) {
    if (ends_lambda) parts.callee = finish_frame(parts.callee, chain, right);
    return make_application(store_, left, std::move(parts), link.keep_array);
  }
  left = narrow_for_filter(left, right);
  if (const Syntax& callee = *right.children[0]; ends_lambda && analysis_.builtin_of(callee) != nullptr) {
    if (parts.arguments.empty()) {
      left = finish_frame(left, chain, callee);
    } else {
      parts.arguments.back() = finish_frame(&parts.arguments.back().node(), chain, callee);
    }
  }
  return make_applied_call(store_, left, std::move(parts), link.keep_array);
}

CallParts Lowering::call_parts(const Syntax& call) {
  const Syntax& callee = *call.children[0];
  const NodeFacts& facts = analysis_.of(call);
  // The place runs from the callee's name, to underline that; the position is the bracket's.
  Place place = call.place;
  if (callee.kind == SyntaxKind::Variable) place = {callee.place.begin, callee.place.end, place.position, place.file};
  CallParts parts{{place, token_of(callee)}, lower(callee)};
  for (const Syntax* argument : std::span(call.children).subspan(1)) parts.arguments.emplace_back(lower(*argument));
  if (const auto& released = facts.released) {
    parts.arguments[0] = make_releasing(store_, &parts.arguments[0].node(), released->variable->index,
                                        released->member ? constants_.string(*released->member) : Value());
  }
  if (facts.reference != nullptr) parts.namesake = lower_reference(*facts.reference, {});
  parts.hint = hint_for(callee);
  const Reference* name =
      callee.kind == SyntaxKind::Variable && is_bare(callee) ? analysis_.of(callee).reference : nullptr;
  if (name != nullptr && !analysis_.by_name && name->is_certain && name->candidates.size() == 1) {
    parts.callee_slot = slot_of(*name->candidates[0], *name->scope);
  }
  return parts;
}

std::string Lowering::hint_for(const Syntax& callee) {
  const Reference* reference = callee.kind == SyntaxKind::Variable ? analysis_.of(callee).reference : nullptr;
  if (reference == nullptr || !reference->candidates.empty() || analysis_.settings.is_nested) return "";
  const auto [hint, is_new] = hints_.try_emplace(reference->name);
  if (is_new && hints_.size() <= 256) hint->second = hint_for_callee(*reference, analysis_);
  return hint->second;
}

const Node* Lowering::lower_function(const Syntax& node) {
  lends_code = true;
  const Scope& scope = *analysis_.scopes_by_key.at(body_scope(node));
  Lambda lambda{scope.parameter_count, scope.slot_count, scope.layout};
  for (const auto& [name, variable] : scope.named) {
    if (!variable->argument) continue;
    if (analysis_.by_name) {
      lambda.moved.push_back({*variable->argument, {}, constants_.string(name)});
    } else if (variable->is_captured) {
      lambda.moved.push_back({*variable->argument, slot_of(*variable, scope)});
    }
  }
  const unsigned outer_depth = std::exchange(depth_, 0);  // Each call looks at the stack.
  if (node.kind == SyntaxKind::Transform) {
    lambda.contract.emplace(parse_signature("<(oa):o>"), "the transform", true);
    lambda.body = lower_transform_body(node, scope);
  } else {
    if (node.signature != nullptr) lambda.contract.emplace(*node.signature, "the function", false);
    lambda.body = lower(*node.children[0], Tail::Yes);
    if (probes_ != nullptr) lambda.body = watch_body(node, lambda.body);
  }
  depth_ = outer_depth;
  return make_lambda(store_, std::move(lambda));
}

const Node* Lowering::watch_body(const Syntax& lambda, const Node* body) {
  Scope* scope = analysis_.scopes_by_key.at(body_scope(lambda));
  std::vector<const Node*> parameters;
  parameters.reserve(lambda.parameters.size());
  for (const std::string& name : lambda.parameters) {
    parameters.push_back(lower_reference({name, scope, {scope->named.at(name)}, true}, {}));
  }
  return probes_->watch_body(store_, lambda, body, std::move(parameters));
}

const Node* Lowering::lower_transform_body(const Syntax& node, const Scope& scope) {
  Variable* subject = scope.named.at(transform_subject);
  // Both are looked up from inside the transform's own frame.
  Reference cloner = *analysis_.of(node).reference;
  cloner.scope = subject->scope;
  Transform transform{node.place,
                      lower_reference({transform_subject, subject->scope, {subject}, true}, {}),
                      lower_reference(cloner, {}, true),
                      lower(*node.children[0]),
                      lower(*node.children[1]),
                      node.children[1]->place};
  if (node.children.size() > 2) {
    transform.deletions = lower(*node.children[2]);
    transform.deletions_place = node.children[2]->place;
  }
  transform.binds_outside = analysis_.by_name;
  if (has(Optimisation::UpdatesInPlace) && !analysis_.compares_identity)
    transform.changed_path = names_of(*node.children[0], constants_);
  return make_transform_body(store_, std::move(transform));
}

}  // namespace jsonata::engine
