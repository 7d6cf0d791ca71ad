// Object constructors and grouping, which are one thing: `{k: v}` groups its context.
#pragma once

#include <string_view>
#include <vector>

#include "engine/eval/scope.hpp"

namespace jsonata::engine {

/// The context of a group's value. It collects items as repeated `$append` would: one stays itself, and more are
/// flattened into an array.
class GroupItems {
 public:
  void add(const Value& value);
  Value finish() { return count_ <= 1 ? std::move(first_) : all_.finish(); }

 private:
  std::size_t count_ = 0;
  Value first_;
  ArrayBuilder all_;
};

class Grouping {
 public:
  struct Pair {
    Operand key;
    Operand value;
  };

  Grouping(Place place, std::vector<Pair> pairs, TupleScope scope)
      : pairs_(std::move(pairs)), place_(place), scope_(scope) {}
  virtual ~Grouping() = default;

  virtual Value apply(Frame& frame, Items items, bool are_tuples) const;
  /// A constructor, which applies this to its context.
  virtual const Node* as_node(NodeStore& store) const;

  /// Whether the reference keeps a key for itself (D1013).
  static bool is_reserved(std::string_view key) { return key == "_jsonata_lambda" || key == "_jsonata_function"; }

 protected:
  /// For a key that is not missing. Throws T1003 or D1013.
  void check_key(const Value& key) const;

  std::vector<Pair> pairs_;

 private:
  struct Group;
  void sort_into_groups(Frame& frame, const Value& item, const Value& context, Object& keys,
                        Scratch<Group>& groups) const;

  Place place_;
  TupleScope scope_;
};

}  // namespace jsonata::engine
