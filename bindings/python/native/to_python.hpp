// From the library's values to Python's objects.
#pragma once

#include <chrono>

#include "bindings/python/native/evaluation.hpp"

namespace jsonata::python {

/// A value may share its parts where Python's objects will not, and so grow without bound here. Therefore this obeys
/// the evaluation's limits on time and memory afresh, and Ctrl-C.
class PythonMaker {
 public:
  PythonMaker(Evaluation& evaluation, const Value& whole) : evaluation_(evaluation), whole_(whole) {}

  /// A missing value is `None`.
  py::object make() { return make(whole_, 1); }
  /// How many objects that made.
  std::size_t count() const { return count_; }

 private:
  py::object make(View view, unsigned depth);
  py::object make_list(View array, unsigned depth);
  py::object make_dict(View object, unsigned depth);
  void count_one(std::size_t text_size);

  Evaluation& evaluation_;
  const Value& whole_;
  std::size_t count_ = 0;
  std::size_t bytes_ = 0;
  std::size_t bytes_at_next_look_ = std::size_t{1} << 20;
  std::optional<std::chrono::steady_clock::time_point> first_look_;
};

}  // namespace jsonata::python
