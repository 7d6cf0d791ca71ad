#include "api/crossing.hpp"

#include <algorithm>

#include "api/run.hpp"
#include "engine/eval/calls/closure.hpp"
#include "engine/value/compare.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/identity.hpp"

namespace jsonata {
namespace {

using engine::Kind;

/// Which of the host's functions a copy shares as they are.
enum class Shared { HandledFunctions, AllFunctions };

/// Gives a new storage a share in the host's things that are put into it.
class Publisher final : public engine::CopyKeeper {
 public:
  Publisher(Storage& storage, Crossing* lender, Shared shared = Shared::HandledFunctions)
      : storage_(storage), lender_(lender), shared_(shared) {
    allows_nan = storage.extras.nan;
  }

  void keep(const engine::HostObject& object) override {
    const HostedStorage& home = home_of(object);
    if (std::exchange(latest_home_, &home) == &home) return;
    storage_.others.emplace_back(home.shared_from_this());
    storage_.extras.add(home.extras);
    storage_.note_sharing_in(home);
  }

  engine::Value pass_on(const engine::Value& function) override {
    const PublicFunction* known = as_public_function(function);
    std::shared_ptr<const PublicFunction> passed;
    if (known != nullptr && (shared_ == Shared::AllFunctions || known->handled().host != nullptr)) {
      passed = known->shared_from_this();
    } else if (lender_ != nullptr) {
      passed = lender_->lend(function);
    } else {
      check_showable(function);
      return {};
    }
    storage_.others.emplace_back(passed);
    storage_.extras.functions = true;
    return borrow_function(*passed);
  }

 private:
  Storage& storage_;
  Crossing* lender_;
  Shared shared_;
  const HostedStorage* latest_home_ = nullptr;
};

Value publish_scalar(const engine::Value& value, const Extras& extras) {
  if (!extras.nan) check_showable(value);
  return value.is_missing() ? Value() : Bridge::publish(value, nullptr);
}

Value publish_unshared(const engine::Value& value, const Extras& extras, Crossing* lender,
                       Shared shared = Shared::HandledFunctions) {
  if (value.kind() < Kind::LongInteger) return publish_scalar(value, extras);
  // Its own storage has all that it needs.
  if (const engine::HostObject* object = as_host_object(value))
    return Bridge::publish(value, std::shared_ptr<const Storage>(home_of(*object).shared_from_this()));
  auto storage = std::make_shared<Storage>();
  storage->extras.nan = extras.nan;
  Publisher publisher(*storage, lender, shared);
  const engine::Value frozen = freeze_all(value, storage->arena, publisher);
  return Bridge::publish(frozen, std::move(storage));
}

bool is_result(const Value& value) {
  const Storage* storage = Bridge::storage(value);
  return storage != nullptr && storage->expression != nullptr;
}

}  // namespace

Value Bridge::publish_copy(const engine::Value& value, const Extras& allowed) {
  return publish_unshared(value, allowed, nullptr);
}

Value Bridge::copy_whole(const Value& value) {
  engine::enter_engine();
  const TemporaryHeap heap;
  return publish_unshared(view(value), extras(value), nullptr, Shared::AllFunctions);
}

Value publish(const engine::Value& value, const Lenders& lenders, const Extras& extras, Crossing* lender) {
  if (lenders.input == nullptr || value.kind() < Kind::LongInteger || value.is_function())
    return publish_unshared(value, extras, lender);
  const Value& input = *lenders.input;
  if (!value.has(engine::Value::counted) && !is_slice(value) && lenders.bindings->empty() &&
      !lenders.program->holds_constant(value) && Bridge::owner(input) != nullptr) {
    engine::Value part = value;
    if (part.is_array()) part.remove_flags(part.flags());
    return Bridge::publish(part, Bridge::owner(input));
  }
  if (is_result(input) || lenders.bindings->may_lack_some()) return publish_unshared(value, extras, lender);
  auto storage = std::make_shared<Storage>();
  storage->extras = {.functions = Bridge::extras(input).functions, .nan = extras.nan};
  for (const Value* binding : *lenders.bindings) {
    if (is_result(*binding)) return publish_unshared(value, extras, lender);
    storage->share_in(*binding);
  }
  if (const Storage* held = Bridge::storage(input)) storage->note_sharing_in(*held);
  storage->input = Bridge::owner(input);
  storage->expression = *lenders.expression;
  // A small result is about as large as the heap that it was made in.
  if (value.has(engine::Value::counted))
    storage->arena.start_with(std::min<std::size_t>(engine::Heap::current().footprint(), 4096));
  Publisher publisher(*storage, lender);
  const engine::Value frozen = freeze(value, storage->arena, &publisher);
  return Bridge::publish(frozen, std::move(storage));
}

Loan::Loan(const engine::Value& lent, Crossing& lender, Passage its_passage)
    : PublicFunction(lent.function().arity),
      function(lent),
      crossing(lender),
      passage(its_passage),
      ignores_further_arguments_(is_closure(lent) && !as_closure(lent).lambda.contract) {}

engine::Value Loan::invoke(const engine::Call& call, engine::Arguments& arguments) const {
  if (passage != Passage::Functions || !is_usable() || &crossing != &Crossing::of(call.run)) fail_ended();
  const engine::NestedCall nested(call.run);
  return apply(function, call, arguments);
}

void Loan::fail_ended() {
  engine::fail("X3002",
               "a function of an expression can be called only while its evaluation waits for a host function");
}

/// Keeps the host's things that enter an evaluation alive until it ends.
class Crossing::Intake final : public engine::CopyKeeper {
 public:
  Intake(Crossing& crossing, Passage passage) : crossing_(crossing), passage_(passage) {}

