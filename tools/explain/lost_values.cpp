// The places where values were lost: a name that found nothing, and a predicate that rejected everything.
#include <algorithm>
#include <set>

#include "api/as_step.hpp"
#include "engine/compile/hints.hpp"
#include "engine/compile/infer_facts.hpp"
#include "tools/explain/findings.hpp"

namespace jsonata::tools {
namespace {

std::string in_backquotes(const std::string& key) { return "`" + key + "`"; }

class LossFinder {
 public:
  LossFinder(const Subject& subject, const Ledger& ledger, std::vector<Finding>& findings)
      : subject_(subject), ledger_(ledger), findings_(findings) {}

  void find() {
    for (const Syntax* node : subject_.nodes()) {
      note_optional_children(*node);
      if (node->kind == SyntaxKind::Path) check_path(*node);
      if (node->kind == SyntaxKind::Variable) check_variable(*node);
      if (node->kind == SyntaxKind::Call) check_call(*node);
      check_stages(node->predicates, optional_.contains(node));
    }
  }

 private:
  struct Reason {
    std::string text;
    std::string hint{};
  };

  void report(const char* code, const Place& span, std::string message, std::string hint = {}) {
    findings_.push_back(subject_.finding(code, span, std::move(message), std::move(hint)));
  }

  /// Finds the parts that the expression expects to be missing at times, since it tests them.
  void note_optional_children(const Syntax& node) {
    for (const engine::syntax::Branch& branch : node.branches) optional_.insert(branch.condition);
    const bool tests = subject_.calls(node, "exists") || subject_.calls(node, "boolean") || subject_.calls(node, "not");
    const bool joins_tests = !node.links.empty() && is_logic(node.links[0].op);
    if (tests || joins_tests || (optional_.contains(&node) && node.kind == SyntaxKind::Block)) {
      optional_.insert(node.children.begin(), node.children.end());
    }
  }

  // Missing values

  void check_path(const Syntax& path) {
    const Tally* whole = ledger_.of(path);
    // A shortcut may have given values without showing them to the steps.
    const bool gave_values = whole != nullptr && whole->values_out > 0 && path.group == nullptr;
    for (const Syntax* step : path.children) {
      const Tally* tally = ledger_.of(*step);
      if (tally != nullptr && tally->absence != nullptr) check_name(path, *step, *tally, gave_values);
      if (!gave_values) check_stages(step->stages, optional_.contains(&path));
    }
  }

  void check_name(const Syntax& path, const Syntax& step, const Tally& tally, bool gave_values) {
    const Absence& absence = *tally.absence;
    Place so_far = path.span;
    so_far.end = step.span.end;
    const std::string name = subject_.quoted(so_far.end - so_far.begin <= 60 ? so_far : step.span);
    const std::string meant = absence.nearest.empty() ? absence.longer : absence.nearest;
    if (!tally.gave_only_nothing() || gave_values) {
      if (!absence.nearest.empty() && differ_in_style(step.text, absence.nearest)) {
        report("X5101", step.span,
               name + " found nothing " + std::to_string(tally.empty_runs) + " of " + counted(tally.runs, "time") +
                   ", in objects that have " + in_backquotes(absence.nearest),
               "read either with " + as_step(step.text) + " ?? " + as_step(absence.nearest));
      } else if (tally.arrays.count > 0 && tally.values_out == 0 && &step != path.children.back() &&
                 !optional_.contains(&path)) {
        report("X5101", step.span, name + " was an empty array, so the steps after it had nothing to work on");
      }
      return;
    }
    // `undefined` is how people write "no value".
    if ((optional_.contains(&path) && absence.nearest.empty()) || step.text == "undefined") return;
    if (absence.objects > 0) {
      report("X5101", step.span, name + " found nothing, in objects that have " + keys_of(absence, meant),
             hint_for(step, absence, meant));
    } else if (!absence.other.empty()) {
      report("X5101", step.span, name + " found nothing in " + absence.other + ", which is no object",
             hint_for(step, absence, meant));
    } else if (subject_.of(path).loop_depth == 0) {
      report("X5101", step.span, name + " found nothing, as there is no input");
    }
  }

