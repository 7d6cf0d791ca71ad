// The shapes under "What is slow" in docs/performance.md whose time grows with the square of the data.
//
// A loop counts only if it goes over a part of the input, and so does a search. Trying every row of another part, such
// as a few price tiers, is ordinary. So a search that no index can answer is reported only within a loop over the very
// items that it searches.
#include <algorithm>
#include <map>
#include <optional>

#include "engine/compile/find_joins.hpp"
#include "tools/lint/checks.hpp"
#include "tools/lint/input_routes.hpp"

namespace jsonata::tools {
namespace {

class ShapeChecker {
 public:
  explicit ShapeChecker(Lint& lint) : lint_(lint), subject_(lint.subject), routes_(subject_) {}

  struct Loop {
    unsigned depth;  ///< Of the scope around it.
    Route route;
    const Loop* outer;
  };

  void visit(const Syntax& node, const Loop* loop) {
    if (loop != nullptr) check_searches(node, *loop);
    if (node.kind == SyntaxKind::Path) check_joins(node);
    if (subject_.calls(node, "reduce")) check_reduce(node);

    const std::map<const Syntax*, Route> repeated = parts_repeated_for_data(node);
    for (const engine::Part& part : subject_.analysis().parts_of(node)) {
      const auto found = repeated.find(part.node);
      if (found == repeated.end()) {
        visit(*part.node, part.node->kind == SyntaxKind::Lambda ? nullptr : loop);
        continue;
      }
      const Syntax& body = part.node->kind == SyntaxKind::Variable ? subject_.source_of(*part.node) : *part.node;
      if (&body == part.node) {
        const Loop inner{subject_.of(node).scope->depth, found->second, loop};
        visit(body, &inner);
      } else if (body.kind == SyntaxKind::Lambda && callbacks_.insert(&body).second) {
        const Loop alone{subject_.of(body).scope->depth, found->second, nullptr};
        visit(body, &alone);
      }
    }
  }

 private:
  // Loops

  /// Whether a node may give as many items as the input has. Null stands for one that is not known.
  bool may_be_long(const Syntax* node) const {
    if (node == nullptr) return true;
    engine::check_nesting(0, "the expression");
    const Syntax& source = subject_.source_of(*node);
    if (source.kind == SyntaxKind::Array) {
      return std::any_of(source.children.begin(), source.children.end(), [&](const Syntax* item) {
        return !item->links.empty() && item->links[0].op == Operator::Range && !is_literal_node(*item->children[1]);
      });
    }
    return source.kind != SyntaxKind::Object && !is_literal_node(source) &&
           (source.kind != SyntaxKind::Path || may_be_long(source.children[0]));
  }

  bool is_literal_node(const Syntax& node) const { return engine::is_literal(subject_.source_of(node)); }

  /// Each with the route of the items that it is repeated for.
  std::map<const Syntax*, Route> parts_repeated_for_data(const Syntax& node) const {
    std::map<const Syntax*, Route> repeated;
    const auto add_stages = [&](const std::vector<engine::syntax::Stage>& stages, Route& route) {
      for (const engine::syntax::Stage& stage : stages) {
        if (route && stage.predicate != nullptr) repeated.emplace(stage.predicate, route);
        if (!routes_.keeps_many(stage)) route.reset();
      }
    };
    if (node.kind == SyntaxKind::Variable) {
      Route route = routes_.of_start(node);
      add_stages(node.predicates, route);
    }
    if (node.kind == SyntaxKind::Path) {
      Route route = routes_.of(node.children[0]);
      for (const Syntax* step : node.children) {
        if (step != node.children[0]) {
          if (route) repeated.emplace(step, route);
          route = InputRoutes::after_step(std::move(route), *step);
        }
        add_stages(step->stages, route);
      }
    }
    if (lint_.builtin_called_by(node) != nullptr) {
      const std::vector<const Syntax*> arguments = subject_.arguments_of(node);
      if (arguments.size() > 1 && subject_.source_of(*arguments[1]).kind == SyntaxKind::Lambda) {
        if (Route route = routes_.of(arguments[0])) repeated.emplace(arguments[1], std::move(route));
      }
    }
    return repeated;
  }

