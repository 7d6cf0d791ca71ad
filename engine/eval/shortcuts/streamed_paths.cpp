#include "engine/eval/shortcuts/streamed_paths.hpp"

#include <algorithm>
#include <optional>

#include "engine/eval/paths/selection.hpp"

namespace jsonata::engine {
namespace {

class FieldPath final : public Node {
 public:
  FieldPath(const Path* path, std::vector<Hop> hops) : path_(path), hops_(std::move(hops)) {
    assert(hops_.size() <= most_hops);
    const PathParts& parts = path->parts;
    if (parts.is_absolute) start_ = parts.steps[0].node;
    is_only_hops_ = first_hop() + hops_.size() == parts.steps.size() && !parts.keep_singleton && !parts.keep_array &&
                    parts.grouping == nullptr;
    for (std::size_t hop = 0; hop < hops_.size(); ++hop) {
      if (hops_[hop].index == Hop::no_index && !stages_of(hop).empty()) filtered_ |= std::uint64_t{1} << hop;
      last_names_ = is_only_hops_ && stages_of(hop).empty() ? last_names_ + 1 : 0;
    }
  }

  Value evaluate(Frame& frame, const Value& context) const override {
    if (!start_) return context.is_array() ? path_->evaluate(frame, context) : follow(frame, 0, context);
    return follow(frame, 0, start_->evaluate(frame, context));
  }

  Leaf leaf() const override {
    Leaf leaf = start_ ? start_->node().leaf() : Leaf{Leaf::Start::Context};
    if (!is_only_hops_ || filtered_ != 0 || leaf.start <= Leaf::Start::Constant || !leaf.hops().empty() ||
        hops_.empty())
      return {};
    leaf.first_hop = hops_.data();
    leaf.end_of_hops = hops_.data() + hops_.size();
    return leaf;
  }

 private:
  /// What the last step gives for all the items.
  struct Found {
    ArrayBuilder items;
    std::size_t results = 0;
    bool has_array = false;
  };

  std::size_t first_hop() const { return start_ ? 1 : 0; }

  const Stages& stages_of(std::size_t hop) const { return path_->parts.steps[first_hop() + hop].stages; }

  /// `from` is what the step before `hop` gave.
  Value follow(Frame& frame, std::size_t hop, const Value& from) const {
    const std::size_t count = hops_.size();
    const Value* value = &from;
    for (; hop < count && value->is_object(); ++hop) {
      const Value* next = hops_[hop].from(value->object());
      if (next == nullptr) break;
      if ((filtered_ >> hop & 1) != 0) return filter(frame, hop, *next);
      value = next;
    }
    if (is_only_hops_ && hop == count && !value->is_sequence()) return *value;
    // A predicate is tried even on a missing member, and may fail there.
    if (is_only_hops_ && !value->is_container() && (filtered_ >> hop & 1) == 0) return {};
    if (value->is_array() && may_follow_through(hop, *value)) return follow_through(frame, hop, *value);
    const std::size_t index = first_hop() + hop;
    return index == 0 ? path_->evaluate(frame, *value) : path_->continue_from_result(frame, index, *value);
  }

  [[gnu::noinline]] Value filter(Frame& frame, std::size_t hop, const Value& member) const {
    ItemList kept = apply_stages(frame, stages_of(hop), ItemList::of(member));
    ++hop;
    if (kept.is_item) {
      if (!kept.value.is_array() && !kept.value.is_missing()) return follow(frame, hop, kept.value);
    } else if (is_only_hops_ && kept.value.is_sequence() && kept.value.size() == 0) {
      return {};
    } else if (may_follow_through(hop, kept.value)) {
      return follow_through(frame, hop, kept.value);
    }
    return path_->continue_from_filtered(frame, first_hop() + hop, std::move(kept));
  }

  bool may_follow_through(std::size_t hop, const Value& array) const {
    return hop < hops_.size() && hops_.size() - hop <= last_names_ && !array.has(Value::constructed | Value::tuples) &&
           Heap::current().max_sequence == Heap::unlimited;
  }

