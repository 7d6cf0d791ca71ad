// Object constructors and grouping, which are one thing: `{k: v}` groups its context.
#pragma once

#include <string_view>
#include <vector>

#include "engine/eval/scope.hpp"

namespace jsonata::engine {

class Grouping {
 public:
  struct Pair {
    Operand key;
    Operand value;
  };

  /// The keys of a grouping whose keys are all literals, different and allowed.
  struct Record {
    const Shape* shape = nullptr;
    std::vector<std::uint32_t> positions;  ///< Of each pair in the shape.
    Value holder;                          ///< An object that keeps the shape alive.
  };

  Grouping(Place place, std::vector<Pair> pairs, Record record, TupleScope scope)
      : place_(place), pairs_(std::move(pairs)), record_(std::move(record)), scope_(scope) {}

  Value apply(Frame& frame, Items items, bool are_tuples) const;

  /// Whether the reference keeps a key for itself (D1013).
  static bool is_reserved(std::string_view key) { return key == "_jsonata_lambda" || key == "_jsonata_function"; }

 private:
  struct Group;
  Value build_record(Frame& frame, const Value& context) const;
  Value group(Frame& frame, Items items, bool are_tuples) const;
  void sort_into_groups(Frame& frame, const Value& item, const Value& context, Object& keys,
                        Scratch<Group>& groups) const;

  Place place_;
  std::vector<Pair> pairs_;
  Record record_;
  TupleScope scope_;
};

const Node* make_object(NodeStore& store, const Grouping* grouping);

}  // namespace jsonata::engine
