// The host's functions and objects, as the engine holds them.
#pragma once

#include <cstdint>
#include <jsonata/host.hpp>
#include <memory>
#include <optional>
#include <string_view>

#include "api/bridge.hpp"
#include "api/thread_exit.hpp"
#include "engine/value/function.hpp"
#include "engine/value/host_object.hpp"

namespace jsonata {

class Loan;

/// A host's thing, or with a null host none.
struct HandledThing {
  const Host* host = nullptr;
  std::uint64_t handle = 0;
};

/// What a public value of a function points to.
class PublicFunction : public engine::Function, public std::enable_shared_from_this<PublicFunction> {
 public:
  explicit PublicFunction(std::size_t parameter_count) : Function(engine::FunctionKind::Host, parameter_count) {}

  virtual const Loan* as_loan() const { return nullptr; }
  virtual HandledThing handled() const { return {}; }
  virtual std::size_t most_arguments() const { return SIZE_MAX; }
};

/// Null for any other value.
inline const PublicFunction* as_public_function(const engine::Value& value) {
  const bool is_public = value.is_function() && value.function().kind == engine::FunctionKind::Host;
  return is_public ? static_cast<const PublicFunction*>(&value.function()) : nullptr;
}

/// Throws S0401 or S0402.
std::shared_ptr<const PublicFunction> make_handled_function(std::shared_ptr<const Host> host, std::uint64_t handle,
                                                            std::size_t arity, std::string_view signature);

/// The storage of a value that was built with a host.
struct HostedStorage final : Storage, engine::ObjectHost, std::enable_shared_from_this<HostedStorage> {
  explicit HostedStorage(std::shared_ptr<const Host> its_host) : host(std::move(its_host)) {}

  engine::Value json_form(std::uint64_t handle) const override;
  bool is_truthy(std::uint64_t handle) const override;
  const void* identity() const override { return host.get(); }

  const std::shared_ptr<const Host> host;
};

inline const HostedStorage& home_of(const engine::HostObject& object) {
  return static_cast<const HostedStorage&>(object.host);
}

inline HandledThing handled_thing(const engine::Value& value) {
  if (const engine::HostObject* object = as_host_object(value)) return {home_of(*object).host.get(), object->handle};
  const PublicFunction* function = as_public_function(value);
  return function != nullptr ? function->handled() : HandledThing();
}

/// Runs the host's code from within the engine, and throws what it throws as the engine would.
template <typename Action>
auto in_host(Action action) {
  try {
    const engine::Handover to_host;
    return action();
  } catch (const Error& error) {
    engine::Error inner = Bridge::unpublish(error);
    inner.input_offset.reset();
    inner.origin.reset();  // It may be a place in another expression.
    inner.file.clear();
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

}  // namespace jsonata
