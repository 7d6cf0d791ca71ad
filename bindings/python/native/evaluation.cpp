#include "bindings/python/native/evaluation.hpp"

#include "bindings/python/native/stack_left.hpp"
#include "bindings/python/native/to_python.hpp"
#include "bindings/python/native/to_value.hpp"

namespace jsonata::python {
namespace {

thread_local bool is_handling_signals = false;

py::object caught(const py::error_already_set& error) {
  if (error.trace()) PyException_SetTraceback(error.value().ptr(), error.trace().ptr());
  return error.value();
}

std::span<const View> parts_of(View container) {
  return container.type() == Value::Type::Array ? container.items() : container.values();
}

}  // namespace

std::uint64_t Evaluation::handle_for(Thing thing) {
  // Where a function is not taken for one, it is opaque, so its two roles need two handles.
  if (const auto found = handles_.find(thing.object.ptr());
      found != handles_.end() && !things_[found->second].call == !thing.call) {
    return found->second;
  }
  handles_[thing.object.ptr()] = things_.size();
  things_.push_back(std::move(thing));
  return things_.size() - 1;
}

const Evaluation::Thing& Evaluation::thing(std::uint64_t handle) const { return things_.at(handle); }

void Evaluation::forget_all_but(std::size_t count) {
  std::erase_if(handles_, [&](const auto& entry) { return entry.second >= count; });
  things_.resize(count);
  large_arguments_.clear();
  raised_ = {};
}

void Evaluation::refuse_signal_handler() {
  if (is_handling_signals) raise(to_exception({"X3004", "a signal handler cannot use the engine that it interrupted"}));
}

bool Evaluation::goes_on() noexcept {
  constexpr unsigned beats_of_short_work = 8;
  constexpr std::chrono::milliseconds between_looks(50);
  if (lock.is_held() && ++beats_with_lock_ < beats_of_short_work) return true;
  const auto now = std::chrono::steady_clock::now();
  if (now >= next_look_for_signals_) {
    lock.take_back();
    is_handling_signals = true;
    if (PyErr_CheckSignals() != 0) raised_ = caught(py::error_already_set());
    is_handling_signals = false;
    next_look_for_signals_ = now + between_looks;
    if (raised_) return false;
  }
  lock.let_go();
  return true;
}

py::object Evaluation::exception_for(const Error& error) {
  py::object raised = std::exchange(raised_, {});
  // `$eval` gives a code of its own to whatever fails within it.
  const bool is_from_python = error.code() == "X3001" || error.code() == "X2004" || error.code() == "D3121";
  return raised && is_from_python ? raised : to_exception(error);
}

/// Runs Python code for the engine. What it raises is kept, and the engine gets an error to unwind with.
template <typename Action>
auto Evaluation::in_python(Action action) const {
  // Python assumes that it has plenty of stack.
  constexpr std::size_t for_python = std::size_t{1} << 20;
  const ThreadStack& stack = ThreadStack::own();
  if (stack.has_less_than(std::min(for_python, stack.size / 2)))
    throw Error("D1011", "function calls are nested too deeply to leave Python enough of this thread's stack");
  lock.take_back();
  beats_with_lock_ = 0;
  ++calls_into_python_;
  try {
    auto result = action();
    --calls_into_python_;
    return result;
  } catch (const py::error_already_set& error) {
    --calls_into_python_;
    raised_ = caught(error);
  } catch (...) {
    --calls_into_python_;
    throw;
  }
  throw Error("X3001", "a Python function raised an exception");
}

py::object Evaluation::argument_from(const Value& value) const {
  constexpr std::size_t large = 256;
  constexpr std::size_t most_kept = 8;
  // As `None` it would be missing when it is given back.
  if (value.type() == Value::Type::Null) return py::reinterpret_borrow<py::object>(package.null_value);
  const std::span<const View> parts = parts_of(value);
  for (const Converted& earlier : large_arguments_) {
    if (parts_of(earlier.value).data() == parts.data() && earlier.value.size() == parts.size()) return earlier.object;
  }
  PythonMaker maker(const_cast<Evaluation&>(*this), value);
  py::object object = maker.make();
  if (!parts.empty() && maker.count() >= large) {
    if (large_arguments_.size() == most_kept) large_arguments_.erase(large_arguments_.begin());
    large_arguments_.push_back({value, object});
  }
  return object;
}

Value Evaluation::call(std::uint64_t handle, const Invocation& invocation) const {
  return in_python([&] {
    const Thing function = thing(handle);
    py::list arguments;
    for (const Value& argument : invocation.arguments()) arguments.append(argument_from(argument));
    const py::object result = function.takes_context
                                  ? call_python(function.call, argument_from(invocation.context()), arguments)
                                  : call_with(function.call, py::tuple(arguments));
    return to_value(result, Role::Result, const_cast<Evaluation&>(*this));
  });
}

std::optional<std::string> Evaluation::to_json(std::uint64_t handle) const {
  return in_python([&]() -> std::optional<std::string> {
    const py::object object = thing(handle).object;
    if (!py::hasattr(object, "isoformat")) return std::nullopt;
    const py::str text(call_python(object.attr("isoformat")));
    return Value(Utf8(text).view()).to_json();
  });
}

bool Evaluation::is_truthy(std::uint64_t handle) const {
  return in_python(
      [&] { return call_python(reinterpret_cast<PyObject*>(&PyBool_Type), thing(handle).object).ptr() == Py_True; });
}

std::uintptr_t Lambda::current_stack() {
  // Greenlets take turns on their thread's stack, so a suspended one's evaluation is not there to be called.
  PyObject* greenlet = PyDict_GetItemString(PyImport_GetModuleDict(), "greenlet");
  const py::object current = greenlet != nullptr ? py::handle(greenlet).attr("getcurrent")() : py::object();
  if (!current || current.attr("parent").is_none()) return PyThread_get_thread_ident();
  return reinterpret_cast<std::uintptr_t>(current.ptr());
}

py::object Lambda::operator()(const py::args& arguments) const {
  // The library would refuse these too, but by then the arguments would have been given handles.
  if (stack != current_stack() || !evaluation->is_in_python()) {
    throw Error(
        "X3002",
        "a function of an expression can be called only while its evaluation waits on this thread and greenlet");
  }
  std::vector<Value> values;
  for (const py::handle argument : arguments) values.push_back(to_value(argument, Role::Result, *evaluation));
  return evaluation->argument_from(evaluation->in_library([&] { return function.call(values); }));
}

}  // namespace jsonata::python
