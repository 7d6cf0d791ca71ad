// Calls whose arguments cannot fit the function's signature, whatever the input.
#include <algorithm>

#include "engine/compile/infer_facts.hpp"
#include "tools/lint/checks.hpp"

namespace jsonata::tools {
namespace {

using engine::Parameter;
using engine::Signature;
using engine::TypeSet;
namespace types = engine::types;

/// Whether some values of these types could be shared out among the parameters.
bool may_fit(const Signature& signature, std::span<const TypeSet> arguments) {
  // `reached[count]`: the parameters so far can take the first `count` arguments.
  std::vector<bool> reached(arguments.size() + 1);
  reached[0] = true;
  for (const Parameter& parameter : signature.parameters) {
    engine::spend(reached.size());
    std::vector<bool> next = parameter.optional ? reached : std::vector<bool>(reached.size());
    bool takes_previous = false;
    for (std::size_t index = 0; index < arguments.size(); ++index) {
      takes_previous =
          (reached[index] || (takes_previous && parameter.repeats)) && (parameter.accepts & arguments[index]) != 0;
      if (takes_previous) next[index + 1] = true;
    }
    reached = std::move(next);
  }
  return reached.back();
}

/// The type of a built-in's result, if its signature gives one that a sequence cannot change.
TypeSet result_types(const engine::BuiltinFunction& function) {
  for (const std::string_view ending : {":s>", ":n>", ":b>"}) {
    if (function.row.signature.ends_with(ending)) return engine::type_of_symbol(ending[1]);
  }
  return types::any;
}

class ArgumentChecker {
 public:
  explicit ArgumentChecker(Lint& lint) : lint_(lint), subject_(lint.subject), known_(subject_.tree().nodes.size()) {}

  void check() {
    for (const Syntax* node : subject_.nodes()) {
      for (const engine::syntax::Branch& branch : node->branches) note_tested(*branch.condition);
      if (!node->links.empty() && is_logic(node->links.back().op)) note_tested(*node);
    }
    for (const Syntax* node : subject_.nodes()) {
      if (node->kind == SyntaxKind::Call) check_call(*node, subject_.callee_of(*node), subject_.arguments_of(*node));
      // `x ~> $f` calls `$f`, unless `x` is a function.
      const bool applies = !node->links.empty() && node->links[0].op == Operator::Apply;
      if (applies && node->children[1]->kind == SyntaxKind::Variable &&
          (types_of(node->children[0]) & types::function) == 0) {
        check_call(*node->children[1], subject_.source_of(*node->children[1]), {node->children[0]});
      }
    }
  }

 private:
  /// A variable that is tested may be a setting, as in `($unit := null; $unit ? $uppercase($unit))`. So the value that
  /// it has today says nothing of the calls behind the test.
  void note_tested(const Syntax& node) {
    if (!tested_.insert(&node).second) return;
    if (node.kind == SyntaxKind::Variable) known_[subject_.source_of(node).number_in_tree] = types::any;
    for (const engine::Part& part : subject_.analysis().parts_of(node)) note_tested(*part.node);
  }

  const Signature* signature_of(const Syntax& callee) const {
    if (!is_bare(callee)) return nullptr;
    if (callee.kind == SyntaxKind::Lambda) return callee.signature.get();
    const engine::Reference* name = callee.kind == SyntaxKind::Variable ? subject_.of(callee).reference : nullptr;
    const bool is_builtin =
        name != nullptr && name->builtin != nullptr && name->candidates.empty() && !lint_.declared.contains(name->name);
    return is_builtin ? &name->builtin->contract.signature() : nullptr;
  }

