// Finds the predicates that a hash index can answer: `customers[id = $payer]`, `a@$x.b@$y[$x.id = $y.id]`.
//
// Precondition: the predicate is in a loop, and is an equality, or a run of `and` with an equality before which
// nothing can fail. One side, the key, depends on nothing but the item. The other, the probe, is pure and the same for
// every item. The index only picks the items to try: the predicate is still evaluated on those.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "engine/compile/analysis.hpp"

namespace jsonata::engine {

struct JoinPlan {
  std::vector<std::string_view> key_path;
  const Syntax* key = nullptr;  ///< If it is computed from the context, rather than a plain path.
  const Syntax* probe = nullptr;
};

/// How a predicate reaches the item that it judges.
struct JoinedItem {
  std::optional<std::string_view> variable{};   ///< Otherwise it is the context.
  std::vector<std::string_view> other_names{};  ///< Variables that also differ from item to item.
};

std::optional<JoinPlan> find_join(const Syntax& predicate, const JoinedItem& item, const Analysis& analysis);

}  // namespace jsonata::engine
