#include "bindings/python/native/to_value.hpp"

#include <algorithm>
#include <unordered_set>

#include "bindings/python/native/stack_left.hpp"

namespace jsonata::python {
namespace {

/// Thrown from within an object, and told on its way out where that is.
struct Refusal {
  const char* code;
  std::string problem;
  bool is_cycle = false;
  std::vector<std::string> steps{};     ///< From the innermost.
  std::vector<PyObject*> containers{};  ///< Likewise; only compared.
};

std::string type_name(py::handle object) { return Py_TYPE(object.ptr())->tp_name; }

class ValueMaker {
 public:
  ValueMaker(Role role, Evaluation& evaluation)
      : role_(role), evaluation_(evaluation), builder_(evaluation.shared_from_this()) {}

  Value make(py::handle object, const Plan& plan) {
    try {
      add(object.ptr(), plan);
    } catch (const Refusal& refusal) {
      throw explain(refusal);
    }
    return builder_.finish();
  }

 private:
  /// Python code may run during any of these, and change or drop the objects. So each holds what it is working on.
  void add(PyObject* object, const Plan& plan) {
    if (PyUnicode_Check(object)) return add_string(object);
    if (object == Py_None) return builder_.add_null();
    if (PyBool_Check(object)) return builder_.add_bool(object == Py_True);
    if (PyLong_Check(object)) return add_integer(object);
    if (PyFloat_CheckExact(object)) return builder_.add_number(PyFloat_AS_DOUBLE(object));
    const auto held = py::reinterpret_borrow<py::object>(object);
    if (PyDict_CheckExact(object)) return add_dict(held, held, plan);
    if (PyList_Check(object) || PyTuple_Check(object)) return add_items(held, plan);
    add_other(held, plan);
  }

  void add_string(PyObject* text) {
    if (!PyUnicode_IS_COMPACT_ASCII(text)) return builder_.add_string(Utf8(text).view());
    builder_.add_string(ascii_of(text));
  }

  static std::string_view ascii_of(PyObject* text) {
    return {static_cast<const char*>(PyUnicode_DATA(text)), static_cast<std::size_t>(PyUnicode_GET_LENGTH(text))};
  }

  void add_integer(PyObject* integer) {
    constexpr long long largest_exact = 1LL << 53;
    int overflow = 0;
    const long long number = PyLong_AsLongLongAndOverflow(integer, &overflow);
    if (overflow == 0 && number >= -largest_exact && number <= largest_exact)
      return builder_.add_number(static_cast<double>(number));
    const auto digits = py::reinterpret_steal<py::object>(PyLong_Type.tp_repr(integer));
    if (!digits) {
      if (PyErr_ExceptionMatches(PyExc_ValueError) == 0) throw py::error_already_set();
      PyErr_Clear();
      throw Refusal{"X3003", "has more digits than sys.get_int_max_str_digits() allows"};
    }
    builder_.add_integer(ascii_of(digits.ptr()));
  }

  void enter(PyObject* container, const Plan& plan) {
    constexpr unsigned between_looks_for_signals = 1U << 16;
    // A longer cycle is found by its depth, but only after many copies of what stands beside it.
    constexpr std::size_t longest_cycle_looked_for = 32;
    const auto recent = std::span(open_).last(std::min(open_.size(), longest_cycle_looked_for));
    if (plan.is_whole && std::find(recent.begin(), recent.end(), container) != recent.end())
      throw Refusal{.code = "X2002", .problem = "", .is_cycle = true};
    open_.push_back(container);
    if (is_too_deep(static_cast<unsigned>(open_.size())))
      throw Refusal{"X2002", "is nested more than 1000 deep, or too deeply for this thread's stack"};
    if (++containers_ % between_looks_for_signals == 0 && PyErr_CheckSignals() != 0) throw py::error_already_set();
  }

  void leave() {
    builder_.end();
    open_.pop_back();
  }

  void add_items(const py::object& sequence, const Plan& plan) {
    enter(sequence.ptr(), plan);
    builder_.begin_array();
    // This iterates over a subclass, which may have its own idea of its items.
    const py::object items = checked(PySequence_Fast(sequence.ptr(), "expected a list or tuple"));
    Py_ssize_t index = 0;
    try {
      for (; index < PySequence_Fast_GET_SIZE(items.ptr()); ++index)
        add(PySequence_Fast_GET_ITEM(items.ptr(), index), plan);
    } catch (Refusal& refusal) {
      refusal.steps.push_back('[' + std::to_string(index) + ']');
      refusal.containers.push_back(sequence.ptr());
      throw;
    }
    leave();
  }

