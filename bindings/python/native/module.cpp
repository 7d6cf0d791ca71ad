// The module `jsonata_cpp._native`. `_native.pyi` describes it, and the package's classes wrap it.
#include <pybind11/pybind11.h>
#include <pybind11/stl.h>

#include "bindings/python/native/to_python.hpp"
#include "bindings/python/native/to_value.hpp"

namespace jsonata::python {
namespace {

/// JSON text from a `str` or `bytes`. Neither can change, so it can be read without the lock.
class JsonText {
 public:
  explicit JsonText(py::object text) : object_(std::move(text)) {
    if (PyUnicode_Check(object_.ptr())) {
      view_ = utf8_.emplace(object_).view();
      return;
    }
    if (PyObject_CheckBuffer(object_.ptr()) == 0) {
      throw py::type_error(std::string("JSON text must be str or bytes, not ") + Py_TYPE(object_.ptr())->tp_name);
    }
    object_ = checked(PyBytes_FromObject(object_.ptr()));
    view_ = {PyBytes_AS_STRING(object_.ptr()), static_cast<std::size_t>(PyBytes_GET_SIZE(object_.ptr()))};
  }

  std::string_view view() const { return view_; }
  /// Other text, in the same type.
  py::object alike(std::string_view text) const { return utf8_ ? decode(text) : py::bytes(text.data(), text.size()); }

 private:
  py::object object_;
  std::optional<Utf8> utf8_;
  std::string_view view_;
};

/// An evaluation that ends with this object.
class Session {
 public:
  explicit Session(const Settings& settings) : evaluation_(std::make_shared<Evaluation>(settings)) {
    Evaluation::refuse_signal_handler();
  }
  ~Session() { evaluation_->forget_all_but(0); }
  Session(const Session&) = delete;
  Session& operator=(const Session&) = delete;

  Evaluation& operator*() const { return *evaluation_; }
  Evaluation* operator->() const { return evaluation_.get(); }

  /// Converts only the bindings that the expression may read.
  Options options_for(const Expression& expression, const py::dict& bindings) const {
    Options options{.limits = evaluation_->settings.limits};
    for (const auto& [borrowed_key, borrowed] : bindings) {
      const auto key = py::reinterpret_borrow<py::object>(borrowed_key);
      if (!PyUnicode_Check(key.ptr())) throw Error("X3003", "the name of a binding must be a str");
      const Utf8 name(key);
      if (!expression.may_read(name.view())) continue;
      options.bindings.emplace(name.view(), to_value(borrowed, Role::Binding, *evaluation_));
    }
    return options;
  }

 private:
  std::shared_ptr<Evaluation> evaluation_;
};

/// For each, its name, its text and its file.
using Imports = std::vector<std::tuple<py::str, py::str, py::str>>;

class Program {
 public:
  Program(const py::str& source, bool extensions, const Imports& imports)
      : expression_(compile_here(source, extensions, imports)) {}

  const Expression& expression() const { return expression_; }

  py::object evaluate(py::handle data, const py::dict& bindings, const Settings& settings) {
    const Session session(settings);
    const Options options = session.options_for(expression_, bindings);
    const std::shared_ptr<const Plan> plan = plan_for(options.bindings, session->has_context_function);
    const Value input = to_value(data, Role::Input, *session, *plan);
    const Value result = session->evaluating([&] { return expression_.evaluate(input, options); });
    return PythonMaker(*session, result).make();
  }

  py::object transform(py::object json, const py::dict& bindings, const Settings& settings) const {
    const Session session(settings);
    const Options options = session.options_for(expression_, bindings);
    const JsonText text(std::move(json));
    const std::optional<std::string> result = session->evaluating([&] {
      session->lock.let_go_for(text.view().size());
      return expression_.transform(text.view(), options);
    });
    return result ? text.alike(*result) : py::none();
  }

  py::list paths(const py::dict& bindings) const {
    const Session session({});
    const Options options = session.options_for(expression_, bindings);
    py::list paths;
    for (const std::string& path : list_paths(reach_for(options.bindings, session->has_context_function)))
      paths.append(decode(path));
    return paths;
  }

  py::object ast() const {
    const Session session({});
    const Value tree = expression_.ast();
    return PythonMaker(*session, tree).make();
  }

 private:
  static Expression compile_here(const py::str& source, bool extensions, const Imports& imports) {
    Evaluation::refuse_signal_handler();
    const auto copy = [](const py::str& text) { return std::string(Utf8(text).view()); };
    CompileOptions options{.extensions = extensions};
    for (const auto& [name, text, file] : imports) options.imports.push_back({copy(name), copy(text), copy(file)});
    return compile(Utf8(source).view(), options);
  }

  Reach reach_for(Bindings bindings, bool takes_context) const {
    if (!takes_context) {
      for (auto& binding : bindings) binding.second = nullptr;
    }
    return expression_.reach(bindings);
  }

  /// Most programs bind the same names each time.
  std::shared_ptr<const Plan> plan_for(const Bindings& bindings, bool takes_context) {
    std::string names = takes_context ? "+" : "";
    for (const auto& binding : bindings) names.append(1, '\0').append(binding.first);
    if (plan_ == nullptr || names != planned_names_) {
      plan_ = std::make_shared<const Plan>(reach_for(bindings, takes_context));
      planned_names_ = std::move(names);
    }
    return plan_;
  }

