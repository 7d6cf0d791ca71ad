#include "engine/compile/fold_constants.hpp"

#include <algorithm>

#include "engine/eval/paths/grouping.hpp"

namespace jsonata::engine {
namespace {

/// A counted object of the constructor's keys, with `value_at(index of the value)` for each; or missing.
template <typename ValueAt>
Value build_object(const Syntax& object, Constants& constants, ValueAt value_at) {
  ObjectBuilder members(object.children.size() / 2);
  for (std::size_t index = 0; index < object.children.size(); index += 2) {
    const std::string& key = object.children[index]->text;
    if (Grouping::is_reserved(key) || members.object().find(key) != nullptr) return {};
    Value value = value_at(index + 1);
    if (value.is_missing()) return {};
    members.set(constants.string(key), std::move(value));
  }
  return members.finish();
}

Value build(const Syntax& node, Constants& constants, std::size_t& longest) {
  if (is_literal(node)) return constants.literal(node);
  if (node.kind == SyntaxKind::Object) {
    return build_object(node, constants,
                        [&](std::size_t index) { return build(*node.children[index], constants, longest); });
  }
  ArrayBuilder items(node.children.size());
  for (const Syntax* child : node.children) {
    items.push(build(*child, constants, longest));
    if (items.items().back().is_missing()) return {};
    if (child->kind != SyntaxKind::Array) longest = std::max(longest, items.size());
  }
  return items.finish();
}

}  // namespace

bool is_constant(const Syntax& constructor, unsigned depth) {
  const bool is_foldable = constructor.kind == SyntaxKind::Array ||
                           (constructor.kind == SyntaxKind::Object && has_literal_keys(constructor));
  if (depth == 0 || !is_foldable) return false;
  return std::all_of(constructor.children.begin(), constructor.children.end(), [&](const Syntax* child) {
    return is_bare(*child) && (is_literal(*child) || is_constant(*child, depth - 1));
  });
}

std::optional<Folded> fold_constant(const Syntax& constructor, bool may_nest, Constants& constants) {
  if (!(may_nest ? is_constant(constructor) : is_constant(constructor, 1))) return {};
  Folded folded;
  const Value value = build(constructor, constants, folded.longest_array);
  if (value.is_missing()) return {};
  folded.value = constants.keep(value);
  if (constructor.constructs) folded.value.add_flags(Value::constructed);
  return folded;
}

std::optional<Value> record_of(const Syntax& object, Constants& constants) {
  if (!has_literal_keys(object)) return {};
  const Value record = build_object(object, constants, [](std::size_t index) { return Value::count(index / 2); });
  if (record.is_missing()) return {};
  return constants.keep(record);
}

}  // namespace jsonata::engine