  void check_call(const Syntax& call, const Syntax& callee, const std::vector<const Syntax*>& arguments) {
    const Signature* signature = signature_of(callee);
    if (signature == nullptr) return;
    const Syntax& written = call.kind == SyntaxKind::Call ? *call.children[0] : call;
    const std::string name = written.kind == SyntaxKind::Variable ? "$" + written.text
                             : lone_name(written) != nullptr      ? subject_.quoted(written.span)
                                                                  : "the function";
    std::vector<TypeSet> given;
    given.reserve(arguments.size());
    for (const Syntax* argument : arguments) given.push_back(types_of(argument));
    const auto report = [&](const Syntax* node, const std::string& message) {
      lint_.report("X5003", node != nullptr ? node->span : call.bare_span, message,
                   "its signature is " + signature->definition);
    };
    const auto nth = [&](std::size_t index) { return "argument " + std::to_string(index + 1) + " of " + name; };

    const bool fits = may_fit(*signature, given);
    const std::vector<TypeSet> anything(given.size(), types::any);
    const std::vector<Parameter>& parameters = signature->parameters;
    if (!fits && !may_fit(*signature, anything)) {
      return report(nullptr,
                    name + " is given too " + (given.size() > parameters.size() ? "many" : "few") + " arguments");
    }
    for (std::size_t index = 0; index < std::min(given.size(), parameters.size()); ++index) {
      const Parameter& parameter = parameters[index];
      if (!fits && (parameter.accepts & given[index]) == 0) {
        return report(arguments[index], nth(index) + " must be " + engine::name_types(parameter.accepts) + ", but is " +
                                            engine::name_types(given[index]));
      }
      if (fits && (parameter.optional || parameter.repeats)) return;  // The others may then stand anywhere.
      if (const Syntax* item = misfit_item(parameter, arguments[index])) {
        const TypeSet wanted = engine::type_of_symbol(parameter.item_type[0]);
        return report(item->span.file == call.span.file ? item : arguments[index],
                      "every item of " + nth(index) + " must be " + engine::name_types(wanted) + ", but this is " +
                          engine::name_types(types_of(item)));
      }
    }
    if (!fits) report(nullptr, "these arguments cannot fit " + name);
  }

  /// The argument itself or an item written in it, if it cannot be of the type that the array's items must have.
  const Syntax* misfit_item(const Parameter& parameter, const Syntax* argument) {
    if (argument == nullptr || !parameter.is_array || parameter.item_type.size() != 1) return nullptr;
    const TypeSet wanted = engine::type_of_symbol(parameter.item_type[0]);
    const auto misfits = [&](const Syntax* node) {
      return wanted != 0 && (types_of(node) & (wanted | types::array)) == 0;
    };
    if (misfits(argument)) return argument;
    if (argument->kind != SyntaxKind::Array || !is_bare(*argument)) return nullptr;
    const auto found = std::find_if(argument->children.begin(), argument->children.end(), misfits);
    return found != argument->children.end() ? *found : nullptr;
  }

  /// What a node may give if it gives anything.
  TypeSet types_of(const Syntax* node) {
    if (node == nullptr || engine::stack_is_low()) return types::any;
    const Syntax& source = subject_.source_of(*node);
    TypeSet& known = known_[source.number_in_tree];
    if (known == 0) {
      known = types::any;  // For a value that is made from itself.
      known = infer_types(source);
    }
    return known;
  }

  TypeSet infer_types(const Syntax& node) {
    if (!is_bare(node)) return types::any;
    switch (node.kind) {
      case SyntaxKind::String:
      case SyntaxKind::Template: return types::string;
      case SyntaxKind::Number:
      case SyntaxKind::Negation: return types::number;
      case SyntaxKind::Boolean: return types::boolean;
      case SyntaxKind::Null: return types::null;
      case SyntaxKind::Array: return types::array;
      case SyntaxKind::Object: return types::object;
      case SyntaxKind::Regex:
      case SyntaxKind::Lambda:
      case SyntaxKind::Partial:
      case SyntaxKind::Transform: return types::function;
      case SyntaxKind::Operators: return types_of_chain(node);
      case SyntaxKind::Condition: return types_of_branches(node);
      default: return types_of_call(node);
    }
  }

  TypeSet types_of_call(const Syntax& node) const {
    const engine::BuiltinFunction* builtin = lint_.builtin_called_by(node);
    return builtin != nullptr ? result_types(*builtin) : types::any;
  }

  TypeSet types_of_chain(const Syntax& chain) const {
    const Operator op = chain.links.back().op;
    if (op == Operator::Apply) return types_of_call(*chain.children.back());
    if (op == Operator::Range) return types::any;
    return op == Operator::Concatenate ? types::string : engine::gives_boolean(op) ? types::boolean : types::number;
  }

  TypeSet types_of_branches(const Syntax& condition) {
    TypeSet all = condition.children.empty() ? 0 : types_of(condition.children[0]);
    for (const engine::syntax::Branch& branch : condition.branches) {
      all |= types_of(branch.result != nullptr ? branch.result : branch.condition);
    }
    return all;
  }

  Lint& lint_;
  const Subject& subject_;
  std::set<const Syntax*> tested_;
  std::vector<TypeSet> known_;  ///< By `Syntax::number_in_tree`; empty until asked for.
};

}  // namespace

void check_arguments(Lint& lint) { ArgumentChecker(lint).check(); }

}  // namespace jsonata::tools
