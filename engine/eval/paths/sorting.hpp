// The order-by step, `^(...)`.
#pragma once

#include <vector>

#include "engine/eval/scope.hpp"

namespace jsonata::engine {

class Sorting {
 public:
  struct Term {
    Operand key;
    bool descending;
  };

  Sorting(Place place, std::vector<Term> terms, TupleScope scope)
      : terms_(std::move(terms)), place_(place), scope_(scope) {}
  virtual ~Sorting() = default;

  /// A plain array, even of tuples; but an array of one item or none is given back as it is.
  virtual Value apply(Frame& frame, const Value& array) const;

 protected:
  std::vector<Term> terms_;
  Place place_;
  TupleScope scope_;
};

}  // namespace jsonata::engine
