#include "engine/eval/shortcuts/compared_members.hpp"

#include <algorithm>
#include <bit>

#include "engine/eval/nodes/usual_operands.hpp"
#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

struct Comparison {
  FieldName name;
  Movable right;
  const Node* test;
  const Stage* plain;
};

template <Operator op>
class ComparedMember final : public Stage {
 public:
  explicit ComparedMember(Comparison comparison) : comparison_(std::move(comparison)) {}

  ItemList apply(Frame& frame, const ItemList& input) const override {
    Items items = input.items();
    if (items.empty() || input.has_tuples()) return comparison_.plain->apply(frame, input);
    const Value right = comparison_.right.evaluate_in_turn(frame, items[0]);
    ArrayBuilder kept;
    do {
      const Items part = items.first(std::min(items.size(), longest_part));
      items = items.subspan(part.size());
      std::uint64_t marks = mark(frame, part, right);
      if (marks == 0) continue;
      if (kept.empty() && items.empty() && std::has_single_bit(marks)) return {part[lowest(marks)], true};
      kept.reserve(part.size());
      Value* next = kept.spare_room();
      for (; marks != 0; marks &= marks - 1) new (next++) Value(part[lowest(marks)]);
      kept.commit(next);
    } while (!items.empty());
    if (kept.size() == 1) return {kept.items()[0], true};
    return {kept.finish_sequence()};
  }

 private:
  static constexpr std::size_t longest_part = threshold(64, 3);

  static unsigned lowest(std::uint64_t marks) { return static_cast<unsigned>(std::countr_zero(marks)); }

  /// A bit for each item for which the comparison holds.
  std::uint64_t mark(Frame& frame, Items items, const Value& right) const {
    spend(1 + items.size());
    std::uint64_t marks = 0;
    std::uint64_t bit = 1;
    for (const Value& item : items) {
      if (holds(frame, item, right)) marks |= bit;
      bit <<= 1;
    }
    return marks;
  }

  [[gnu::always_inline]] bool holds(Frame& frame, const Value& item, const Value& right) const {
    if (item.is_object()) [[likely]] {
      const Value* member = item.object().find(comparison_.name);
      if (member == nullptr && (op == Operator::Equal || op == Operator::NotEqual)) return false;
      if (Value result; member != nullptr && member->kind() == right.kind() && settle<op>(*member, right, result)) {
        return result.truth();
      }
    }
    return comparison_.test->holds(frame, item);
  }

  Comparison comparison_;
};

template <Operator... ops>
const Stage* make_for_one_of(NodeStore& store, Operator wanted, const Comparison& comparison) {
  const Stage* made = nullptr;
  ((made = wanted == ops ? store.make<ComparedMember<ops>>(comparison) : made), ...);
  return made;
}

}  // namespace

const Stage* make_compared_member(NodeStore& store, Operator op, const Node* left, Movable right, const Node* test,
                                  const Stage* plain) {
  const Leaf member = left->leaf();
  if (member.start != Leaf::Start::Context || member.hops().size() != 1 || member.hops()[0].index != Hop::no_index)
    return nullptr;
  using enum Operator;
  return make_for_one_of<Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual>(
      store, op, {member.hops()[0].name, right, test, plain});
}

}  // namespace jsonata::engine