  void keep(const engine::HostObject& object) override {
    const HostedStorage& home = home_of(object);
    hold(home.shared_from_this(), sizeof(home) + home.arena.footprint());
    crossing_.extras_.add(home.extras);
  }

  engine::Value pass_on(const engine::Value& function) override {
    const PublicFunction& given = *as_public_function(function);
    const Loan* loan = given.as_loan();
    if (loan != nullptr && loan->is_usable() && &loan->crossing == &crossing_) return loan->function;
    if (loan != nullptr || (passage_ == Passage::Data && given.handled().host == nullptr))
      engine::fail("X3002", "a host function can only hand on a function that it was given");
    hold(given.shared_from_this(), held_function_size);
    return function;
  }

 private:
  static constexpr std::size_t held_function_size = 256;

  void hold(std::shared_ptr<const void> thing, std::size_t bytes) {
    // Nothing that is handed out may share in this list, or the host could give it back and make a cycle of owners.
    crossing_.run_.must_copy_result = true;
    std::vector<std::shared_ptr<const void>>& held = crossing_.taken_in_;
    if (!held.empty() && held.back() == thing) return;
    const Value* input = crossing_.lenders_.input;
    if (input != nullptr && !thing.owner_before(Bridge::owner(*input)) && !Bridge::owner(*input).owner_before(thing))
      return;
    engine::Heap::current().charge(bytes);
    held.push_back(std::move(thing));
  }

  Crossing& crossing_;
  Passage passage_;
};

Crossing& Crossing::of(engine::Evaluation& run) { return static_cast<Run*>(run.embedder)->crossing(); }

Crossing::~Crossing() {
  for (const auto& loan : loans_) loan->is_open = false;
}

Value Crossing::hand_out(const engine::Value& value, Passage passage) {
  constexpr std::size_t large = 8192;  // More than the first chunk of any copy.
  const engine::Value& given = value.has(engine::Value::whole_input) ? value.items()[0] : value;
  Extras allowed = extras_;
  allowed.nan |= passage == Passage::Functions;
  if (given.kind() < Kind::LongInteger) return publish_scalar(given, allowed);
  for (const HandedOut& earlier : handed_out_) {
    if (earlier.original.kind() == given.kind() && earlier.original.is_same(given) && earlier.passage == passage &&
        earlier.changes == run_.changes)
      return earlier.copy;
  }
  Value copy = publish(given, run_.must_copy_result ? Lenders() : lenders_, allowed,
                       passage == Passage::Functions ? this : nullptr);
  const Storage* storage = Bridge::storage(copy);
  if (storage != nullptr && !Bridge::view(copy).is_same(given) && storage->arena.footprint() > large)
    handed_out_[handed_out_count_++ % handed_out_.size()] = {given, copy, passage, run_.changes};
  return copy;
}

engine::Value Crossing::take_in(const Value& value, Passage passage) {
  const engine::Value given = Bridge::view(value);
  extras_.nan |= Bridge::extras(value).nan || (passage == Passage::Functions && is_nan(given));
  Intake intake(*this, passage);
  return thaw(given, &intake);
}

std::shared_ptr<const Loan> Crossing::lend(const engine::Value& function) {
  engine::Heap::current().charge(sizeof(Loan));
  return loans_.emplace_back(std::make_shared<Loan>(lent_.emplace_back(function), *this, Passage::Functions));
}

}  // namespace jsonata
