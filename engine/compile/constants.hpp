// The values that a compiled tree holds.
#pragma once

#include <string_view>

#include "engine/syntax/tree.hpp"
#include "engine/value/copy.hpp"
#include "engine/value/string.hpp"

namespace jsonata::engine {

/// Needs a current heap.
class Constants {
 public:
  /// With no arena the constants stay counted, and the tree must not outlive the evaluation.
  explicit Constants(Arena* arena) : arena_(arena) {}

  Value keep(const Value& value) { return arena_ != nullptr ? freeze(value, *arena_) : value; }
  Value string(std::string_view text) {
    const Value::Flags plain = is_plain(text) ? Value::plain : 0;
    if (arena_ == nullptr) return make_string(text, plain);
    check_string_size(text.size());
    Value kept = borrow_string(arena_->copy(text));
    kept.add_flags(plain);
    return kept;
  }

  /// A string, number, boolean or null.
  Value literal(const syntax::Node& node) {
    switch (node.kind) {
      case syntax::Kind::String: return string(node.text);
      case syntax::Kind::Number:
        return node.text.empty() ? Value::number(node.number) : keep(make_long_integer(node.text));
      case syntax::Kind::Boolean: return Value::boolean(node.truth);
      default: return Value::null();
    }
  }

 private:
  Arena* arena_;
};

}  // namespace jsonata::engine
