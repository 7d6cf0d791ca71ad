// From Python's objects to the library's values.
#pragma once

#include "bindings/python/native/evaluation.hpp"
#include "bindings/python/native/plan.hpp"

namespace jsonata::python {

/// What an object is to an evaluation, which decides what becomes of the things in it that are not data.
enum class Role {
  Input,    ///< They are refused, or with validation off opaque.
  Binding,  ///< Callables are functions, and the rest is opaque.
  Result,   ///< Of a Python function. As a binding, but it cannot bring a function that takes the context.
};

/// Converts what `plan` needs. `None` itself is missing, though within a container it is null.
Value to_value(py::handle object, Role role, Evaluation& evaluation, const Plan& plan = Plan::whole());

/// A parsed document.
struct Document {
  Value value;
};

}  // namespace jsonata::python
