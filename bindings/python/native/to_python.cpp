#include "bindings/python/native/to_python.hpp"

#include <array>
#include <cmath>
#include <cstring>

#include "bindings/python/native/stack_left.hpp"

namespace jsonata::python {
namespace {

py::object make_string(View string) {
  const std::string_view text = string.text();
  if (!string.is_ascii() || text.size() <= 1) return decode(text);
  py::object made = checked(PyUnicode_New(static_cast<Py_ssize_t>(text.size()), 127));
  std::memcpy(PyUnicode_DATA(made.ptr()), text.data(), text.size());
  return made;
}

/// Results repeat their keys, and a string that is used again has its hash already. The lock guards these.
py::object make_key(View key) {
  constexpr std::size_t longest_kept = 40;
  static std::array<PyObject*, 1024> kept{};
  const std::string_view text = key.text();
  if (text.size() > longest_kept || !key.is_ascii()) return make_string(key);
  PyObject*& place = kept[std::hash<std::string_view>()(text) % kept.size()];
  if (place == nullptr || text != std::string_view(static_cast<const char*>(PyUnicode_DATA(place)),
                                                   static_cast<std::size_t>(PyUnicode_GET_LENGTH(place)))) {
    Py_XDECREF(std::exchange(place, make_string(key).release().ptr()));
  }
  return py::reinterpret_borrow<py::object>(place);
}

py::object make_number(View view) {
  if (!view.digits().empty()) return checked(PyLong_FromString(std::string(view.digits()).c_str(), nullptr, 10));
  const double number = view.number();
  // Beyond this a double may stand for an integer that it is not.
  const bool is_integer = std::fabs(number) <= 0x1p53 && number == std::trunc(number);
  return checked(is_integer ? PyLong_FromLongLong(static_cast<long long>(number)) : PyFloat_FromDouble(number));
}

}  // namespace

py::object PythonMaker::make(View view, unsigned depth) {
  const Value::Type type = view.type();
  count_one(type == Value::Type::String ? view.text().size() : 0);
  switch (type) {
    case Value::Type::Missing: return py::none();
    case Value::Type::Null:
      return evaluation_.settings.null_is_none ? py::none() : py::reinterpret_borrow<py::object>(package.null_value);
    case Value::Type::Boolean: return py::bool_(view.truth());
    case Value::Type::Number: return make_number(view);
    case Value::Type::String: return make_string(view);
    default: break;
  }
  if (view.host() == &evaluation_) return evaluation_.thing(view.handle()).object;
  if (type == Value::Type::Function) return py::cast(Lambda{view.within(whole_), evaluation_.shared_from_this()});
  if (is_too_deep(depth))
    throw Error("X2002", "the value is nested more than 1000 deep, or too deeply for this thread's stack");
  return type == Value::Type::Array ? make_list(view, depth) : make_dict(view, depth);
}

py::object PythonMaker::make_list(View array, unsigned depth) {
  const std::span<const View> items = array.items();
  py::object list = checked(PyList_New(static_cast<Py_ssize_t>(items.size())));
  Py_ssize_t index = 0;
  for (const View item : items) PyList_SET_ITEM(list.ptr(), index++, make(item, depth + 1).release().ptr());
  return list;
}

py::object PythonMaker::make_dict(View object, unsigned depth) {
  py::object dict = checked(PyDict_New());
  const View* key = object.keys().data();
  for (const View member : object.values()) {
    if (PyDict_SetItem(dict.ptr(), make_key(*key++).ptr(), make(member, depth + 1).ptr()) != 0)
      throw py::error_already_set();
  }
  return dict;
}

void PythonMaker::count_one(std::size_t text_size) {
  constexpr std::size_t between_looks = std::size_t{1} << 20;
  ++count_;
  bytes_ += sizeof(View) + text_size;
  if (bytes_ < bytes_at_next_look_) return;
  bytes_at_next_look_ = bytes_ + between_looks;
  const Limits& limits = evaluation_.settings.limits;
  if (limits.max_memory != 0 && bytes_ > limits.max_memory)
    throw Error("X2003", "as Python objects, the value is larger than the memory limit");
  const auto now = std::chrono::steady_clock::now();
  if (!first_look_) first_look_ = now;
  if (limits.timeout.count() > 0 && std::chrono::floor<std::chrono::milliseconds>(now - *first_look_) > limits.timeout)
    throw Error("D1012", "making Python objects of the value ran past the time limit");
  if (PyErr_CheckSignals() != 0) throw py::error_already_set();
}

}  // namespace jsonata::python