  // Searches

  /// Whether a node reads a variable that the loop binds anew for each item, from as far in as the scope `place`.
  bool varies(const Syntax& node, unsigned loop, const Syntax& place) const {
    const unsigned innermost = std::min(subject_.of(place).scope->depth, 62U);
    return loop < innermost && (subject_.of(node).reads & ((std::uint64_t{2} << innermost) - 1)) >> (loop + 1) != 0;
  }

  const Syntax* value_from_outside(const Syntax& variable, unsigned loop) const {
    const engine::Reference* name = variable.kind == SyntaxKind::Variable ? subject_.of(variable).reference : nullptr;
    if (name == nullptr || name->candidates.size() != 1 || name->candidates[0]->scope->depth > loop) return nullptr;
    const auto bindings = subject_.bindings_of(*name->candidates[0]);
    return bindings.size() == 1 ? bindings[0]->children[0] : nullptr;
  }

  /// The first stage that a node applies to a part of the input, and the route of that part.
  std::pair<const engine::syntax::Stage*, Route> first_stage_of(const Syntax& node) const {
    if (node.kind == SyntaxKind::Variable && !node.predicates.empty()) {
      return {node.predicates.data(), routes_.of_start(node)};
    }
    if (node.kind != SyntaxKind::Path) return {};
    Route route = routes_.of(node.children[0]);
    for (const Syntax* step : node.children) {
      if (step != node.children[0]) route = InputRoutes::after_step(std::move(route), *step);
      if (!route || step->tuples || !step->predicates.empty()) break;
      if (!step->stages.empty()) return {step->stages.data(), route};
    }
    return {};
  }

  /// The outermost loop over the items of a route, or else the outermost of all.
  static const Loop& loop_that_matters(const Loop& innermost, const Route& route) {
    const Loop* chosen = &innermost;
    for (const Loop* loop = innermost.outer; loop != nullptr; loop = loop->outer) {
      if (loop->route == route || chosen->route != route) chosen = loop;
    }
    return *chosen;
  }

  void check_searches(const Syntax& node, const Loop& innermost) {
    if (const auto [stage, route] = first_stage_of(node); route && stage->predicate != nullptr) {
      const Loop& loop = loop_that_matters(innermost, route);
      if (subject_.of(*stage->predicate).uses_context && varies(*stage->predicate, loop.depth, node)) {
        check_test(*stage->predicate, {}, stage->span, loop.depth, loop.route == route);
      }
    }
    const engine::BuiltinFunction* builtin = lint_.builtin_called_by(node);
    const std::vector<const Syntax*> arguments =
        builtin != nullptr ? subject_.arguments_of(node) : std::vector<const Syntax*>();
    if (arguments.size() != 2 || arguments[0] == nullptr) return;
    const Route route = routes_.of(arguments[0]);
    const Loop& loop = loop_that_matters(innermost, route);
    if (builtin->has(engine::traits::selects_member)) check_lookup(node, *arguments[0], loop.depth);
    const Syntax& lambda = *arguments[1];
    if (route && builtin->has(engine::traits::filters_items) && lambda.kind == SyntaxKind::Lambda &&
        lambda.parameters.size() == 1 && varies(lambda, loop.depth, node)) {
      const engine::Scope* scope = subject_.analysis().scopes_by_key.at(engine::body_scope(lambda));
      const Syntax& test = *lambda.children[0];
      check_test(test, {lambda.parameters[0], {}, scope, true}, test.span, loop.depth, loop.route == route);
    }
  }

