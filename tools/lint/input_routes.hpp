// Tells which part of the input a node gives, where names alone lead there from the top.
//
// `orders.lines`, `$$.orders.lines[price > 5]` and `$sort($all)` after `$all := orders.lines` all have the route
// `orders`, `lines`. `orders[0].lines` has none, since it picks one order. Nor has `lines` within `orders.(...)`.
#pragma once

#include <optional>
#include <set>
#include <string_view>
#include <vector>

#include "tools/subject.hpp"

namespace jsonata::tools {

using Route = std::optional<std::vector<std::string_view>>;

class InputRoutes {
 public:
  explicit InputRoutes(const Subject& subject);

  /// A null node has no route.
  Route of(const Syntax* node) const;
  /// Of a path's first step, or of any other node, before its predicates.
  Route of_start(const Syntax& node) const;
  /// What a route becomes by a later step, before that step's predicates.
  static Route after_step(Route route, const Syntax& step);
  /// Whether a stage may keep many items: it is a test, and no equality.
  bool keeps_many(const engine::syntax::Stage& stage) const;

 private:
  void note_at_top(const Syntax& node);
  Route of(const Syntax* node, unsigned steps_left) const;
  Route of_start(const Syntax& node, unsigned steps_left) const;

  const Subject& subject_;
  std::set<const Syntax*> at_top_;  ///< The nodes whose context is the input.
};

}  // namespace jsonata::tools