  /// Takes each item of an array through all the names that are left, as in `orders.lines.quantity`, so that no
  /// sequence of the lines is held. A name cannot fail, so the order does not show, unless sequences have a limit.
  [[gnu::noinline]] Value follow_through(Frame& frame, std::size_t hop, const Value& array) const {
    Found found;
    found.items.start(std::min<std::size_t>(array.size(), 1 << 16));
    collect(frame, hop, array.items(), found);
    // A path keeps an array that is the sole result of its last step.
    if (found.results == 1 && found.has_array) return path_->continue_from_result(frame, first_hop() + hop, array);
    if (found.items.size() > 1) return found.items.finish(Value::sequence);
    return found.items.empty() ? Value() : found.items.items()[0];
  }

  void collect(Frame& frame, std::size_t hop, Items items, Found& found) const {
    const bool is_last = hop + 1 == hops_.size();
    while (!items.empty()) {
      if (is_last) items = items.subspan(collect_usual(hops_[hop].name, items, found));
      if (items.empty()) break;
      spend();
      const Value& item = items.front();
      items = items.subspan(1);
      const Value* member = item.is_object() ? item.object().find(hops_[hop].name) : nullptr;
      if (member != nullptr ? member->is_sequence() : item.is_array()) {
        collect_result(frame, hop, path_->parts.steps[first_hop() + hop].node->evaluate(frame, item), found);
      } else if (member != nullptr) {
        collect_result(frame, hop, *member, found);
      }
    }
  }

  /// Takes the first of the items for as long as they are objects in which the name gives no array. Gives how many.
  static std::size_t collect_usual(const FieldName& name, Items items, Found& found) {
    const Items part = items.first(std::min<std::size_t>(items.size(), threshold(256, 3)));
    found.items.reserve(part.size());
    Value* const first = found.items.spare_room();
    Value* next = first;
    auto item = part.begin();
    for (; item != part.end() && item->is_object(); ++item) {
      const std::size_t position = item->object().find_quickly(name);
      if (position == Shape::not_found) continue;
      if (position == Shape::unsure) break;
      const Value& member = item->object().member_at(position);
      if (member.is_array() || member.is_missing()) break;
      new (next++) Value(member);
    }
    found.items.commit(next);
    found.results += static_cast<std::size_t>(next - first);
    const auto taken = static_cast<std::size_t>(item - part.begin());
    spend(taken);
    return taken;
  }

  void collect_result(Frame& frame, std::size_t hop, const Value& result, Found& found) const {
    if (result.is_missing()) return;
    const Items flattened = result.is_array() && !result.has(Value::constructed) ? result.items() : Items(&result, 1);
    if (hop + 1 < hops_.size()) return collect(frame, hop + 1, flattened, found);
    ++found.results;
    found.has_array = found.has_array || result.is_array();
    found.items.push_all(flattened);
  }

  const Path* path_;
  std::optional<Operand> start_;  ///< The variable that the path starts with, if any.
  std::vector<Hop> hops_;
  bool is_only_hops_ = false;
  std::uint64_t filtered_ = 0;  ///< A bit for each hop that has predicates.
  std::size_t last_names_ = 0;  ///< How many of the steps that end the path can be taken at once.
};

class FilteredDescendants final : public CollapsingNode<FilteredDescendants> {
 public:
  explicit FilteredDescendants(const Node* condition) : condition_(condition) {}

  Value produce(Frame& frame, const Value& context) const {
    ArrayBuilder kept;
    std::size_t count = 0;
    auto consider = [&](const Value& descendant) {
      Heap::current().check_sequence(++count);
      if (condition_->holds(frame, descendant)) kept.push(descendant);
    };
    visit_descendants(context, consider);
    return kept.finish_sequence();
  }

 private:
  const Node* condition_;
};

}  // namespace

const Node* make_field_path(NodeStore& store, const Path* path, std::vector<Hop> hops) {
  return store.make<FieldPath>(path, std::move(hops));
}

const Node* make_filtered_descendants(NodeStore& store, const Node* condition) {
  return store.make<FilteredDescendants>(condition);
}

}  // namespace jsonata::engine
