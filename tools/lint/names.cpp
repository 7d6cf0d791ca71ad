// Names that mean nothing where they stand, and bindings that nothing reads.
#include <algorithm>

#include "engine/compile/hints.hpp"
#include "tools/lint/checks.hpp"

namespace jsonata::tools {
namespace {

using engine::Reference;

class NameChecker {
 public:
  explicit NameChecker(Lint& lint) : lint_(lint), subject_(lint.subject) {
    for (std::size_t number = 0; number < subject_.tree().nodes.size(); ++number) {
      const Syntax& node = subject_.tree().nodes[number];
      if (node.kind == SyntaxKind::Bind) bound_names_.insert(node.text);
      if (node.kind == SyntaxKind::String) strings_.insert(node.text);
      if (node.kind == SyntaxKind::Variable && node.text == "eval") has_eval_ = true;
    }
  }

  void check() {
    check_calls_on_input(*subject_.tree().root);
    for (const Syntax* node : subject_.nodes()) {
      if (node->kind == SyntaxKind::Variable && !node->text.empty() && node->text != "$") check_variable(*node);
      const Syntax* object = node->kind == SyntaxKind::Call ? subject_.object_called_on(*node) : nullptr;
      if (object != nullptr) check_call_on(*object, *node);
      if (node->kind == SyntaxKind::Call) check_member_called(*node->children[0]);
      if (node->kind == SyntaxKind::Block && !subject_.analysis().by_name) check_statements(*node);
    }
  }

 private:
  void check_variable(const Syntax& node) {
    const engine::NodeFacts& facts = subject_.of(node);
    const Reference& reference = *facts.reference;
    // `$undefined` is how people write "no value".
    if (reference.is_certain || lint_.declared.contains(node.text) || node.text == "undefined") return;
    const bool may_be_function = facts.is_callee || facts.is_argument;
    if (reference.builtin != nullptr && (may_be_function || !reference.builtin->has(engine::traits::extension))) return;
    if (may_be_bound_out_of_sight(node.text)) return;

    const std::string name = "$" + node.text;
    const char* code = facts.is_callee ? "X5001" : "X5002";
    if (reference.candidates.empty()) {
      lint_.report(code, node.place,
                   facts.is_callee ? "there is no function " + name : "nothing binds " + name + " here",
                   hint_for_unbound(reference, facts));
    } else if (is_bound_only_later(node, reference)) {
      lint_.report(code, node.place, name + " is used before it is bound", "move its `:=` in front of this");
    }
  }

  /// By the text given to `$eval`, or by a `:=` that reaches further out than it seems to.
  bool may_be_bound_out_of_sight(const std::string& name) const {
    if (!subject_.analysis().by_name) return false;
    const auto binds = [&](std::string_view text) {
      return text.find(":=") != std::string_view::npos && text.find("$" + name) != std::string_view::npos;
    };
    return bound_names_.contains(name) || (has_eval_ && std::any_of(strings_.begin(), strings_.end(), binds));
  }

  bool is_bound_only_later(const Syntax& use, const Reference& reference) const {
    return std::all_of(reference.candidates.begin(), reference.candidates.end(), [&](const engine::Variable* variable) {
      const auto comes_later = [&](const Syntax* binding) {
        return subject_.of(*binding).loop_depth == variable->scope->loop_depth &&
               (binding->span.end == 0 || binding->span.end > use.place.begin);
      };
      const auto bindings = subject_.bindings_of(*variable);
      return !bindings.empty() && variable->scope->function == reference.scope->function &&
             std::all_of(bindings.begin(), bindings.end(), comes_later);
    });
  }

  std::string hint_for_unbound(const Reference& reference, const engine::NodeFacts& use) const {
    const std::string name(reference.name);
    if (bound_names_.contains(name)) return "a `:=` binds $" + name + " only up to the end of its block or function";
    if (reference.builtin != nullptr) return "the extension $" + name + " can only be called, or passed to a function";
    const engine::Settings& settings = subject_.analysis().settings;
    if (settings.functions().find(name) != nullptr) return hint_for_callee(reference, subject_.analysis());
    engine::NearestName nearest(name);
    nearest.consider(reference.scope);
    for (const engine::Scope* scope = reference.scope; scope != nullptr; scope = scope->parent) {
      if (scope->tuple_names == nullptr) continue;
      for (const std::string_view other : *scope->tuple_names) nearest.consider(other);
    }
    for (const std::string& other : lint_.declared) nearest.consider(other);
    // An argument is more often data than a function, and a short name is near to some built-in by chance.
    for (const engine::BuiltinFunction& function : settings.functions().all()) {
      const bool is_offered = settings.extensions || !function.has(engine::traits::extension);
      if (is_offered && (use.is_callee || (use.is_argument && name.size() > 5))) nearest.consider(function.row.name);
    }
    return nearest.found().empty() ? "if the host binds it, declare it" : "did you mean $" + nearest.found() + "?";
  }

