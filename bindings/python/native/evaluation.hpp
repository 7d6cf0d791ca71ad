// One evaluation, or one stream of them, as Python sees it: its settings, the Python objects that the engine has
// handles for, and the way into the library and back.
#pragma once

#include <chrono>
#include <jsonata/jsonata.hpp>
#include <memory>
#include <unordered_map>
#include <vector>

#include "bindings/python/native/interpreter_lock.hpp"
#include "bindings/python/native/package.hpp"

namespace jsonata::python {

struct Settings {
  Limits limits{};
  bool validates_input = true;  ///< Otherwise what is not data is opaque.
  bool null_is_none = true;     ///< Otherwise it is `NULL_VALUE`.
};

class Evaluation final : public Host, public std::enable_shared_from_this<Evaluation> {
 public:
  /// An opaque object, or a function.
  struct Thing {
    py::object object;
    py::object call{};           ///< For a function: what to call.
    bool takes_context = false;  ///< That is given the context and a list of the arguments.
  };

  explicit Evaluation(const Settings& its_settings) : settings(its_settings) {}

  /// The same object gets the same handle.
  std::uint64_t handle_for(Thing thing);
  const Thing& thing(std::uint64_t handle) const;
  std::size_t thing_count() const { return things_.size(); }
  /// Lets go of all Python objects but the first things. Python's collector cannot see through the library's values, so
  /// this must be called once the others are no longer needed.
  void forget_all_but(std::size_t count);

  /// Calls the library, and raises what it throws. `action` may let go of the lock.
  template <typename Action>
  auto in_library(Action action) {
    refuse_signal_handler();
    try {
      auto result = action();
      lock.take_back();
      return result;
    } catch (const Error& error) {
      lock.take_back();
      raise(exception_for(error));
    } catch (...) {
      lock.take_back();
      throw;
    }
  }

  /// The same for a call that evaluates: it lets go of the lock if it is long, and Ctrl-C stops it.
  template <typename Action>
  auto evaluating(Action action) {
    const Heartbeat heartbeat([this] { return goes_on(); });
    return in_library(action);
  }

  /// Throws X3004 within a signal handler that has interrupted the engine on this thread.
  static void refuse_signal_handler();

  Value call(std::uint64_t handle, const Invocation& invocation) const override;
  std::optional<std::string> to_json(std::uint64_t handle) const override;
  bool is_truthy(std::uint64_t handle) const override;

  bool is_in_python() const { return calls_into_python_ > 0; }
  /// An argument for a Python function.
  py::object argument_from(const Value& value) const;

  const Settings settings;
  bool has_context_function = false;
  mutable InterpreterLock lock;

 private:
  struct Converted {
    Value value;
    py::object object;
  };

  template <typename Action>
  auto in_python(Action action) const;
  bool goes_on() noexcept;
  py::object exception_for(const Error& error);

  std::vector<Thing> things_;
  std::unordered_map<PyObject*, std::uint64_t> handles_;
  mutable std::vector<Converted> large_arguments_;  ///< The latest few.
  mutable py::object raised_;                       ///< By Python code that the engine called, and on its way out.
  mutable unsigned calls_into_python_ = 0;
  mutable unsigned beats_with_lock_ = 0;
  std::chrono::steady_clock::time_point next_look_for_signals_;
};

/// A function of an expression, given to a Python function.
struct Lambda {
  Value function;
  std::shared_ptr<Evaluation> evaluation;
  std::uintptr_t stack = current_stack();

  /// Tells threads apart, and greenlets.
  static std::uintptr_t current_stack();
  py::object operator()(const py::args& arguments) const;
};

}  // namespace jsonata::python
