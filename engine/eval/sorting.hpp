// The order-by step, `^(...)`.
#pragma once

#include <vector>

#include "engine/eval/scope.hpp"

namespace jsonata::engine {

struct Sorting {
  struct Term {
    Operand key;
    bool descending;
  };

  /// A plain array, even of tuples; but an array of one item or none is given back as it is.
  Value apply(Frame& frame, const Value& array) const;

  Place place;
  std::vector<Term> terms;
  bool keys_cannot_fail = false;  ///< So all may be evaluated beforehand, needed or not.
  TupleScope scope{};
};

}  // namespace jsonata::engine
