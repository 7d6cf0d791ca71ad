// What this module uses of the package's Python code.
#pragma once

#include <pybind11/pybind11.h>

#include <jsonata/error.hpp>
#include <string_view>

#include "bindings/python/native/calling.hpp"

namespace jsonata::python {

namespace py = pybind11;

/// Filled when the module is imported. These are never released, as nothing may touch Python once it has ended.
struct Package {
  py::handle null_value;         ///< `Utils.NULL_VALUE`
  py::handle as_plain;           ///< Gives plain data for a `Decimal` or the like, or else `NotImplemented`.
  py::handle describe_function;  ///< Gives a `Description`, or `None` for what is no function.
  py::handle make_error;
};

inline Package package;

/// Takes over a new reference, or throws the exception that a null one stands for.
inline py::object checked(PyObject* object) {
  if (object == nullptr) throw py::error_already_set();
  return py::reinterpret_steal<py::object>(object);
}

inline py::object decode(std::string_view text) {
  return checked(PyUnicode_DecodeUTF8(text.data(), static_cast<Py_ssize_t>(text.size()), "surrogatepass"));
}

/// A `str` as the library wants text. It is valid while this and that `str` live.
class Utf8 {
 public:
  explicit Utf8(py::handle text) {
    Py_ssize_t size = 0;
    const char* bytes = PyUnicode_AsUTF8AndSize(text.ptr(), &size);
    if (bytes == nullptr) {
      if (PyErr_ExceptionMatches(PyExc_UnicodeEncodeError) == 0) throw py::error_already_set();
      PyErr_Clear();
      // It has surrogates. The way through UTF-16 joins those that are pairs.
      const py::object units = checked(PyUnicode_AsEncodedString(text.ptr(), "utf-16-le", "surrogatepass"));
      const py::object joined = checked(PyUnicode_FromEncodedObject(units.ptr(), "utf-16-le", "surrogatepass"));
      encoded_ = checked(PyUnicode_AsEncodedString(joined.ptr(), "utf-8", "surrogatepass"));
      bytes = PyBytes_AS_STRING(encoded_.ptr());
      size = PyBytes_GET_SIZE(encoded_.ptr());
    }
    view_ = {bytes, static_cast<std::size_t>(size)};
  }

  std::string_view view() const { return view_; }

 private:
  py::object encoded_;
  std::string_view view_;
};

/// The `JException` for an error of the library.
inline py::object to_exception(const Error& error) {
  const auto text = [](std::string_view bytes) {
    return checked(PyUnicode_DecodeUTF8(bytes.data(), static_cast<Py_ssize_t>(bytes.size()), "replace"));
  };
  const auto number = [](std::optional<std::size_t> given) -> py::object {
    return given ? py::object(py::int_(*given)) : py::none();
  };
  return call_python(package.make_error, error.code(), text(error.message()), text(error.hint()),
                     number(error.position()), error.token() ? text(*error.token()) : py::none(),
                     number(error.input_offset()), text(error.file()));
}

/// Raises an exception that exists already, with the traceback that it has.
[[noreturn]] inline void raise(const py::object& exception) {
  PyErr_Restore(py::type::of(exception).release().ptr(), exception.inc_ref().ptr(),
                PyException_GetTraceback(exception.ptr()));
  throw py::error_already_set();
}

}  // namespace jsonata::python
