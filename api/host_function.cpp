// Functions across the boundary: the host's, called by an expression, and an expression's, called by the host.
#include <cxxabi.h>
#include <atomic>
#include <jsonata/value.hpp>
#include <thread>

#include "api/bridge.hpp"
#include "engine/eval/apply.hpp"
#include "engine/value/array.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata {
namespace {

using engine::Arguments;
using engine::Call;

/// What a public value of a function points to.
class PublicFunction : public engine::Function {
 public:
  explicit PublicFunction(std::size_t parameter_count) : Function(Form::Other, parameter_count) {}

  /// The engine's function that this stands for, if it is one that has been lent and may be used here and now.
  virtual const engine::Value* lent_function() const { return nullptr; }
};

/// A function argument of a host function. The handle may be kept; the loan ends when that function returns.
class Loan final : public PublicFunction {
 public:
  Loan(const engine::Value& function, const Call& lender)
      : PublicFunction(function.function().arity), call(lender), function_(function) {}

  const engine::Value* lent_function() const override {
    const bool is_usable = is_open && thread_ == std::this_thread::get_id() && heap_ == &engine::Heap::current();
    return is_usable ? &function_ : nullptr;
  }
  engine::Value invoke(const Call& /*call*/, Arguments& /*arguments*/) const override { fail_ended(); }
  [[noreturn]] static void fail_ended() {
    engine::fail("X3002", "only a function that a running host function was given can be called, and only by it");
  }

  const Call& call;
  std::atomic<bool> is_open = true;

 private:
  const engine::Value& function_;
  const std::thread::id thread_ = std::this_thread::get_id();
  const engine::Heap* const heap_ = &engine::Heap::current();
};

const PublicFunction& function_of(const Value& value) {
  return static_cast<const PublicFunction&>(Bridge::view(value).function());
}

/// The host's value as one of the current evaluation.
engine::Value take_in(const Value& value) {
  if (value.type() != Value::Type::Function) return thaw(Bridge::view(value));
  const engine::Value* lent = function_of(value).lent_function();
  if (lent == nullptr) engine::fail("X3002", "a host function can only hand on a function that it was given");
  return *lent;
}

/// Ends the loans of one call, however that ends.
class Loans {
 public:
  Loans() = default;
  ~Loans() {
    for (const auto& loan : loans_) loan->is_open = false;
  }
  Loans(const Loans&) = delete;
  Loans& operator=(const Loans&) = delete;

  Value lend(const engine::Value& function, const Call& call) {
    const auto& loan = loans_.emplace_back(std::make_shared<Loan>(function, call));
    return Bridge::publish(borrow_function(*loan), loan);
  }

 private:
  std::vector<std::shared_ptr<Loan>> loans_;
};

class HostFunction final : public PublicFunction {
 public:
  HostFunction(Value::Callback callback, std::optional<engine::Contract> contract)
      : PublicFunction(contract ? contract->signature().parameters.size() : 1),
        callback_(std::move(callback)),
        contract_(std::move(contract)) {}

  engine::Value invoke(const Call& call, Arguments& arguments) const override {
    const engine::NestedCall nested(call.run);
    if (contract_) contract_->apply_to(arguments, call.context);
    Loans loans;
    std::vector<Value> published;
    for (const engine::Value& argument : arguments.all()) {
      const engine::Value& given = argument.has(engine::Value::whole_input) ? argument.items()[0] : argument;
      published.push_back(given.is_function() ? loans.lend(given, call) : Bridge::publish_copy(given));
    }
    const Value result = run_callback(published);
    engine::check_deadline();
    return take_in(result);
  }

 private:
  Value run_callback(std::span<const Value> arguments) const {
    try {
      return callback_(arguments);
    } catch (const Error& error) {
      engine::Error inner = Bridge::unpublish(error);
      inner.input_offset.reset();
      inner.origin.reset();  // It may be a place in another expression.
      throw std::move(inner);
    } catch (const std::bad_alloc&) {
      throw;
    } catch (const std::exception& error) {
      engine::fail("X3001", std::string("a host function failed: ") + error.what());
    } catch (const abi::__forced_unwind&) {
      throw;  // The thread is being cancelled.
    } catch (...) {
      engine::fail("X3001", "a host function failed");
    }
  }

  Value::Callback callback_;
  std::optional<engine::Contract> contract_;
};

}  // namespace

Value Value::function(Callback callback, std::string_view signature) {
  return publishing_errors([&] {
    if (engine::find_invalid_utf8(signature) != std::string_view::npos) {
      engine::fail("X1003", "the signature is not UTF-8");
    }
    std::optional<engine::Contract> contract;
    if (!signature.empty()) contract.emplace(engine::parse_signature(signature), "the function", true);
    const auto function = std::make_shared<const HostFunction>(std::move(callback), std::move(contract));
    return Bridge::publish(borrow_function(*function), function);
  });
}

Value Value::call(const std::vector<Value>& arguments) const {
  return publishing_errors([&] {
    const engine::Value* function = type() == Type::Function ? function_of(*this).lent_function() : nullptr;
    if (function == nullptr) Loan::fail_ended();
    Arguments taken;
    for (const Value& argument : arguments) taken.push(take_in(argument));
    engine::Value result = engine::Callback(static_cast<const Loan&>(function_of(*this)).call, *function).call(taken);
    collapse_in_place(result);
    return Bridge::publish_copy(result);
  });
}

}  // namespace jsonata
