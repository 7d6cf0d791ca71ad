#include "engine/eval/shortcuts/records.hpp"

#include <array>
#include <atomic>
#include <memory>

#include "engine/value/threshold.hpp"

namespace jsonata::engine {
namespace {

/// The shapes of a record's objects that have lacked some members. Threads add to it at once, and nothing is removed.
class PartialShapes {
 public:
  PartialShapes() = default;
  ~PartialShapes() {
    for (const std::atomic<const Entry*>& entry : entries_) delete entry.load(std::memory_order_relaxed);
  }
  PartialShapes(const PartialShapes&) = delete;
  PartialShapes& operator=(const PartialShapes&) = delete;

  /// `absent` has a bit for each key of `whole` to leave out. Null if there is no room for it.
  const Shape* find_or_add(const Shape& whole, std::uint64_t absent) {
    const std::size_t first = absent * 0x9E37'79B9'7F4A'7C15 >> 56;
    for (std::size_t probe = 0; probe < most_probes; ++probe) {
      std::atomic<const Entry*>& place = entries_[(first + probe) % entries_.size()];
      const Entry* entry = place.load(std::memory_order_acquire);
      if (entry == nullptr) entry = add(place, whole, absent);
      if (entry->absent == absent) return entry->shape;
    }
    return nullptr;
  }

 private:
  static constexpr std::size_t most_probes = threshold(4, 1);

  struct Entry {
    std::uint64_t absent = 0;
    const Shape* shape = nullptr;
    Arena arena;
  };

  /// Gives what is at `place` afterwards, which another thread may have put there.
  [[gnu::cold]] static const Entry* add(std::atomic<const Entry*>& place, const Shape& whole, std::uint64_t absent) {
    auto entry = std::make_unique<Entry>();
    Shape& shape = Shape::create(entry->arena, whole.size() - static_cast<std::size_t>(std::popcount(absent)));
    for (std::size_t position = 0; position < whole.size(); ++position) {
      if ((absent >> position & 1) == 0) shape.add(whole.keys()[position]);
    }
    entry->absent = absent;
    entry->shape = &shape;
    const Entry* other = nullptr;
    return place.compare_exchange_strong(other, entry.get()) ? entry.release() : other;
  }

  std::array<std::atomic<const Entry*>, threshold(32, 2)> entries_{};
};

class Record final : public Grouping, public Node {
 public:
  Record(Place place, std::vector<Pair> pairs, Value model)
      : Grouping(place, std::move(pairs), {}), model_(std::move(model)), shape_(model_.object().shape()) {
    assert(shape_.size() == pairs_.size());
    members_.reserve(pairs_.size());
    for (const Pair& pair : pairs_) members_.push_back({pair.value});
    for (std::size_t position = 0; position < members_.size(); ++position) {
      members_[static_cast<std::size_t>(model_.object().values()[position].as_double())].position = position;
    }
  }

  Value evaluate(Frame& frame, const Value& context) const override {
    return context.is_array() ? apply(frame, context.items(), context.has(Value::tuples)) : build(frame, context);
  }

  const Node* as_node(NodeStore& /*store*/) const override { return this; }

  [[gnu::noinline]] Value apply(Frame& frame, Items items, bool are_tuples) const override {
    if (are_tuples) return Grouping::apply(frame, items, true);
    if (items.size() == 1) return build(frame, items[0]);
    GroupItems all;
    for (const Value& item : items) all.add(item);
    return build(frame, all.finish());
  }

 private:
  struct Member {
    Operand value;
    std::size_t position = 0;  ///< In the shape.
  };

  Value build(Frame& frame, const Value& context) const {
    Value result = Object::create_counted(shape_, shape_.size());
    Value* slots = Object::edit(result).slots();
    std::uint64_t absent = 0;
    spend(shape_.size());
    for (const Member& member : members_) {
      Value* const slot = slots + member.position;
      if (const Value* there = member.value.peek(frame, context)) {
        new (slot) Value(*there);
      } else {
        // Not evaluated in its place: if it failed half-way, `result` would destroy its remains a second time.
        Value value = member.value.node().evaluate(frame, context);
        new (slot) Value(std::move(value));
      }
      if (slot->is_missing()) absent |= std::uint64_t{1} << member.position % 64;
    }
    if (absent != 0) leave_out(Object::edit(result), absent);
    return result;
  }

  void leave_out(Object& object, std::uint64_t absent) const {
    // A counted shape is that of a program which its objects may outlive.
    const bool may_keep = !shape_.is_counted() && shape_.size() <= 64;
    const Shape* kept = may_keep ? partial_shapes_.find_or_add(shape_, absent) : nullptr;
    return kept != nullptr ? object.remove_missing(*kept) : object.remove_missing();
  }

  Value model_;  ///< Keeps the shape alive.
  const Shape& shape_;
  std::vector<Member> members_;
  mutable PartialShapes partial_shapes_;
};

class SoleMember final : public Grouping {
 public:
  SoleMember(Place place, std::vector<Pair> pairs) : Grouping(place, std::move(pairs), {}) {
    assert(pairs_.size() == 1);
  }

  Value apply(Frame& frame, Items items, bool are_tuples) const override {
    if (are_tuples || items.size() != 1) return Grouping::apply(frame, items, are_tuples);
    Heap::current().taken.add(Optimisation::Records);
    spend(2);
    Value key = pairs_[0].key.evaluate(frame, items[0]);
    if (!key.is_missing()) check_key(key);
    Value value = key.is_missing() ? Value() : pairs_[0].value.evaluate(frame, items[0]);
    if (value.is_missing()) return ObjectBuilder(0).finish();
    Shape& shape = Shape::create_counted(1);
    shape.add(std::move(key));
    Value object = Object::create_counted(shape, 1);
    shape.release();
    *Object::edit(object).slots() = std::move(value);
    return object;
  }
};

}  // namespace

const Grouping* make_sole_member(NodeStore& store, Place place, std::vector<Grouping::Pair> pairs) {
  return store.make<SoleMember>(place, std::move(pairs));
}

const Grouping* make_record(NodeStore& store, Place place, std::vector<Grouping::Pair> pairs, Value model) {
  return store.make<Record>(place, std::move(pairs), std::move(model));
}

}  // namespace jsonata::engine
