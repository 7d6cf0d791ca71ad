// Finds the predicates that a hash index can answer: `customers[id = $payer]`, `a@$x.b@$y[$x.id = $y.id]`,
// `products[sku in $skus]`, `posts[$tag in tags]`.
//
// Precondition: the predicate is in a loop, and is an `=` or an `in`, or a run of `and` that has one. One side, the
// key, is a pure function of the item. The other, the probe, is pure and the same for every item. Each test before
// that one either cannot fail or is a guard, which is also a function of the item: the index then knows the items that
// it fails on. Variables that the key or a guard reads are inputs, and an index lasts while they stay the same. The
// index only picks the items to try, and the predicate is still evaluated on those.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "engine/compile/analysis.hpp"
#include "engine/eval/join.hpp"

namespace jsonata::engine {

struct JoinPlan {
  struct Guard {
    const Syntax* test = nullptr;
    std::size_t links = 0;  ///< If not 0, `test` is a chain and the guard is only so many of its links.
  };

  Join::Relation relation{};
  std::vector<Guard> guards;
  std::vector<std::string_view> key_path;
  const Syntax* key = nullptr;  ///< If it is computed from the item, rather than a plain path.
  const Syntax* probe = nullptr;
  std::vector<Reference> inputs;
};

/// How a predicate reaches the item that it judges.
struct JoinedItem {
  std::optional<std::string_view> variable{};   ///< Otherwise it is the context.
  std::vector<std::string_view> other_names{};  ///< Variables that also differ from item to item.
  const Scope* scope = nullptr;  ///< The one that is opened for each item, if any: a tuple's or a lambda's.
  bool is_parameter = false;     ///< The variable is that lambda's first.
};

std::optional<JoinPlan> find_join(const Syntax& predicate, const JoinedItem& item, const Analysis& analysis);

}  // namespace jsonata::engine
