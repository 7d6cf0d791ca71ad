// Results that are an array for some documents or items, and a single value for others.
//
// That matters only where the shape shows: in the result, in a member of an object, in an item that `$map` makes,
// beside most operators, and in an argument that cannot be an array. `$sum(lines.price)` is right either way. From such
// a place the search goes inwards, to the part that is the cause.
#include <algorithm>
#include <set>
#include <utility>

#include "tools/explain/findings.hpp"

namespace jsonata::tools {
namespace {

class VariationFinder {
 public:
  VariationFinder(const Subject& subject, const Ledger& ledger, std::vector<Finding>& findings)
      : subject_(subject), ledger_(ledger), findings_(findings) {}

  void find() {
    trace(*subject_.tree().root);
    for (const Syntax* node : subject_.nodes()) {
      if (node->kind == SyntaxKind::Object) trace_members(*node);
      if (node->group != nullptr) trace_members(*node->group);
      check_operands(*node);
      if (node->kind == SyntaxKind::Path) check_rows(*node);
      const engine::BuiltinFunction* builtin = subject_.builtin_called_by(*node);
      if (builtin != nullptr) check_arguments(*node, *builtin);
      if (builtin != nullptr && builtin->has(engine::traits::maps_items))
        trace_body(subject_.source_of(*node->children.back()));
    }
  }

 private:
  bool varies(const Syntax& node) const {
    const Tally* tally = ledger_.of(node);
    return tally != nullptr && tally->arrays.count > 0 && tally->singles.count > 0;
  }

  void trace_members(const Syntax& object) {
    for (std::size_t index = 1; index < object.children.size(); index += 2) trace(*object.children[index]);
  }

  void check_operands(const Syntax& chain) {
    for (std::size_t index = 0; index < chain.links.size(); ++index) {
      const Operator op = chain.links[index].op;
      if (op == Operator::In || is_logic(op) || op == Operator::Apply) continue;
      const bool compares = op == Operator::Equal || op == Operator::NotEqual;
      const auto check = [&](const Syntax& side, const Tally* other) {
        if (!compares) return require_single(side);
        if (other == nullptr || other->arrays.count > 0 || !varies(side)) return;
        report(side, "an array never equals a single value; to look among its items, write: value in array");
      };
      if (index == 0) check(*chain.children[0], ledger_.of(*chain.children[1]));
      check(*chain.children[index + 1], ledger_.of_left(chain, index));
    }
  }

  void check_arguments(const Syntax& call, const engine::BuiltinFunction& builtin) {
    const std::vector<const Syntax*> arguments = subject_.arguments_of(call);
    const std::vector<engine::Parameter>& parameters = builtin.contract.signature().parameters;
    for (std::size_t index = 0; index < std::min(arguments.size(), parameters.size()); ++index) {
      const bool takes_array = (parameters[index].accepts & engine::types::array) != 0;
      if (arguments[index] != nullptr && (!takes_array || subject_.calls(call, "string")))
        require_single(*arguments[index]);
    }
  }

  void require_single(const Syntax& node) {
    if (varies(node))
      report(node, "one value is expected here; pick one with (...)[0], or do this for each with .(...)");
  }

  /// `lines.[sku, price]` gives an array of rows, but for one line it gives the row itself.
  void check_rows(const Syntax& path) {
    const Tally* tally = ledger_.of(path);
    if (tally == nullptr || path.children.size() < 2 || path.children.back()->kind != SyntaxKind::Array ||
        path.keep_singleton || path.group != nullptr) {
      return;
    }
    if (tally->tables.count > 0 && tally->tables.count < tally->arrays.count) {
      findings_.push_back(subject_.finding("X5103", path.span,
                                           subject_.quoted(path.span) + " gave an array of arrays " +
                                               counted(tally->tables.count, "time") + " (" +
                                               tally->tables.first_sample + ") and just one of them " +
                                               counted(tally->arrays.count - tally->tables.count, "time"),
                                           remedy_for(path)));
    }
  }

  bool trace_body(const Syntax& function) {
    return function.kind == SyntaxKind::Lambda && trace(*function.children[0]);
  }

  /// Reports the cause if the node varies, and gives whether it does.
  bool trace(const Syntax& node) {
    engine::check_nesting(0, "the expression");
    if (!varies(node)) return false;
    if (traced_.insert(&node).second && !trace_inwards(node)) report(node, remedy_for(node));
    return true;
  }

  bool trace_inwards(const Syntax& node) {
    if (!is_bare(node)) return false;
    if (const Syntax& source = subject_.source_of(node); &source != &node) return trace(source);
    // A function that calls itself leads back to where the search has been, which is no cause.
    if (node.kind == SyntaxKind::Call) {
      const Syntax& callee = subject_.callee_of(node);
      return callee.kind == SyntaxKind::Lambda && !is_within(node, callee) && trace_body(callee);
    }
    bool is_found = node.kind == SyntaxKind::Condition && !node.children.empty() && trace(*node.children[0]);
    for (const engine::syntax::Branch& branch : node.branches) {
      is_found = trace(branch.result != nullptr ? *branch.result : *branch.condition) || is_found;
    }
    return is_found;
  }

  static bool is_within(const Syntax& inner, const Syntax& outer) {
    return inner.span.file == outer.span.file && inner.span.begin >= outer.span.begin &&
           inner.span.end <= outer.span.end;
  }

  void report(const Syntax& node, std::string hint) {
    const Tally& tally = *ledger_.of(node);
    const bool spans_documents = tally.arrays.first_evaluation != tally.singles.first_evaluation;
    const auto example = [&](const Sightings& sightings) {
      return " (" + (spans_documents ? "document " + std::to_string(sightings.first_evaluation) + ": " : "") +
             sightings.first_sample + ")";
    };
    findings_.push_back(subject_.finding(
        "X5103", node.span,
        subject_.quoted(node.span) + " gave an array " + counted(tally.arrays.count, "time") + example(tally.arrays) +
            " and a single value " + counted(tally.singles.count, "time") + example(tally.singles),
        std::move(hint)));
  }

  std::string remedy_for(const Syntax& node) const {
    // `[]` keeps a sequence from collapsing. It does nothing to a value that has collapsed already.
    const bool is_path = node.kind == SyntaxKind::Path || !node.predicates.empty();
    const std::string_view text = subject_.text(node.span);
    const bool is_short = text.size() <= 60 && text.find('\n') == std::string_view::npos;
    if (!is_path)
      return "for an array every time, put it in brackets" + (is_short ? ": [" + std::string(text) + "]" : "");
    if (is_short) return "for an array every time, write " + std::string(text) + "[]";
    const Syntax& last = node.kind == SyntaxKind::Path ? *node.children.back() : node;
    return "for an array every time, write [] at the end of the path, after " + subject_.quoted(last.span);
  }

  const Subject& subject_;
  const Ledger& ledger_;
  std::vector<Finding>& findings_;
  std::set<const Syntax*> traced_;
};

}  // namespace

void find_varying_shapes(const Subject& subject, const Ledger& ledger, std::vector<Finding>& findings) {
  VariationFinder(subject, ledger, findings).find();
}

}  // namespace jsonata::tools
