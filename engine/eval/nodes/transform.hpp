// The transform operator, `|location|update, deletions|`. It is a lambda of one parameter, and this is its body.
#pragma once

#include <optional>
#include <vector>

#include "engine/eval/node.hpp"

namespace jsonata::engine {

struct Transform {
  Place place;
  const Node* subject = nullptr;  ///< The parameter.
  const Node* cloner = nullptr;   ///< Gives `$clone`, which the host or the top level may have replaced.
  const Node* location = nullptr;
  const Node* update = nullptr;
  Place update_place{};
  const Node* deletions = nullptr;  ///< May be null.
  Place deletions_place{};
  bool binds_outside = false;                        ///< Scopes keep names, and its parts run in the one around it.
  std::optional<std::vector<Value>> changed_path{};  ///< For `clone_for_changes`.
};

const Node* make_transform_body(NodeStore& store, Transform transform);

}  // namespace jsonata::engine