  static std::string keys_of(const Absence& absence, const std::string& meant) {
    if (!meant.empty()) return in_backquotes(meant);
    std::vector<std::string> keys;
    keys.reserve(absence.keys.size() + 1);
    for (const std::string& key : absence.keys) keys.push_back(in_backquotes(key));
    if (absence.has_more_keys) keys.emplace_back("more");
    return keys.empty() ? "no keys" : listed(keys);
  }

  static std::string hint_for(const Syntax& step, const Absence& absence, const std::string& meant) {
    const std::string name = as_step(step.text);
    if (absence.is_in_root) return "the input itself has it: write $$." + name;
    if (!meant.empty()) return "did you mean " + as_step(meant) + "?";
    return absence.container.empty() ? ""
                                     : "it is one level further in: write " + as_step(absence.container) + "." + name;
  }

  void check_variable(const Syntax& node) {
    const Tally* tally = ledger_.of_bare(node) != nullptr ? ledger_.of_bare(node) : ledger_.of(node);
    const engine::Reference* name = subject_.of(node).reference;
    if (tally == nullptr || !tally->gave_only_nothing() || name == nullptr || !name->candidates.empty()) return;
    const bool names_function = name->builtin != nullptr && subject_.of(node).is_argument;
    if (node.text == "$" || node.text == "undefined" || names_function || optional_.contains(&node)) return;
    engine::NearestName nearest(node.text);
    nearest.consider(name->scope);
    report("X5101", node.place, "$" + node.text + " has no value, as nothing binds it",
           nearest.found().empty() ? "" : "did you mean $" + nearest.found() + "?");
  }

  void check_call(const Syntax& call) {
    const engine::BuiltinFunction* builtin = subject_.builtin_called_by(call);
    const Tally* tally = subject_.of(call).is_applied ? ledger_.of_link(call) : ledger_.of(call);
    const std::vector<const Syntax*> arguments = subject_.arguments_of(call);
    if (builtin == nullptr || tally == nullptr || !tally->gave_only_nothing() || !is_bare(call) ||
        arguments.size() != 2)
      return;
    const Tally* first = arguments[0] != nullptr ? ledger_.of(*arguments[0]) : nullptr;
    const Tally* second = ledger_.of(*arguments[1]);
    if (second == nullptr || second->samples.empty() || (first != nullptr && first->values_out == 0)) return;
    if (builtin->has(engine::traits::selects_member) && !optional_.contains(&call)) {
      const std::string table = first != nullptr ? " in " + cut_short(first->samples[0], 60) : "";
      report("X5101", call.span, "$lookup found nothing for " + listed(second->samples, "or") + table);
    } else if (builtin->has(engine::traits::filters_items) && arguments[1]->kind == SyntaxKind::Lambda) {
      const Syntax& test = *arguments[1]->children[0];
      if (const Tally* tried = ledger_.of(test); tried != nullptr && tried->runs > 0) {
        report_rejection(call.span, "$" + std::string(builtin->row.name), tried->runs, test);
      }
    }
  }

  // Predicates

  /// Where the result is tested, finding nothing is an answer, unless the predicate has a plain mistake.
  void check_stages(const std::vector<engine::syntax::Stage>& stages, bool is_tested) {
    for (const engine::syntax::Stage& stage : stages) {
      const Tally* tally = stage.predicate != nullptr ? ledger_.of_stage(*stage.predicate) : nullptr;
      if (tally == nullptr || tally->values_in == 0 || !tally->gave_only_nothing()) continue;
      if (is_tested && find_reason(*stage.predicate).value_or(Reason{}).hint.empty()) continue;
      if (stage.predicate->kind == SyntaxKind::Number) {
        report("X5102", stage.span,
               subject_.quoted(stage.span) + " is past the end of at most " + counted(tally->most_values_in, "item"),
               "positions count from 0, in each array by itself; for one among all of them, write (a.b)[1]");
      } else {
        report_rejection(stage.span, subject_.quoted(stage.span), tally->values_in, *stage.predicate);
      }
    }
  }

