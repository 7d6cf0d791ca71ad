// The interpreter's lock, the GIL, during a call of the library.
//
// Letting go of it is cheap, but getting it back from a busy thread takes milliseconds. So a call keeps it until the
// work has turned out to be long. Whatever leads from the library back to Python must call `take_back` first.
#pragma once

#include <pybind11/pybind11.h>

#include <utility>

#include "bindings/python/native/calling.hpp"

namespace jsonata::python {

class InterpreterLock {
 public:
  bool is_held() const { return released_ == nullptr; }

  void let_go() {
    if (is_held()) released_ = PyEval_SaveThread();
  }

  /// For JSON text, of which the size tells how long the work will be.
  void let_go_for(std::size_t bytes) {
    constexpr std::size_t long_text = 4096;
    if (bytes >= long_text) let_go();
  }

  void take_back() {
    if (!is_held()) parking_at_shutdown([this] { PyEval_RestoreThread(std::exchange(released_, nullptr)); });
  }

 private:
  PyThreadState* released_ = nullptr;
};

}  // namespace jsonata::python
