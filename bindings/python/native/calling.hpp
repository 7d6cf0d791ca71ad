// Calling Python code, which may let go of the interpreter's lock.
//
// Once the interpreter is shutting down, Python before 3.14 ends a daemon thread that asks for the lock by unwinding
// its stack. Our destructors would then touch Python's objects without the lock, and crash the process. So the thread
// waits for the end of the process instead, as it does in later versions.
#pragma once

#include <pybind11/pybind11.h>

#include <chrono>
#include <thread>
#include <utility>

namespace jsonata::python {

/// `action` is one call of Python's C API, and so throws nothing.
template <typename Action>
[[gnu::noinline]] void parking_at_shutdown(Action action) {
  struct Parking {
    ~Parking() {
      while (is_due) std::this_thread::sleep_for(std::chrono::hours(1));
    }
    bool is_due = true;
  };
  Parking parking;
  action();
  parking.is_due = false;
}

/// Throws what the function raises.
inline pybind11::object call_with(pybind11::handle function, const pybind11::tuple& arguments) {
  PyObject* result = nullptr;
  parking_at_shutdown([&] { result = PyObject_CallObject(function.ptr(), arguments.ptr()); });
  if (result == nullptr) throw pybind11::error_already_set();
  return pybind11::reinterpret_steal<pybind11::object>(result);
}

template <typename... Arguments>
pybind11::object call_python(pybind11::handle function, Arguments&&... arguments) {
  return call_with(function, pybind11::make_tuple(std::forward<Arguments>(arguments)...));
}

}  // namespace jsonata::python