  /// `original` is the mapping that `dict` may be a copy of.
  void add_dict(const py::object& dict, const py::object& original, const Plan& plan) {
    enter(original.ptr(), plan);
    builder_.begin_object();
    if (plan.looks_at_every_key) {
      PyObject* key = nullptr;
      PyObject* member = nullptr;
      for (Py_ssize_t next = 0; PyDict_Next(dict.ptr(), &next, &key, &member) != 0;) {
        if (!PyUnicode_Check(key)) throw Refusal{"X3003", "has a key of type " + type_name(key) + ", and not str"};
        const auto held = py::reinterpret_borrow<py::object>(key);
        const Utf8 name(key);
        if (const Plan* needed = plan.find(name.view())) add_member(original, name.view(), member, *needed);
      }
    } else {
      for (const Plan& needed : plan.members) {
        if (PyObject* member = PyDict_GetItemWithError(dict.ptr(), needed.key.ptr())) {
          add_member(original, needed.name, member, needed);
        } else if (PyErr_Occurred() != nullptr) {
          throw py::error_already_set();
        }
      }
    }
    leave();
  }

  void add_member(const py::object& mapping, std::string_view name, PyObject* member, const Plan& plan) {
    builder_.key(name);
    try {
      add(member, plan);
    } catch (Refusal& refusal) {
      refusal.steps.push_back('[' + Value(name).to_json() + ']');
      refusal.containers.push_back(mapping.ptr());
      throw;
    }
  }

  void add_other(const py::object& object, const Plan& plan) {
    if (object.is(package.null_value)) return builder_.add_null();
    if (PyFloat_Check(object.ptr())) return builder_.add_number(PyFloat_AS_DOUBLE(object.ptr()));
    if (py::isinstance<Document>(object)) return builder_.add(object.cast<const Document&>().value);
    // That of another evaluation is a callable like any other.
    if (py::isinstance<Lambda>(object) && object.cast<Lambda&>().evaluation.get() == &evaluation_)
      return builder_.add(object.cast<Lambda&>().function);
    if (const py::object plain = call_python(package.as_plain, object, plan.keys); plain.ptr() != Py_NotImplemented)
      return PyDict_CheckExact(plain.ptr()) ? add_dict(plain, object, plan) : add(plain.ptr(), plan);
    if (role_ != Role::Input) {
      if (const py::object description = call_python(package.describe_function, object); !description.is_none())
        return add_function(object, description);
    } else if (evaluation_.settings.validates_input) {
      throw Refusal{"X3003", "is of type " + type_name(object) + ", which is not JSON data"};
    }
    add_opaque(object);
  }

  void add_function(const py::object& function, const py::tuple& description) {
    const bool takes_context = description[3].cast<bool>();
    if (takes_context && role_ == Role::Result && !evaluation_.has_context_function)
      throw Refusal{"X3004", "is a JFunction, which must be bound before the evaluation starts"};
    evaluation_.has_context_function |= takes_context;
    const py::object signature = description[2];
    builder_.add_function(evaluation_.handle_for({function, description[0], takes_context}),
                          description[1].cast<std::size_t>(), Utf8(signature).view());
  }

  /// The same object again is the same value, which is what `in` looks for.
  void add_opaque(const py::object& object) {
    const std::uint64_t handle = evaluation_.handle_for({object});
    if (const auto found = numbers_.find(handle); found != numbers_.end()) return builder_.repeat(found->second);
    numbers_[handle] = builder_.begin_object(handle);
    builder_.end_opaque();
  }

  Error explain(const Refusal& refusal) const {
    constexpr std::size_t most_steps = 12;
    std::string place = role_ == Role::Input     ? "the input"
                        : role_ == Role::Binding ? "a binding"
                                                 : "a function's result";
    std::string path;
    std::unordered_set<PyObject*> seen;
    bool is_cycle = refusal.is_cycle;
    for (std::size_t level = refusal.steps.size(); level-- > 0;) {
      if (!seen.insert(refusal.containers[level]).second) {
        is_cycle = true;
        break;
      }
      if (seen.size() <= most_steps) path += refusal.steps[level];
      if (seen.size() == most_steps + 1) path += "...";
    }
    if (is_cycle) return {"X2002", place + " contains itself, at " + path};
    return {refusal.code, place + (path.empty() ? " " : " at " + path + ' ') + refusal.problem};
  }

  Role role_;
  Evaluation& evaluation_;
  Builder builder_;
  std::unordered_map<std::uint64_t, std::size_t> numbers_;  ///< The builder's, by handle.
  std::vector<PyObject*> open_;
  unsigned containers_ = 0;
};

}  // namespace

Value to_value(py::handle object, Role role, Evaluation& evaluation, const Plan& plan) {
  if (object.is_none()) return {};
  // Given as itself, a document keeps the indexes that evaluations make for it.
  if (!PyDict_CheckExact(object.ptr()) && py::isinstance<Document>(object)) return object.cast<const Document&>().value;
  return ValueMaker(role, evaluation).make(object, plan);
}

}  // namespace jsonata::python
