#include "engine/eval/shortcuts/membership.hpp"

#include "engine/eval/shortcuts/join.hpp"

namespace jsonata::engine {
namespace {

class IndexedIn final : public Link {
 public:
  IndexedIn(Membership membership, OperatorSite written, const Node* left, const Node* right)
      : membership_(std::move(membership)), left_(left), right_(right), written_(std::move(written)) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    return follow(frame, context, left_.evaluate(frame, context));
  }

  Value follow(Frame& frame, const Value& context, Value wanted) const override {
    const bool is_scalar = !wanted.is_missing() && wanted.kind() < Kind::Array;
    const Value all = membership_.variable != nullptr ? membership_.variable->evaluate(frame, context) : Value();
    if (all.is_array()) {
      const auto found =
          is_scalar ? search(frame.run, membership_.of_members, all, membership_.names, wanted) : std::nullopt;
      return found ? Value::boolean(*found) : operate(written_, wanted, right_.evaluate(frame, context));
    }
    const Value list = right_.evaluate(frame, context);
    const auto found = is_scalar ? search(frame.run, membership_.of_list, list, {}, wanted) : std::nullopt;
    return found ? Value::boolean(*found) : operate(written_, wanted, list);
  }

 private:
  /// Nothing if the plain search must be made.
  static std::optional<bool> search(Evaluation& run, const Searcher& searcher, const Value& array, Items names,
                                    const Value& wanted) {
    const auto key_of = [&](const Value& item) -> std::optional<Value> {
      if (names.empty()) return item;
      // A path flattens an array, by rules that depend on the other items.
      std::optional<Value> key = follow_names(run, item, names);
      return key && key->is_array() ? std::nullopt : std::move(key);
    };
    return searcher.with_notes(run, array, [&](ArrayNotes& notes) {
      const auto found = notes.try_search(run, [&](const Trial& trial) -> std::optional<bool> {
        const ArrayIndex& index = notes.index_of(trial, array.items(), key_of);
        if (!index.knows_every_key()) return {};
        Heap::current().taken.add(Optimisation::Joins);
        return index.any_of(array, wanted,
                            [&](const Value& item) { return identical(key_of(item).value_or(Value()), wanted); });
      });
      return found.value_or(std::nullopt);
    });
  }

  Membership membership_;
  Operand left_;
  Operand right_;
  OperatorSite written_;
};

}  // namespace

const Link* make_indexed_in(NodeStore& store, Membership membership, OperatorSite written, const Node* left,
                            const Node* right) {
  return store.make<IndexedIn>(std::move(membership), std::move(written), left, right);
}

}  // namespace jsonata::engine