  void report_rejection(const Place& span, const std::string& name, std::uint64_t items, const Syntax& test) {
    const std::optional<Reason> reason = find_reason(test);
    const std::string all = items == 1 ? "its only item" : "all " + counted(items, "item");
    report("X5102", span, name + " rejected " + all + (reason ? ": " + reason->text : ""), reason ? reason->hint : "");
  }

  /// The first comparison or test within a condition that never held.
  std::optional<Reason> find_reason(const Syntax& test) const {
    engine::check_nesting(0, "the expression");
    if (test.kind == SyntaxKind::Block && !test.children.empty()) return find_reason(*test.children.back());
    const Tally* tally = ledger_.of(test);
    if (tally != nullptr && tally->gave_only_nothing() && test.links.empty()) {
      return Reason{subject_.quoted(test.span) + " was always missing"};
    }
    for (std::size_t index = 0; index < test.links.size(); ++index) {
      std::optional<Reason> reason;
      const bool joins_tests = is_logic(test.links[index].op);
      if (index == 0 && joins_tests) reason = find_reason(*test.children[0]);
      if (!reason) reason = joins_tests ? find_reason(*test.children[index + 1]) : reason_of_link(test, index);
      if (reason) return reason;
    }
    return {};
  }

  std::optional<Reason> reason_of_link(const Syntax& chain, std::size_t index) const {
    const Tally* link = ledger_.of_link(*chain.children[index + 1]);
    if (link == nullptr || link->runs == 0 || link->true_runs > 0 || !engine::gives_boolean(chain.links[index].op))
      return {};
    const std::array sides{ledger_.of_left(chain, index), ledger_.of(*chain.children[index + 1])};
    for (const Tally* side : sides) {
      if (side->gave_only_nothing()) return Reason{subject_.quoted(side->span) + " was always missing"};
    }
    if (link->comparison != nullptr) {
      if (std::optional<Reason> reason = reason_of_types(*link->comparison)) return reason;
    }
    std::vector<std::string> values;
    for (const Tally* side : sides) {
      if (engine::is_literal(*side->node) || side->node->kind == SyntaxKind::Array || side->samples.empty()) continue;
      std::vector<std::string> samples;
      samples.reserve(side->samples.size());
      for (const std::string& sample : side->samples) samples.push_back(cut_short(sample, 30));
      values.push_back(subject_.quoted(side->span) + (samples.size() < 3 ? " was " : " had values such as ") +
                       listed(samples, samples.size() < 3 ? "or" : "and"));
    }
    return Reason{values.empty() ? subject_.quoted(link->span) + " was never true" : listed(values, "while")};
  }

  static std::optional<Reason> reason_of_types(const Comparison& comparison) {
    namespace types = engine::types;
    const bool share_a_type = (comparison.types[0] & comparison.types[1] & ~types::missing) != 0;
    const auto& pair = comparison.look_alikes || share_a_type ? comparison.look_alikes : comparison.first;
    if (!pair) return {};
    const auto& [left, right] = *pair;
    const int both = left.type | right.type;
    const char* hint = both == types::string ? "they differ only in case or spaces; see $lowercase and $trim"
                       : both == (types::string | types::number)
                           ? "convert one of them with $number(...) or $string(...)"
                       : (both & types::array) != 0 ? "to ask whether an array has a value, write: value in array"
                                                    : "values of different types are never equal";
    return Reason{"it compares " + left.description + " with " + right.description, hint};
  }

  const Subject& subject_;
  const Ledger& ledger_;
  std::vector<Finding>& findings_;
  std::set<const Syntax*> optional_;
};

}  // namespace

void find_lost_values(const Subject& subject, const Ledger& ledger, std::vector<Finding>& findings) {
  LossFinder(subject, ledger, findings).find();
}

}  // namespace jsonata::tools
