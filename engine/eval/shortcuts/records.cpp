#include "engine/eval/shortcuts/records.hpp"

namespace jsonata::engine {
namespace {

class Record final : public Grouping {
 public:
  Record(Place place, std::vector<Pair> pairs, Value model)
      : Grouping(place, std::move(pairs), {}),
        model_(std::move(model)),
        shape_(model_.object().shape()),
        positions_(pairs_.size()) {
    assert(shape_.size() == pairs_.size());
    for (std::uint32_t position = 0; position < positions_.size(); ++position) {
      positions_[static_cast<std::size_t>(model_.object().values()[position].as_double())] = position;
    }
  }

  Value apply(Frame& frame, Items items, bool are_tuples) const override {
    if (are_tuples) return Grouping::apply(frame, items, true);
    if (items.size() == 1) return build(frame, items[0]);
    GroupItems all;
    for (const Value& item : items) all.add(item);
    return build(frame, all.finish());
  }

 private:
  Value build(Frame& frame, const Value& context) const {
    Value result = Object::create_counted(shape_, pairs_.size());
    Value* members = Object::edit(result).slots();
    bool is_complete = true;
    spend(pairs_.size());
    for (std::size_t index = 0; index < pairs_.size(); ++index) {
      // Not evaluated in its place: if it failed half-way, `result` would destroy its remains a second time.
      Value member = pairs_[index].value.evaluate(frame, context);
      is_complete = is_complete && !member.is_missing();
      new (members + positions_[index]) Value(std::move(member));
    }
    if (!is_complete) Object::edit(result).remove_missing();
    return result;
  }

  Value model_;  ///< Keeps the shape alive.
  const Shape& shape_;
  std::vector<std::uint32_t> positions_;  ///< Of each pair in the shape.
};

}  // namespace

const Grouping* make_record(NodeStore& store, Place place, std::vector<Grouping::Pair> pairs, Value model) {
  return store.make<Record>(place, std::move(pairs), std::move(model));
}

}  // namespace jsonata::engine
