// Functions across the boundary: the host's, called by an expression, and an expression's, called by the host.
#include <atomic>
#include <jsonata/value.hpp>
#include <thread>

#include "api/bridge.hpp"
#include "api/thread_exit.hpp"
#include "engine/eval/calls/apply.hpp"
#include "engine/value/array.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata {
namespace {

using engine::Arguments;
using engine::Call;

class Loan;

/// What a public value of a function points to.
class PublicFunction : public engine::Function {
 public:
  explicit PublicFunction(std::size_t parameter_count) : Function(engine::FunctionKind::Other, parameter_count) {}

  /// This, if it is a function that has been lent and may be used on this thread now.
  virtual const Loan* open_loan() const { return nullptr; }
};

/// A function argument of a host function. The handle may be kept; the loan ends when that function returns.
class Loan final : public PublicFunction {
 public:
  Loan(const engine::Value& lent, const Call& lender)
      : PublicFunction(lent.function().arity), function(lent), call(lender) {}

  const Loan* open_loan() const override { return is_open && thread_ == std::this_thread::get_id() ? this : nullptr; }
  engine::Value invoke(const Call& /*call*/, Arguments& /*arguments*/) const override { fail_ended(); }
  [[noreturn]] static void fail_ended() {
    engine::fail("X3002", "only a function that a running host function was given can be called, and only by it");
  }

  const engine::Value& function;
  const Call& call;
  const engine::RunningState evaluation = engine::thread_state.running;
  std::atomic<bool> is_open = true;

 private:
  const std::thread::id thread_ = std::this_thread::get_id();
};

const Loan* open_loan(const Value& value) {
  if (value.type() != Value::Type::Function) return nullptr;
  return static_cast<const PublicFunction&>(Bridge::view(value).function()).open_loan();
}

/// The host's value as one of the current evaluation.
engine::Value take_in(const Value& value) {
  if (value.type() != Value::Type::Function) return thaw(Bridge::view(value));
  const Loan* loan = open_loan(value);
  if (loan == nullptr || loan->evaluation.heap != &engine::Heap::current()) {
    engine::fail("X3002", "a host function can only hand on a function that it was given");
  }
  return loan->function;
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
      const engine::Handover to_host;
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
    } catch (const ThreadExit&) {
      throw;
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
    const Loan* loan = open_loan(*this);
    if (loan == nullptr) Loan::fail_ended();
    const engine::Handover to_evaluation(loan->evaluation);
    Arguments taken;
    for (const Value& argument : arguments) taken.push(take_in(argument));
    engine::Value result = engine::Callback(loan->call, loan->function).call(taken);
    collapse_in_place(result);
    return Bridge::publish_copy(result);
  });
}

}  // namespace jsonata
