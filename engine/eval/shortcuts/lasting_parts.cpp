#include "engine/eval/shortcuts/lasting_parts.hpp"

#include <algorithm>

#include "engine/value/stack.hpp"

namespace jsonata::engine {
namespace {

/// Anything quicker is not worth keeping.
constexpr std::size_t least_lasting_work = threshold(128, 1);

/// Copies a result into an arena, exactly, and shares what lies in the lasting data. Throws for a result that could be
/// told from a second one, and for one that is too large.
class Keeper {
 public:
  Keeper(const LastingWork& work, Arena& arena) : work_(work), arena_(arena) {}

  Value keep(const Value& value, unsigned depth = 1) {
    spend();
    if (value.is_function() || is_nan(value) || value.has(Value::tuples | Value::whole_input) ||
        arena_.footprint() > work_.room()) {
      refuse();
    }
    const Value::Flags flags = value.flags() & ~Value::counted;
    if (depth > 1 && (value.is_missing() || (value.is_array() && flags != 0))) is_as_in_json = false;
    if (value.kind() < Kind::LongInteger || (!value.has(Value::counted) && work_.holds(value.storage()))) return value;
    // Other data may be reached another way too, and a copy would not be the same container as that.
    if (value.is_container() && !value.has(Value::counted) && value.storage() != nullptr) refuse();
    if (!value.is_container())
      return Value::pointing_to(value.kind(), arena_.copy(value.text()).data(), value.size(), flags);
    check_nesting(depth);
    if (value.is_array()) {
      // An empty array still needs an address of its own.
      auto* items = static_cast<Value*>(arena_.allocate(std::max<std::size_t>(value.items().size_bytes(), 1)));
      keep_all(value.items(), items, depth);
      return Value::pointing_to(Kind::Array, items, value.size(), flags);
    }
    Object& object = Object::create(arena_, keep_shape(value.object().shape()));
    keep_all(value.object().values(), object.slots(), depth);
    return Value::pointing_to(Kind::Object, &object, 0, 0);
  }

  /// False once a part has been kept that JSON does not have: a sequence, or a missing item.
  bool is_as_in_json = true;

 private:
  [[noreturn]] static void refuse() { fail("X1002", "the result cannot be kept"); }

  void keep_all(Items values, Value* out, unsigned depth) {
    for (const Value& value : values) new (out++) Value(keep(value, depth + 1));
  }

  const Shape& keep_shape(const Shape& shape) {
    const Shape*& kept = shapes_[&shape];
    if (kept == nullptr) {
      Shape& copy = Shape::create(arena_, shape.size());
      for (const Value& key : shape.keys()) copy.add(keep(key));
      kept = &copy;
    }
    return *kept;
  }

  const LastingWork& work_;
  Arena& arena_;
  ScratchMap<const Shape*, const Shape*> shapes_;  ///< The result holds them all meanwhile.
};

class LastingPart final : public Node {
 public:
  LastingPart(Recipe recipe, const Node* binding, Movable part)
      : recipe_(std::move(recipe)), binding_(binding), part_(part) {}

  Value evaluate(Frame& frame, const Value& context) const override {
    const Value data = binding_->evaluate(frame, context);
    const LastingWork* work = lasting_work_on(frame.run, data, false);
    const LastingEntry* entry = work != nullptr ? work->find(recipe_, data) : nullptr;
    if (const Product* product = entry != nullptr ? entry->product() : nullptr) {
      Heap::current().taken.add(Optimisation::LastingWork);
      frame.run.must_copy_result |= !product->is_as_in_json;
      return product->result;
    }
    const std::size_t began = work_done();
    Value result = part_.evaluate_in_turn(frame, context);
    if (const std::size_t spent = work_since(began); spent >= least_lasting_work) offer(frame.run, data, result, spent);
    return result;
  }

 private:
  /// Data that is used only once is spared the copy.
  void offer(Evaluation& run, const Value& data, const Value& result, std::size_t spent) const {
    LastingWork* work = lasting_work_on(run, data, true);
    LastingEntry* entry = work != nullptr ? work->find_or_add(recipe_, data) : nullptr;
    const std::size_t uses = entry != nullptr && !entry->is_refused() ? entry->claim_attempt(1) : 0;
    if (uses == 0) return;
    auto product = std::make_unique<Product>();
    Keeper keeper(*work, product->arena);
    const auto kept = on_trial(run, 4 * spent * uses, [&](const Trial& /*trial*/) { return keeper.keep(result); });
    if (!kept) return;
    product->result = *kept;
    product->is_as_in_json = keeper.is_as_in_json;
    entry->publish(std::move(product));
  }

  Recipe recipe_;
  const Node* binding_;
  Movable part_;
};

}  // namespace

const Node* make_lasting_part(NodeStore& store, Recipe recipe, const Node* binding, Movable part) {
  return store.make<LastingPart>(std::move(recipe), binding, part);
}

}  // namespace jsonata::engine