  /// `a@$x.b@$y[$x.size < $y.size]`
  void check_joins(const Syntax& path) {
    for (std::size_t index = 1; index < path.children.size(); ++index) {
      const Syntax& earlier = *path.children[index - 1];
      const Syntax& step = *path.children[index];
      if (!earlier.focus_name || earlier.kind != SyntaxKind::Name || step.kind != SyntaxKind::Name) continue;
      const Syntax* test = step.stages.empty() ? nullptr : step.stages[0].predicate;
      if (test == nullptr || !mentions(*test, *earlier.focus_name)) continue;
      if (step.focus_name ? !mentions(*test, *step.focus_name) : !subject_.of(*test).uses_context) continue;
      engine::JoinedItem item{step.focus_name, {}, subject_.of(*test).scope};
      for (const auto* name : {&step.focus_name, &step.position_name, &step.parent_label}) {
        if (*name) item.other_names.emplace_back(**name);
      }
      check_test(*test, item, step.stages[0].span, subject_.of(path).scope->depth, earlier.text == step.text);
    }
  }

  bool mentions(const Syntax& node, const std::string& name) const {
    const auto parts = subject_.analysis().parts_of(node);
    return (node.kind == SyntaxKind::Variable && node.text == name) ||
           std::any_of(parts.begin(), parts.end(),
                       [&](const engine::Part& part) { return mentions(*part.node, name); });
  }

  void check_test(const Syntax& test, const engine::JoinedItem& item, const Place& span, unsigned loop,
                  bool searches_own_items) {
    // Nearly every item passes `!=`, so no search could be quicker than its result is long.
    const bool is_inequality = test.links.size() == 1 && test.links[0].op == Operator::NotEqual;
    if (!subject_.of(test).is_boolean || is_inequality) return;
    const std::vector<engine::JoinPlan> plans = find_join(test, item, subject_.analysis());
    const auto changes = [&](const engine::Reference& input) { return input.candidates[0]->scope->depth > loop; };
    const auto is_rebuilt = [&](const engine::JoinPlan& plan) {
      return !plan.guards.empty() && std::any_of(plan.inputs.begin(), plan.inputs.end(), changes);
    };
    if (plans.empty() && searches_own_items) {
      lint_.report(
          "X5007", span, "this search tries every item again for each item of the loop around it",
          "an index needs an `=` or `in` that every match must pass; sort or group the items once, outside the loop");
    } else if (std::any_of(plans.begin(), plans.end(), is_rebuilt)) {
      lint_.report("X5007", span, "the test in front of the equality is tried on every item, for each item of the loop",
                   "put the equality first, so that an index finds the items");
    }
  }

  void check_lookup(const Syntax& call, const Syntax& table, unsigned loop) {
    const Syntax* value = is_bare(table) ? value_from_outside(table, loop) : nullptr;
    if (value == nullptr || !is_bare(*value)) return;
    const bool is_mapped =
        subject_.calls(*value, "map") && value->children.size() > 1 && may_be_long(value->children[1]);
    const bool is_built = value->kind == SyntaxKind::Path && may_be_long(value) &&
                          value->children.back()->kind == SyntaxKind::Object &&
                          !engine::has_literal_keys(*value->children.back());
    if (!is_mapped && !is_built) return;
    lint_.report("X5007", call.bare_span,
                 "$lookup looks in each object of this array, for each item of the loop around it",
                 "make one object of them with $merge, outside the loop");
  }

  // Accumulators

  void check_reduce(const Syntax& call) {
    const std::vector<const Syntax*> arguments = subject_.arguments_of(call);
    if (lint_.builtin_called_by(call) == nullptr || arguments.size() < 2 || !may_be_long(arguments[0])) return;
    const Syntax& lambda = subject_.source_of(*arguments[1]);
    if (lambda.kind != SyntaxKind::Lambda || lambda.parameters.empty() || !reducers_.insert(&lambda).second) return;
    accumulator_ = subject_.analysis().scopes_by_key.at(engine::body_scope(lambda))->named.at(lambda.parameters[0]);
    check_result(*lambda.children[0]);
    check_copies(*lambda.children[0]);
  }

  /// How many names lead from the accumulator to a node, if that is all that it consists of.
  std::optional<std::size_t> levels_inside(const Syntax* node) const {
    if (node == nullptr || !is_bare(*node)) return {};
    const Syntax& first = node->kind == SyntaxKind::Path ? *node->children[0] : *node;
    const engine::Reference* name = first.kind == SyntaxKind::Variable ? subject_.of(first).reference : nullptr;
    if (name == nullptr || name->candidates.empty() || name->candidates[0] != accumulator_) return {};
    if (node->kind != SyntaxKind::Path) return 0;
    const auto is_name = [](const Syntax* step) {
      return step->kind == SyntaxKind::Name && engine::is_bare_step(*step);
    };
    if (!first.stages.empty() || !std::all_of(node->children.begin() + 1, node->children.end(), is_name)) return {};
    return node->children.size() - 1;
  }