  /// Finds calls such as `sum(x)`, for a node whose context is a part of the input, which holds no function.
  void check_calls_on_input(const Syntax& node) {
    const bool is_call = node.kind == SyntaxKind::Call || node.kind == SyntaxKind::Partial;
    if (const Syntax* name = is_call ? lone_name(*node.children[0]) : nullptr) {
      lint_.report("X5001", name->place, subject_.quoted(name->place) + " is a field of the input, not a function",
                   "a function's name starts with a dollar sign: $" + name->text);
    }
    if (node.kind != SyntaxKind::Path) {
      for (const engine::Part& part : subject_.analysis().parts_of(node)) {
        if (!part.has_own_context) check_calls_on_input(*part.node);
      }
      return;
    }
    for (const Syntax* step : node.children) {
      check_calls_on_input(*step);
      const bool is_input = step->kind == SyntaxKind::Variable && (step->text.empty() || step->text == "$");
      if (step->kind != SyntaxKind::Name && !is_input) return;
      for (const engine::syntax::Stage& stage : step->stages) {
        if (stage.predicate != nullptr) check_calls_on_input(*stage.predicate);
      }
    }
    if (node.group == nullptr) return;
    for (const Syntax* part : node.group->children) check_calls_on_input(*part);
  }

  void check_has_function(const Syntax& object, const Syntax& name) {
    if (member_of(object, name.text) != nullptr) return;
    engine::NearestName nearest(name.text);
    for (std::size_t index = 0; index < object.children.size(); index += 2)
      nearest.consider(object.children[index]->text);
    lint_.report("X5001", name.place, "this object has no function " + subject_.quoted(name.place),
                 nearest.found().empty() ? "" : "did you mean " + nearest.found() + "?");
  }

  /// For the callee of a call such as `($lib.sum)(x)`.
  void check_member_called(const Syntax& callee) {
    const Syntax& path = subject_.source_of(callee);
    if (!is_member_path(path)) return;
    const Syntax& object = subject_.source_of(*path.children[0]);
    if (is_literal_object(object)) check_has_function(object, *path.children[1]);
  }

  /// For a call such as `$lib.sum(x)`.
  void check_call_on(const Syntax& object, const Syntax& call) {
    const Syntax& name = *lone_name(*call.children[0]);
    check_has_function(object, name);
    for (const Syntax* argument : std::span(call.children).subspan(1)) check_fields_of(object, *argument, name.text);
  }

  /// For a node whose context is `object`.
  void check_fields_of(const Syntax& object, const Syntax& node, const std::string& function) {
    if (node.kind == SyntaxKind::Name && node.text != "undefined" && member_of(object, node.text) == nullptr) {
      lint_.report("X5008", node.place,
                   subject_.quoted(node.place) + " is looked up in the object that has the function, and is not there",
                   "to keep the context, put the function in parentheses, as in ($lib." + function + ")(...)");
    }
    if (node.kind == SyntaxKind::Lambda) return;
    for (const engine::Part& part : subject_.analysis().parts_of(node)) {
      if (!part.has_own_context) check_fields_of(object, *part.node, function);
    }
  }

  /// The last one gives the block its value, so it is of use even if nothing reads what it binds.
  void check_statements(const Syntax& block) {
    for (const Syntax* statement : block.children) {
      const engine::Variable* variable = subject_.of(*statement).bound;
      const bool is_written = statement->span.end != 0;
      if (variable == nullptr || variable->is_read || statement == block.children.back() || !is_written) continue;
      if (statement->text.starts_with('_') || is_run_for_effect(*statement->children[0])) continue;
      Place name = statement->span;
      name.end = name.begin + 1 + static_cast<std::uint32_t>(statement->text.size());
      lint_.report("X5004", name, "$" + statement->text + " is bound, but never used",
                   "remove it, or start its name with `_` to keep it");
    }
  }

  /// As in `$checked := $assert(...)`. Any function but a built-in may be such a check, or log something.
  bool is_run_for_effect(const Syntax& node) const {
    if (node.kind == SyntaxKind::Lambda) return false;
    if (subject_.calls(node, "assert") || subject_.calls(node, "error")) return true;
    if (node.kind == SyntaxKind::Call && lint_.builtin_called_by(node) == nullptr) return true;
    const auto parts = subject_.analysis().parts_of(node);
    return std::any_of(parts.begin(), parts.end(),
                       [&](const engine::Part& part) { return is_run_for_effect(*part.node); });
  }

  Lint& lint_;
  const Subject& subject_;
  std::set<std::string_view> bound_names_;
  std::set<std::string_view> strings_;
  bool has_eval_ = false;
};

}  // namespace

void check_names(Lint& lint) { NameChecker(lint).check(); }

}  // namespace jsonata::tools
