#include "engine/syntax/ancestry.hpp"

#include <string>

#include "engine/value/stack.hpp"

namespace jsonata::engine::syntax {
namespace {

/// Many `%` that each walk far back would take quadratic time.
constexpr std::size_t max_work = 10'000'000;

bool binds_focus(const Node& step) { return step.focus_name && !step.focus_name->empty(); }

[[noreturn]] void refuse(const Ancestry::Search& search, const Node& obstacle, const char* message) {
  Error error("S0217", message);
  error.origin = search.place;
  error.token = type_name(obstacle);
  if (obstacle.place.position != 0) error.position = obstacle.place.position;
  throw error.with_hint("bind the parent to a variable, as in order.($order := $; lines.$order.id)");
}

}  // namespace

Ancestry::Record Ancestry::record(const Node& node) const {
  const auto found = records_.find(&node);
  return found == records_.end() ? Record{} : found->second;
}

void Ancestry::start(Node& parent, const Place& place) {
  parent.text = '!' + std::to_string(searches_.size());
  records_[&parent].own = &searches_.emplace_back(Search{&parent, place, searches_.size()});
}

Ancestry::Searches& Ancestry::open_searches(const Node& node) {
  Searches*& open = records_[&node].open;
  if (open == nullptr) open = &lists_.emplace_back();
  return *open;
}

/// The searches that leave a node, its own among them; null if there are none.
Ancestry::Searches* Ancestry::searches_from(const Node& node) {
  const Record known = record(node);
  if (known.own == nullptr) return known.open;
  Searches& searches = known.open != nullptr ? *known.open : lists_.emplace_back();
  searches.push_back(known.own);
  return &searches;
}

void Ancestry::hand_on(const Node& child, const Node& enclosing) {
  Searches* searches = searches_from(child);
  if (searches == nullptr) return;
  Searches*& open = records_[&enclosing].open;
  if (open == nullptr) {
    open = searches;
  } else {
    count_work(searches->size());
    open->insert(open->end(), searches->begin(), searches->end());
  }
}

void Ancestry::drop(const Node& node) { records_.erase(&node); }

void Ancestry::start_path(const Node& path, const Node& parent) { open_searches(path).push_back(record(parent).own); }

void Ancestry::leave_predicate(const Node& predicate, Node& step) {
  const Searches* searches = record(predicate).open;
  if (searches == nullptr) return;
  count_work(searches->size());
  for (Search* search : *searches) {
    if (search->level == 1) {
      climb(step, *search);
    } else {
      --search->level;
    }
  }
  hand_on(predicate, step);
}

void Ancestry::resolve_last_step(Node& path) {
  const std::vector<Node*>& steps = path.children;
  const Searches* searches = searches_from(*steps.back());
  if (searches == nullptr) return;
  for (Search* search : *searches) {
    for (std::size_t index = steps.size() - 1; search->level > 0 && index > 0;) {
      --index;
      // Steps that bind their focus all share one context, which the first of them keeps.
      for (; index > 0 && binds_focus(*steps[index]) && binds_focus(*steps[index - 1]); --index) count_work(1);
      climb(*steps[index], *search);
    }
    if (search->level > 0) open_searches(path).push_back(search);
  }
}

void Ancestry::climb(Node& step, Search& search) {
  count_work(1);
  if (stack_is_low()) fail_nesting(0, "the expression");
  switch (step.kind) {
    case Kind::Name:
    case Kind::Wildcard:
      if (--search.level > 0) return;
      if (step.parent_label) search.parent->text = *step.parent_label;
      step.parent_label = search.parent->text;
      step.tuples = true;
      records_[&step].ended = &search;
      return;
    case Kind::Parent: ++search.level; return;
    case Kind::Block:
      if (step.children.empty()) return;
      step.tuples = true;
      return climb(*step.children.back(), search);
    case Kind::Path:
      step.tuples = true;
      for (std::size_t index = step.children.size(); search.level > 0 && index > 0;) {
        climb(*step.children[--index], search);
      }
      return;
    default: refuse(search, step, "`%` can go back only over steps that are field names or `*`");
  }
}

void Ancestry::require_resolved(const Node& root) const {
  const Record known = record(root);
  if (known.own == nullptr && known.open == nullptr) return;
  refuse(known.own != nullptr ? *known.own : *known.open->front(), root, "`%` has no earlier step to go back to");
}

void Ancestry::count_work(std::size_t amount) {
  work_ += amount;
  if (work_ > max_work) fail("X2002", "the expression has too many `%` that reach too far back");
}

}  // namespace jsonata::engine::syntax