  /// For a node that gives the next accumulator.
  void check_result(const Syntax& node) {
    engine::check_nesting(0, "the expression");
    if (!is_bare(node)) return;
    for (const engine::syntax::Branch& branch : node.branches) {
      if (branch.result != nullptr) check_result(*branch.result);
    }
    if ((node.kind == SyntaxKind::Block || node.kind == SyntaxKind::Condition) && !node.children.empty()) {
      check_result(*node.children.back());
    }
    if (node.kind == SyntaxKind::Array) check_front({node.children.begin(), node.children.end()}, node, 0);
    const Syntax& call = !node.links.empty() && node.links.back().op == Operator::Apply ? *node.children.back() : node;
    if (subject_.calls(call, "append")) check_front(subject_.arguments_of(call), call, 0);
    for (std::size_t index = 1; node.kind == SyntaxKind::Object && index < node.children.size(); index += 2) {
      const Syntax& member = *node.children[index];
      if (subject_.calls(member, "append")) check_front(subject_.arguments_of(member), member, 1);
    }
  }

  /// `pieces` are joined into an array that takes the place of what is `levels` inside the accumulator.
  void check_front(const std::vector<const Syntax*>& pieces, const Syntax& node, std::size_t levels) {
    if (pieces.size() < 2 || pieces[0] == nullptr || levels_inside(pieces[0]) || levels_inside(pieces.back()) != levels)
      return;
    lint_.report("X5007", node.bare_span, "adding at the front copies the whole array for each item",
                 "add at the end, and call $reverse on the result of $reduce");
  }

  /// Whether an update only sets some members that it names, so that what is copied stays as small as it was.
  bool keeps_size(const Syntax& update) const { return is_literal_object(update) && !joins_values(update); }

  bool joins_values(const Syntax& node) const {
    const auto parts = subject_.analysis().parts_of(node);
    return node.kind == SyntaxKind::Array || subject_.calls(node, "append") || subject_.calls(node, "merge") ||
           std::any_of(parts.begin(), parts.end(), [&](const engine::Part& part) { return joins_values(*part.node); });
  }

  void check_copies(const Syntax& node) {
    const bool transforms = !node.links.empty() && node.links[0].op == Operator::Apply &&
                            node.children[1]->kind == SyntaxKind::Transform && levels_inside(node.children[0]) == 0U;
    if (transforms && !keeps_size(*node.children[1]->children[1])) {
      lint_.report("X5007", node.children[1]->span, "this transform copies the whole accumulator for each item",
                   "use $merge, or group the items with {key: value}");
    }
    const Syntax* list = subject_.calls(node, "merge") && node.children.size() == 2 ? node.children[1] : nullptr;
    if (list != nullptr && list->kind == SyntaxKind::Array && !list->children.empty() &&
        levels_inside(list->children[0]) > 1U &&
        !std::all_of(list->children.begin() + 1, list->children.end(),
                     [&](const Syntax* update) { return keeps_size(*update); })) {
      lint_.report("X5007", list->children[0]->span,
                   "$merge copies an object that is this deep in the accumulator, for each item",
                   "keep it at the top of the accumulator, or group the items with {key: value}");
    }
    for (const engine::Part& part : subject_.analysis().parts_of(node)) check_copies(*part.node);
  }

  Lint& lint_;
  const Subject& subject_;
  const InputRoutes routes_;
  std::set<const Syntax*> callbacks_;
  std::set<const Syntax*> reducers_;
  const engine::Variable* accumulator_ = nullptr;
};

}  // namespace

void check_quadratic_shapes(Lint& lint) { ShapeChecker(lint).visit(*lint.subject.tree().root, nullptr); }

}  // namespace jsonata::tools
