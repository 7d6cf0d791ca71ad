#include "engine/eval/shortcuts/membership.hpp"

namespace jsonata::engine {
namespace {

class IndexedIn final : public Link {
 public:
  IndexedIn(Site site, OperatorSite written, const Node* left, const Node* right)
      : site_(site), left_(left), right_(right), written_(std::move(written)) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    return follow(frame, context, left_.evaluate(frame, context));
  }

  Value follow(Frame& frame, const Value& context, Value wanted) const override {
    const Value list = right_.evaluate(frame, context);
    const bool is_scalar = !wanted.is_missing() && wanted.kind() < Kind::Array;
    if (ArrayNotes* notes = is_scalar && is_worth_indexing(list) ? notes_on(frame.run, site_, list) : nullptr) {
      const auto found = notes->try_search(frame.run, [&](const Trial& trial) {
        const auto key_of = [](const Value& item) { return std::optional(item); };
        return notes->index_of(trial, list.items(), key_of).includes(list, wanted);
      });
      if (found) {
        Heap::current().taken.add(Optimisation::Joins);
        return Value::boolean(*found);
      }
    }
    return operate(written_, wanted, list);
  }

 private:
  Site site_;
  Operand left_;
  Operand right_;
  OperatorSite written_;
};

}  // namespace

const Link* make_indexed_in(NodeStore& store, Site site, OperatorSite written, const Node* left, const Node* right) {
  return store.make<IndexedIn>(site, std::move(written), left, right);
}

}  // namespace jsonata::engine