  Expression expression_;
  std::shared_ptr<const Plan> plan_;
  std::string planned_names_;
};

/// One input that comes in blocks. It is for one thread at a time, which the generator that owns it sees to.
class Blocks {
 public:
  Blocks(const Program& program, const py::dict& bindings, const Settings& settings,
         const std::optional<py::str>& items)
      : session_(settings),
        feed_(Stream(program.expression(), session_.options_for(program.expression(), bindings))),
        bound_things_(session_->thing_count()) {
    if (items) feed_.select_items(Utf8(*items).view());
  }

  void map(py::object block, bool is_last) {
    const JsonText text(std::move(block));
    session_->forget_all_but(bound_things_);
    session_->evaluating([&] {
      session_->lock.let_go_for(text.view().size());
      feed_.map_block(text.view(), is_last);
      return true;
    });
  }

  py::bytes output() const { return {feed_.stream().output().data(), feed_.stream().output().size()}; }

  py::list values() const {
    const Value all = Value::parse_all(feed_.stream().output());
    py::list values;
    for (std::size_t index = 0; index < all.size(); ++index) {
      const Value one = all[index];
      values.append(PythonMaker(*session_, one).make());
    }
    return values;
  }

  std::size_t document_offset() const { return feed_.document_offset(); }

 private:
  Session session_;
  Feed feed_;
  std::size_t bound_things_;
};

Document make_document(const py::object& source) {
  const Session session({});
  if (!PyUnicode_Check(source.ptr()) && !PyBytes_Check(source.ptr()) && !PyByteArray_Check(source.ptr()))
    return {source.is_none() ? Value(nullptr) : to_value(source, Role::Input, *session)};
  const JsonText text(source);
  return {session->in_library([&] {
    session->lock.let_go_for(text.view().size());
    return Value::parse(text.view());
  })};
}

py::object document_data(const Document& document) {
  const Session session({});
  return PythonMaker(*session, document.value).make();
}

py::tuple reduce_document(const Document& document) {
  const bool is_string = document.value.type() == Value::Type::String;
  const py::object source = is_string ? decode(document.value.to_json()) : document_data(document);
  return py::make_tuple(py::type::of<Document>(), py::make_tuple(source));
}

/// A class that cannot be pickled. With the oldest protocols, pybind11's own refusal would abort the process.
template <typename Class>
py::class_<Class> local_class(const py::module_& module, const char* name) {
  py::class_<Class> made(module, name);
  made.def("__reduce__",
           [name](const py::object& /*self*/) { throw py::type_error(std::string("cannot pickle a ") + name); });
  return made;
}

Settings make_settings(std::int64_t timeout, std::size_t max_depth, std::size_t max_sequence, std::size_t max_memory,
                       bool validates_input, bool null_is_none) {
  return {{std::chrono::milliseconds(timeout), max_depth, max_sequence, max_memory}, validates_input, null_is_none};
}

py::handle from_package(const char* module, const char* name) {
  return py::object(py::module_::import(module).attr(name)).release();
}

// NOLINTNEXTLINE(performance-unnecessary-value-param): pybind11 asks for this signature.
void translate(std::exception_ptr thrown) {
  try {
    if (thrown) std::rethrow_exception(thrown);
  } catch (const Error& error) {
    const py::object exception = to_exception(error);
    PyErr_SetObject(py::type::of(exception).ptr(), exception.ptr());
  }
}

}  // namespace

PYBIND11_MODULE(_native, module) {
  package = {.null_value = from_package("jsonata_cpp._values", "NULL_VALUE"),
             .as_plain = from_package("jsonata_cpp._values", "as_plain"),
             .describe_function = from_package("jsonata_cpp._functions", "describe"),
             .make_error = from_package("jsonata_cpp._errors", "from_engine")};
  py::register_local_exception_translator(translate);
  module.attr("version") = version();

  local_class<Settings>(module, "Settings").def(py::init(&make_settings));
  local_class<Lambda>(module, "Lambda").def("__call__", &Lambda::operator());
  local_class<Program>(module, "Program")
      .def(py::init<const py::str&, bool, const Imports&>())
      .def("evaluate", &Program::evaluate)
      .def("transform", &Program::transform)
      .def("paths", &Program::paths)
      .def("ast", &Program::ast);
  local_class<Blocks>(module, "Blocks")
      .def(py::init<const Program&, const py::dict&, const Settings&, const std::optional<py::str>&>())
      .def("map", &Blocks::map)
      .def("output", &Blocks::output)
      .def("values", &Blocks::values)
      .def("document_offset", &Blocks::document_offset);
  py::class_<Document>(module, "Document", "JSON text or Python data, converted once for any number of evaluations.")
      .def(py::init(&make_document), py::arg("source"))
      .def("to_python", &document_data, "The data, as new Python objects.")
      .def("__reduce__", &reduce_document)
      .attr("__module__") = "jsonata_cpp";
}

}  // namespace jsonata::python
