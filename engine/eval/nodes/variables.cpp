#include "engine/eval/nodes/variables.hpp"

namespace jsonata::engine {
namespace {

class Context final : public CollapsingNode<Context> {
 public:
  static Value produce(Frame& /*frame*/, const Value& context) {
    return context.has(Value::whole_input) ? context.items()[0] : context;
  }
  Leaf leaf() const override { return {Leaf::Start::Context}; }
};

class Root final : public Node {
  Value evaluate(Frame& frame, const Value& /*context*/) const override { return frame.run.root; }
  Leaf leaf() const override { return {Leaf::Start::Root}; }
};

class Global final : public Node {
 public:
  Global(Value name, Value otherwise) : name_(std::move(name)), otherwise_(std::move(otherwise)) {}

  Value evaluate(Frame& frame, const Value& /*context*/) const override {
    if (frame.run.bindings == nullptr) return otherwise_;
    return frame.run.bindings->find(name_.text()).value_or(otherwise_);
  }

 private:
  Value name_;
  Value otherwise_;
};

class LocalVariable final : public CollapsingNode<LocalVariable> {
 public:
  explicit LocalVariable(Slot slot) : slot_(slot) {}

  Value produce(Frame& frame, const Value& /*context*/) const { return slot_.in(frame); }
  Leaf leaf() const override { return slot_.hops == Slot::in_frame ? Leaf{Leaf::Start::Local, slot_.index} : Leaf{}; }

 private:
  Slot slot_;
};

class Lookup final : public CollapsingNode<Lookup> {
 public:
  Lookup(Value name, std::vector<Candidate> candidates, const Node* otherwise)
      : name_(std::move(name)), candidates_(std::move(candidates)), otherwise_(otherwise) {}

  Value produce(Frame& frame, const Value& context) const {
    for (const Candidate& candidate : candidates_) {
      const Value& held = candidate.slot.in(frame);
      if (!candidate.is_tuple) {
        if (held.is_assigned()) return held;
      } else if (const Value* found = held.is_object() ? held.object().find(name_.text()) : nullptr) {
        return *found;
      }
    }
    return otherwise_->evaluate_raw(frame, context);
  }

 private:
  Value name_;
  std::vector<Candidate> candidates_;
  const Node* otherwise_;
};

class NamedLookup final : public CollapsingNode<NamedLookup> {
 public:
  NamedLookup(Value name, bool outermost_only, const Node* otherwise)
      : name_(std::move(name)), outermost_only_(outermost_only), otherwise_(otherwise) {}

  Value produce(Frame& frame, const Value& context) const {
    const Value* found = find_name(outermost_only_ ? outermost(*frame.scope) : *frame.scope, name_.text());
    return found != nullptr ? *found : otherwise_->evaluate_raw(frame, context);
  }

 private:
  Value name_;
  bool outermost_only_;
  const Node* otherwise_;
};

class Bind final : public CollapsingNode<Bind> {
 public:
  Bind(Slot slot, const Node* value) : slot_(slot), value_(value) {}

  Value produce(Frame& frame, const Value& context) const {
    Value value = value_.evaluate(frame, context);
    slot_.in(frame) = as_assigned(value);
    return value;
  }

 private:
  Slot slot_;
  Operand value_;
};

class NamedBind final : public CollapsingNode<NamedBind> {
 public:
  NamedBind(Value name, const Node* value) : name_(std::move(name)), value_(value) {}

  Value produce(Frame& frame, const Value& context) const {
    Value value = value_->evaluate(frame, context);
    bind_name(*frame.scope, name_, value);
    return value;
  }

 private:
  Value name_;
  const Node* value_;
};

}  // namespace

const Node* make_context(NodeStore& store) { return store.make<Context>(); }
const Node* make_root(NodeStore& store) { return store.make<Root>(); }
const Node* make_global(NodeStore& store, Value name, Value otherwise) {
  return store.make<Global>(std::move(name), std::move(otherwise));
}
const Node* make_variable(NodeStore& store, Slot slot) { return store.make<LocalVariable>(slot); }
const Node* make_lookup(NodeStore& store, Value name, std::vector<Candidate> candidates, const Node* otherwise) {
  return store.make<Lookup>(std::move(name), std::move(candidates), otherwise);
}
const Node* make_named_lookup(NodeStore& store, Value name, bool outermost_only, const Node* otherwise) {
  return store.make<NamedLookup>(std::move(name), outermost_only, otherwise);
}
const Node* make_bind(NodeStore& store, Slot slot, const Node* value) { return store.make<Bind>(slot, value); }
const Node* make_named_bind(NodeStore& store, Value name, const Node* value) {
  return store.make<NamedBind>(std::move(name), value);
}

}  // namespace jsonata::engine
