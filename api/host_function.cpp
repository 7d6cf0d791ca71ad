// Functions across the boundary: the host's, called by an expression, and an expression's, called by the host.
#include <jsonata/value.hpp>

#include "api/crossing.hpp"
#include "engine/eval/calls/apply.hpp"
#include "engine/json/parse.hpp"
#include "engine/value/array.hpp"
#include "engine/value/unicode.hpp"

namespace jsonata {
namespace {

using engine::Arguments;
using engine::Call;

std::optional<engine::Contract> contract_for(std::string_view signature, bool is_strict) {
  if (engine::find_invalid_utf8(signature) != std::string_view::npos) {
    engine::fail("X1003", "the signature is not UTF-8");
  }
  if (signature.empty()) return std::nullopt;
  return engine::Contract(engine::parse_signature(signature), "the function", is_strict);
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

  Value lend(const engine::Value& function, Crossing& crossing) {
    const auto& loan = loans_.emplace_back(std::make_shared<Loan>(function, crossing, Passage::Data));
    return Bridge::publish(borrow_function(*loan), loan);
  }

 private:
  std::vector<std::shared_ptr<Loan>> loans_;
};

/// Gives what `action` does, which is the host's code, as a value of the evaluation.
template <typename Action>
engine::Value wait_for_host(Crossing& crossing, const Call& call, Passage passage, Action action) {
  Value result;
  {
    const Crossing::Waiting waiting(crossing, &call);
    result = in_host(action);
  }
  engine::check_deadline();
  return crossing.take_in(result, passage);
}

/// What `Value::function` makes.
class CallbackFunction final : public PublicFunction {
 public:
  CallbackFunction(Value::Callback callback, std::optional<engine::Contract> contract)
      : PublicFunction(contract ? contract->signature().parameters.size() : 1),
        callback_(std::move(callback)),
        contract_(std::move(contract)) {}

  engine::Value invoke(const Call& call, Arguments& arguments) const override {
    const engine::NestedCall nested(call.run);
    if (contract_) contract_->apply_to(arguments, call.context);
    Crossing& crossing = Crossing::of(call.run);
    Loans loans;
    std::vector<Value> published;
    published.reserve(arguments.size());
    for (const engine::Value& argument : arguments.all()) {
      published.push_back(argument.is_function() ? loans.lend(argument, crossing)
                                                 : crossing.hand_out(argument, Passage::Data));
    }
    return wait_for_host(crossing, call, Passage::Data, [&] { return callback_(published); });
  }

 private:
  Value::Callback callback_;
  std::optional<engine::Contract> contract_;
};

}  // namespace

struct Invocation::State {
  const Call& call;
  Crossing& crossing;
  engine::RunningState evaluation;
  std::vector<Value> arguments{};
};

/// What `Builder::add_function` makes.
class HandledFunction final : public PublicFunction {
 public:
  HandledFunction(std::shared_ptr<const Host> host, std::uint64_t handle, std::size_t parameter_count,
                  std::optional<engine::Contract> contract)
      : PublicFunction(parameter_count), host_(std::move(host)), handle_(handle), contract_(std::move(contract)) {}

  HandledThing handled() const override { return {host_.get(), handle_}; }

  engine::Value invoke(const Call& call, Arguments& arguments) const override {
    const engine::NestedCall nested(call.run);
    if (contract_) contract_->apply_to(arguments, call.context);
    Invocation::State state{call, Crossing::of(call.run), engine::thread_state.running};
    state.arguments.reserve(arguments.size());
    for (const engine::Value& argument : arguments.all())
      state.arguments.push_back(state.crossing.hand_out(argument, Passage::Functions));
    return wait_for_host(state.crossing, call, Passage::Functions,
                         [&] { return host_->call(handle_, Invocation(state)); });
  }

 private:
  std::shared_ptr<const Host> host_;
  std::uint64_t handle_;
  std::optional<engine::Contract> contract_;
};

std::shared_ptr<const PublicFunction> make_handled_function(std::shared_ptr<const Host> host, std::uint64_t handle,
                                                            std::size_t arity, std::string_view signature) {
  return std::make_shared<const HandledFunction>(std::move(host), handle, arity, contract_for(signature, false));
}

std::span<const Value> Invocation::arguments() const noexcept { return state_.arguments; }

Value Invocation::context() const {
  return publishing_errors([&] {
    const engine::Handover to_evaluation(state_.evaluation);
    return state_.crossing.hand_out(state_.call.context, Passage::Functions);
  });
}

std::chrono::system_clock::time_point Invocation::now() const {
  const std::chrono::milliseconds since_1970(static_cast<std::int64_t>(state_.call.run.now()));
  return std::chrono::system_clock::time_point(since_1970);
}

engine::Value HostedStorage::json_form(std::uint64_t handle) const {
  const std::optional<std::string> json = in_host([&] { return host->to_json(handle); });
  return json ? engine::parse_json(*json) : engine::Value();
}

bool HostedStorage::is_truthy(std::uint64_t handle) const {
  return in_host([&] { return host->is_truthy(handle); });
}

Value Value::function(Callback callback, std::string_view signature) {
  return publishing_errors([&] {
    const auto function = std::make_shared<const CallbackFunction>(std::move(callback), contract_for(signature, true));
    return Bridge::publish(borrow_function(*function), function);
  });
}

Value Value::call(const std::vector<Value>& arguments) const {
  return publishing_errors([&] {
    const PublicFunction* function = as_public_function(Bridge::view(*this));
    const Loan* loan = function != nullptr ? function->as_loan() : nullptr;
    if (loan == nullptr || !loan->is_usable() || loan->crossing.wait.call == nullptr) Loan::fail_ended();
    Crossing& crossing = loan->crossing;
    const Call& call = *crossing.wait.call;
    const engine::Handover to_evaluation(crossing.wait.state);
    const Crossing::Waiting running(crossing, nullptr);
    Arguments taken;
    for (const Value& argument : arguments) taken.push(crossing.take_in(argument, loan->passage));
    engine::Value result = engine::Callback(call, loan->function).call(taken);
    collapse_in_place(result);
    return crossing.hand_out(result, loan->passage);
  });
}

}  // namespace jsonata
